"""Clients generated from openapi/openapi.json. The generators come from PyPI and npm."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from pydantic.alias_generators import to_snake

from tests.api.support import ok
from tests.support import ROOT, environment, serving

pytestmark = pytest.mark.tooling

KEY = "a-key-that-opens-only-this-test-service"
CONTRACT_FILE = ROOT / "openapi" / "openapi.json"
CONTRACT = json.loads(CONTRACT_FILE.read_bytes())
OPERATIONS = [one["operationId"] for path in CONTRACT["paths"].values() for one in path.values()]


def run(folder, *command, env=None):
    done = subprocess.run(
        command, cwd=folder, env=env, capture_output=True, text=True, timeout=900, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def copy_of(example, tmp_path):
    shutil.copytree(CONTRACT_FILE.parent, tmp_path / "openapi")
    made = shutil.ignore_patterns("node_modules", "generated", "dist", "fractile_client", ".venv")
    return shutil.copytree(
        ROOT / "examples" / example, tmp_path / "examples" / example, ignore=made
    )


def check_coupons_to_window(folder, *command):
    with (
        serving(f"sqlite:///{folder / 'lab.sqlite3'}", initial_key=KEY) as server,
        server.client(headers={"Authorization": f"Bearer {KEY}"}) as client,
    ):
        env = environment(None, url=server.url, key=KEY) | {"no_proxy": "127.0.0.1"}
        printed = json.loads(run(folder, *command, env=env).stdout)
        law = ok(client.get(f"/v1/parameter-sets/{printed.pop('parameter_set')}"))
        refused = subprocess.run(
            command,
            cwd=folder,
            env=env | {"FRACTILE_KEY": "wrong"},
            capture_output=True,
            check=False,
        )
    assert (law["created_by"], law["specimen_count"]) == ("initial", 10)
    # The figures of docs/walkthrough.md, which asks the same with curl.
    assert printed == {
        "modulus": pytest.approx(8.82, abs=0.005),
        "thickness_mm": pytest.approx(2.78, abs=0.005),
        "warnings": ["small_sample", "best_fit_understates_risk"],
    }
    assert refused.returncode == 1
    assert b"unauthorized: Authorization: The key is not known" in refused.stderr


def test_the_python_client(tmp_path):
    folder = copy_of("python", tmp_path)
    # An environment of its own, since the generator needs an older Typer than the service's.
    run(folder, sys.executable, "-m", "venv", ".venv")
    tools = folder / ".venv" / ("Scripts" if os.name == "nt" else "bin")
    run(folder, tools / "pip", "install", "--requirement", "requirements.txt")
    run(
        folder,
        tools / "openapi-python-client",
        *("generate", "--path", CONTRACT_FILE, "--config", "generator.yaml"),
        *("--meta", "none", "--fail-on-warning"),
    )
    endpoints = {path.stem for path in folder.glob("fractile_client/api/*/[!_]*.py")}
    assert endpoints == set(map(to_snake, OPERATIONS))
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", tools / "python"]
    run(folder, *mypy, "fractile_client", "coupons_to_window.py")
    check_coupons_to_window(folder, tools / "python", "coupons_to_window.py")


def test_the_typescript_client(tmp_path):
    folder, npm = copy_of("typescript", tmp_path), shutil.which("npm")
    assert npm, "Install Node.js 18 or newer, with npm."
    run(folder, npm, "ci")
    generated = run(folder, npm, "run", "generate")
    assert "⚠" not in generated.stdout + generated.stderr
    schema = (folder / "generated" / "schema.ts").read_text(encoding="utf-8")
    names = [*OPERATIONS, *CONTRACT["components"]["schemas"]]
    assert [name for name in names if f" {name}: " not in schema] == []
    run(folder, npm, "run", "build")
    check_coupons_to_window(folder, "node", "dist/coupons-to-window.js")
