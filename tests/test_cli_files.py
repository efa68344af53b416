"""`fractile import` and `fractile fit`. The fits are checked against the stored campaign's."""

import json
import random

import pytest
from typer.testing import CliRunner

from fractile.cli import app
from tests.api.support import DISK, everything, ids, ok

TABLE = """Disk,Strength (MPa),Origin,Status
D1,66.1,surface,
D2,75.0,surface,
D3,77.9,pore,
D4,81.9,surface,censored
D5,84.8,surface,
D6,21.0,edge,invalid
D7,89.0,pore,
D8,101.1,surface,
"""


@pytest.fixture
def run(database_url, tmp_path):
    def run(command, table, *arguments, status=0):
        path = tmp_path / "lot.csv"
        path.write_text(table, encoding="utf-8")
        env = {"FRACTILE_DATABASE_URL": database_url}
        result = CliRunner().invoke(
            app, [command, str(path), *arguments], env=env, catch_exceptions=False
        )
        assert result.exit_code == status, result.output
        return result

    return run


def test_import_stores_what_the_service_then_serves(run, client):
    assert "Would store: lot, 8 specimens" in run("import", TABLE, "--dry-run").stdout
    assert ids(client, "/v1/imports") == []
    printed = run("import", TABLE, "--name", "Lot 7", "--no-inert", "--ignore-column", "origin")
    (import_id,) = ids(client, "/v1/imports")
    (campaign,) = ok(client.get(f"/v1/imports/{import_id}"))["campaigns"]
    assert f"Stored campaign {campaign['id']}: Lot 7, 8 specimens" in printed.stdout
    assert (campaign["inert"], campaign["specimens"][0]["origin"]) == (False, None)
    assert printed.stderr == ""


@pytest.mark.parametrize("table", [TABLE, TABLE.replace("pore", "surface").replace("censored", "")])
def test_fit_stores_nothing_and_agrees_with_the_stored_campaign(run, client, table):
    before, geometry = everything(client), ("--geometry", json.dumps(DISK))
    (fit,) = json.loads(run("fit", table, "--json", *geometry).stdout)["fits"]
    summary = run("fit", table, *geometry).stdout
    assert everything(client) == before
    (campaign,) = json.loads(run("import", table, "--json", *geometry).stdout)["campaigns"]
    data = {"kind": "campaign", "id": campaign["id"]}
    expected = ok(client.post("/v1/analyses/fit", json={"data": data}))
    assert fit["result"] == expected["result"]
    assert f"Weibull modulus          {expected['result']['modulus']:.4g} (" in summary
    assert expected["warnings"]
    for warning in expected["warnings"]:
        assert f"Warning ({warning['code']})" in summary


def test_a_refusal_names_the_option_and_prints_no_result(run):
    result = run("fit", "Strength\n61\n72\n", status=1)
    assert result.stderr.startswith("Error: unit: Row 2: '61'")
    assert result.stdout == ""


def test_long_work_reports_its_steps_apart_from_the_result(run):
    rng = random.Random(1)
    table = "MOR (MPa)\n" + "".join(f"{rng.weibullvariate(90, 9)}\n" for _ in range(15_000))
    result = run("import", table, "--json")
    assert result.stderr == "Reading lot.csv...\nChecking 15,000 specimens...\nStoring...\n"
    assert json.loads(result.stdout)["campaigns"][0]["specimen_count"] == 15_000
