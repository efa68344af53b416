"""The examples in README.md and docs/*.md, run against a live service.

Each page gets a freshly seeded service, and its examples run from top to bottom.

- An example is a ```sh block that calls `curl` or starts by setting a variable. Other blocks,
  such as `make run`, are not run. Write the service's address as http://127.0.0.1:8000.
- Examples run in bash, in a scratch folder that has a copy of examples/. Variables and files carry
  over to the page's later examples.
- If the next fenced block is ```json, it is the answer, and must be part of what was printed. It
  may leave out keys. A number must be right to its last shown digit. A string that ends in "..."
  shows only its start. A list is shown whole, unless its last item is "...".
- An HTTP error fails the example, unless the answer shows a `status` of 400 or more.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from fractile.settings import Settings
from tests.support import ROOT, environment, serving

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PREAMBLE = """
set -aeo pipefail
if [ -f .variables ]; then . ./.variables; fi
trap 'export -p > .variables' EXIT
"""
STRICT_CURL = 'curl() { command curl --fail --show-error "$@"; }\n'


def examples(page):
    """Each example's commands, with its shown answer or None."""
    blocks = FENCE.findall(page.read_text(encoding="utf-8"))
    return [
        (code, json.loads(after, parse_float=Decimal) if after_language == "json" else None)
        for (language, code), (after_language, after) in zip(
            blocks, [*blocks, ("", "")][1:], strict=True
        )
        if language == "sh" and re.search(r"\bcurl |\A\w+=(['\"]|\$\(|\S+$)", code, re.MULTILINE)
    ]


def differences(shown, actual, path="answer"):
    if isinstance(shown, dict) and isinstance(actual, dict):
        for key, value in shown.items():
            if key in actual:
                yield from differences(value, actual[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is shown but was not returned"
    elif isinstance(shown, list) and isinstance(actual, list):
        if shown[-1:] == ["..."]:
            shown, actual = shown[:-1], actual[: len(shown) - 1]
        if len(shown) != len(actual):
            yield f"{path} shows {len(shown)} items but is {actual!r:.600}"
        for index, pair in enumerate(zip(shown, actual, strict=False)):
            yield from differences(*pair, f"{path}.{index}")
    elif not agrees(shown, actual):
        yield f"{path} is shown as {shown} but is {actual!r:.600}"


def agrees(shown, actual):
    if type(shown) in (int, Decimal) and type(actual) in (int, float):
        last_digit = Decimal(1).scaleb(Decimal(shown).as_tuple().exponent)
        return abs(Decimal(actual) - shown) <= last_digit / 2
    if isinstance(shown, str) and isinstance(actual, str) and shown.endswith("..."):
        return actual.startswith(shown.removesuffix("..."))
    return type(shown) is type(actual) and shown == actual


@pytest.mark.skipif(not (shutil.which("bash") and shutil.which("curl")), reason="needs bash, curl")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda p: p.name)
def test_examples_give_the_answers_shown(page, database_url, tmp_path):
    needs_solver = any(re.search("^ccx ", code, re.MULTILINE) for code, _ in examples(page))
    if needs_solver and not shutil.which("ccx") and os.environ.get("CI") != "true":
        pytest.skip("needs CalculiX (ccx)")
    if (ROOT / "examples").is_dir():
        shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = environment(database_url) | {"no_proxy": "127.0.0.1", "PATH": path}
    with serving(database_url) as server:
        for code, shown in examples(page):
            status = shown.get("status") if isinstance(shown, dict) else None
            guard = "" if isinstance(status, int) and status >= 400 else STRICT_CURL
            script = PREAMBLE + guard + code.replace("http://127.0.0.1:8000", server.url)
            done = subprocess.run(
                ["bash", "-c", script], cwd=tmp_path, env=env, capture_output=True, check=False
            )
            assert done.returncode == 0, f"{code}\n{done.stderr.decode()}"
            if shown is not None:
                wrong = list(differences(shown, json.loads(done.stdout)))
                assert not wrong, "\n".join([code, *wrong])


@pytest.mark.parametrize(
    ("shown", "actual", "same"),
    [
        ("0.999380", 0.9993804, True),
        ("0.999380", 0.9993806, False),
        ("6.2e-4", 6.24e-4, True),
        ("6.2e-4", 6.26e-4, False),
        ("1", True, False),
        ("null", 0, False),
        ('{"a": "one..."}', {"a": "one two", "b": 2}, True),
        ('{"a": null}', {}, False),
        ("[]", ["a warning"], False),
        ('[1, "..."]', [1, 2, 3], True),
        ('[1, 2, "..."]', [1], False),
    ],
)
def test_answers_are_compared_to_the_digits_shown(shown, actual, same):
    assert (not list(differences(json.loads(shown, parse_float=Decimal), actual))) is same


def test_every_setting_is_documented():
    page = (ROOT / "docs" / "running.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"^\| `FRACTILE_(\w+)`", page, re.MULTILINE))
    assert listed == {name.upper() for name in Settings.model_fields}
