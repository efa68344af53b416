"""Schemathesis sends a live service what the contract allows, and what it does not."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.api.test_contract import with_stored_ids
from tests.support import serving

KEY = "a-key-that-opens-only-this-test-service"
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
)
OPTIONS = {
    "header": f"Authorization: Bearer {KEY}",
    "checks": ",".join(CHECKS),
    # The coverage phase is left out: it sends over 15,000 requests to the batch route alone.
    "phases": "examples,fuzzing",
    "max-examples": "20",
    "seed": "1239",
    "generation-database": "none",
    "suppress-health-check": "all",
    "request-timeout": "120",
}
HOOKS = Path(__file__).with_name("near_examples.py")


def never_answered(contract, log):
    """The operations that no request got through to."""
    return [
        operation["operationId"]
        for path, methods in contract["paths"].items()
        for method, operation in methods.items()
        if not re.search(rf" {method.upper()} {re.sub('{.*?}', '[^ ]+', path)} 2\d\d ", log)
    ]


@pytest.mark.tooling
def test_no_request_gets_a_500_or_a_reply_outside_the_contract(database_url, tmp_path):
    with (
        serving(database_url, initial_key=KEY) as server,
        server.client(headers={"Authorization": f"Bearer {KEY}"}) as client,
    ):
        contract = with_stored_ids(client, client.get("/openapi.json").text)
        (tmp_path / "openapi.json").write_text(contract, encoding="utf-8")
        command = [sys.executable, "-m", "schemathesis.cli", "run", "openapi.json", "--no-shrink"]
        command += [f"--{name}={value}" for name, value in (OPTIONS | {"url": server.url}).items()]
        settings = {
            "SCHEMATHESIS_HOOKS": str(HOOKS),
            "PYTHONHASHSEED": "0",
            "no_proxy": "127.0.0.1",
        }
        run = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | settings,
            capture_output=True,
            text=True,
            timeout=1200,
            check=False,
        )
        log = server.log
    assert run.returncode == 0, run.stdout + run.stderr
    assert never_answered(json.loads(contract), log) == []
