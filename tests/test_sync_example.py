"""examples/sync_lab.py."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from examples import sync_lab
from tests.api.support import ok
from tests.support import ROOT, environment, run_command, serving

JULY = "/v1/campaigns/external/2026/07"


@pytest.fixture
def table(tmp_path):
    return Path(shutil.copy(ROOT / "examples" / "lab_table.csv", tmp_path))


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(sync_lab, "sleep", taken.append)
    return taken


def add_row(table, label):
    table.write_text(table.read_text() + f"2026/07,{label},2.00,655\n")


def test_the_script_follows_the_table_and_keeps_a_colleagues_change(database_url, table):
    lab, colleague = (
        run_command(database_url, "keys", "create", name, "--scope", "write").stdout.strip()
        for name in ("lab", "colleague")
    )
    with (
        serving(database_url) as server,
        server.client(headers={"Authorization": f"Bearer {colleague}"}) as client,
    ):

        def sync(*arguments):
            run = subprocess.run(
                [sys.executable, ROOT / "examples" / "sync_lab.py", table, *arguments],
                env=environment(None, url=server.url, key=lab) | {"no_proxy": "127.0.0.1"},
                capture_output=True,
                check=False,
            )
            assert not run.stderr
            report = json.loads(run.stdout)
            return run.returncode, list(report["lots"].values()), report["changed_by_others"]

        assert sync() == (0, ["created", "created"], [])
        add_row(table, "D6")
        assert sync() == (0, ["updated", "unchanged"], [])
        stored = ok(client.get(JULY))
        assert (stored["revision"], stored["specimen_count"], stored["updated_by"]) == (2, 6, "lab")

        path = f"/v1/campaigns/{stored['id']}"
        corrected = ok(
            client.patch(f"{path}/specimens/0", json={"status": "excluded", "reason": "Chip"})
        )
        add_row(table, "D7")
        change = {"lot": "2026/07", "action": "revised", "by": "colleague"}
        assert sync() == (1, ["conflict", "unchanged"], [change])
        assert sync() == (1, ["conflict", "unchanged"], [])
        assert ok(client.get(JULY)) == corrected
        assert sync("--overwrite", "2026/07") == (0, ["updated", "unchanged"], [])
        assert ok(client.get(JULY))["specimen_count"] == 7

        client.delete(path)
        add_row(table, "D8")
        assert sync() == (1, ["archived", "unchanged"], [change | {"action": "archived"}])


def test_outages_and_lost_replies_make_no_extra_revision(client, table, pauses):
    faults = []

    def unreliable(request):
        fault = faults.pop(0) if faults else None
        if fault == "outage":
            return httpx.Response(503, headers={"Retry-After": "7"})
        reply = client.request(
            request.method, str(request.url), headers=dict(request.headers), content=request.content
        )
        if fault == "lost reply":
            raise httpx.ReadError("The connection was reset.")
        return httpx.Response(reply.status_code, content=reply.content)

    lab = httpx.Client(base_url="http://127.0.0.1", transport=httpx.MockTransport(unreliable))
    for revision, outcome in enumerate(["created", "updated"], start=1):
        faults += ["outage", "lost reply"]
        add_row(table, f"E{revision}")
        assert sync_lab.sync(lab, table, [])["lots"]["2026/07"] == outcome
        assert ok(client.get(JULY))["revision"] == revision
    assert pauses == [7, 0.5] * 2
    faults += ["outage"] * sync_lab.ATTEMPTS
    with pytest.raises(SystemExit, match="failed"):
        sync_lab.sync(lab, table, [])


def test_a_key_that_someone_else_took_is_not_overwritten(client, table):
    theirs = ok(client.put(JULY, json={"name": "Another lab's"}), 201)
    assert sync_lab.sync(client, table, [])["lots"] == {"2026/07": "conflict", "2026/08": "created"}
    assert ok(client.get(JULY)) == theirs
