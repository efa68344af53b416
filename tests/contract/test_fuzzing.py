"""Schemathesis sends a live service what the contract allows, and what it does not."""

import subprocess
import sys

import pytest

from tests.support import serving

KEY = "a-key-that-opens-only-this-test-service"
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
)


@pytest.mark.tooling
def test_no_request_gets_a_500_or_a_reply_outside_the_contract(database_url, tmp_path):
    with serving(database_url, initial_key=KEY) as server:
        options = {
            "--header": f"Authorization: Bearer {KEY}",
            "--checks": ",".join(CHECKS),
            "--phases": "examples,fuzzing",
            "--max-examples": "10",
            "--seed": "1239",
            "--generation-database": "none",
            "--suppress-health-check": "all",
            "--request-timeout": "120",
        }
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        command += [f"{name}={value}" for name, value in options.items()]
        run = subprocess.run(
            [*command, "--no-shrink", "--no-color"],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=1200,
            check=False,
        )
        assert run.returncode == 0, run.stdout + run.stderr
