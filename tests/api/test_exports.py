"""Exports. Each expected value is the one that was stored."""

import csv
import io
import random
import re
import zipfile

import pytest
from python_calamine import load_workbook

from fractile.schemas.base import PageQuery
from fractile.schemas.campaigns import CampaignContent
from fractile.schemas.imports import ParameterSetExportQuery
from fractile.schemas.parameter_sets import ParameterSetQuery
from tests.api.support import BAR, DISK, TEN_DISKS, created, ids, invalid, ok

each_format = pytest.mark.parametrize("format", ["csv", "xlsx"])
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", " =1"]
AWKWARD = [
    *FORMULAS,
    *("007", "1e5", "1,234", "1.50", "TRUE", "2026-01-02", "#DIV/0!", "n/a", "Mean", "label"),
    *("'", "'=1", '"', 'a,"b";c', " ", " padded ", "a\nb,3\n", "a\r\r\nb", "\x01\x1a", "_x0041_"),
    *("<r>x</r>", "&amp;", "e\u0301", "\ufeffx", "強度 😀", "x\u2028y", "_x005F_", "_x000D_"),
]


def content(campaign):
    return {name: campaign[name] for name in CampaignContent.model_fields}


def exported(client, campaign, format):
    reply = client.get(f"/v1/campaigns/{campaign['id']}/export", params={"format": format})
    assert reply.status_code == 200, reply.text
    return reply.content


def imported(client, data, **form):
    return client.post("/v1/imports", files={"file": ("other name", data)}, data=form)


def cells(data, format):
    if format == "csv":
        return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))
    return load_workbook(io.BytesIO(data)).get_sheet_by_index(0).to_python()


def awkward_campaign():
    rng = random.Random(6)
    specimens = [
        {
            rng.choice(["strength_mpa", "force_n"]): rng.uniform(1, 10) * 10 ** rng.randint(-8, 8),
            "label": text,
            "origin": rng.choice([None, *AWKWARD]),
            "thickness_mm": rng.choice([None, 2.125, rng.uniform(2, 4)]),
            "width_mm": rng.choice([None, rng.uniform(3, 5)]),
            "status": "censored" if rng.random() < 0.3 else "valid",
            "reason": rng.choice([None, "", *AWKWARD]),
        }
        for text in AWKWARD
    ]
    return {
        "name": '=HYPERLINK("x")\r\n/Prüfung',
        "material_id": "sapphire",
        "temperature_c": -196.125,
        "environment": "007",
        "stress_rate_mpa_per_s": 0.1 + 0.2,
        "inert": False,
        "notes": "",
        "geometry": BAR,
        "metadata": {"none": None, "big": 2**70, "texts": AWKWARD, "long": "= '" * 21_000},
        "specimens": [*specimens, {"strength_mpa": 1.234, "status": "excluded", "reason": "-"}],
    }


@each_format
@pytest.mark.parametrize(
    "sent",
    [
        awkward_campaign(),
        {"name": "No specimens yet"},
        {"name": "A ramp", "specimens": [{"strength_mpa": step + 0.125} for step in range(50)]},
        {
            "name": "Burst",
            "geometry": {**DISK, "kind": "pressure_on_ring", "load_radius_mm": None},
            "specimens": [{"pressure_mpa": 1.234, "diameter_mm": 38.5}],
        },
    ],
    ids=["awkward", "empty", "ramp", "pressure"],
)
def test_a_campaign_imports_again_unchanged(client, format, sent):
    if "geometry" in sent:
        sent = sent | {"geometry": {k: v for k, v in sent["geometry"].items() if v is not None}}
    campaign = created(client, "/v1/campaigns", sent)
    again = ok(imported(client, exported(client, campaign, format)), 201)
    assert [content(one) for one in again["campaigns"]] == [content(campaign)]
    assert again["warnings"] == []


def test_text_that_looks_like_a_formula_stays_text(client):
    specimens = [{"strength_mpa": 60, "label": text} for text in FORMULAS]
    campaign = created(client, "/v1/campaigns", {"name": "=A1", "specimens": specimens})
    rows = cells(exported(client, campaign, "csv"), "csv")
    assert [row[0] for row in rows[-len(FORMULAS) :]] == [f"'{text}" for text in FORMULAS]
    assert ["name", "'=A1"] in rows
    data = exported(client, campaign, "xlsx")
    assert [row[0] for row in cells(data, "xlsx")[-len(FORMULAS) :]] == FORMULAS
    sheet = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    assert not re.search(b"<f[ >]", sheet)


def test_an_export_saved_again_with_decimal_commas_is_read(client):
    sent = {"name": "Lot", "specimens": [{"strength_mpa": 66.1}, {"strength_mpa": 1.234}]}
    campaign = created(client, "/v1/campaigns", sent)
    text = exported(client, campaign, "csv").decode().replace(",", ";").replace(".", ",")
    invalid(imported(client, text), "decimal_mark", "'1,234' is ambiguous")
    again = ok(imported(client, text, decimal_mark="comma"), 201)
    assert content(again["campaigns"][0]) == content(campaign)
    invalid(imported(client, text + "Mean;33,7\n", decimal_mark="comma"), "file", "no status")


def test_an_earlier_revision_is_exported(client):
    first = client.get(f"{TEN_DISKS}/export").content
    ok(client.patch(TEN_DISKS, json={"name": "Renamed"}))
    assert client.get(f"{TEN_DISKS}/export?revision=1").content == first
    assert b"Renamed" in client.get(f"{TEN_DISKS}/export").content


@each_format
@pytest.mark.parametrize("filters", [{}, {"material_id": "sapphire", "max_temperature_c": 30}])
def test_parameter_sets_export_as_they_are_listed(shared_client, format, filters):
    reply = shared_client.get("/v1/parameter-sets/export", params={"format": format} | filters)
    assert f'filename="parameter-sets.{format}"' in reply.headers["content-disposition"]
    header, *rows = cells(reply.content, format)
    sets = [dict(zip(header, row, strict=True)) for row in rows]
    assert [one["id"] for one in sets] == ids(shared_client, "/v1/parameter-sets", **filters)
    assert sets
    for row in sets:
        stored = ok(shared_client.get(f"/v1/parameter-sets/{row['id']}"))
        stored["threshold.threshold_mpa"] = (stored["threshold"] or {}).get("threshold_mpa")
        for name in ("modulus", "scale_mpa", "threshold.threshold_mpa"):
            assert (None if row[name] == "" else float(row[name])) == stored[name]


def test_a_list_too_long_for_a_cell_is_refused_and_not_cut_short(client):
    law = {"modulus": 8, "scale_mpa": 90, "references": ["x" * 10_000] * 4}
    created(client, "/v1/parameter-sets", law)
    invalid(client.get("/v1/parameter-sets/export?format=xlsx"), "format", "csv")
    assert client.get("/v1/parameter-sets/export").text.count("x" * 10_000) == 4


def test_the_export_has_every_filter_of_the_list():
    filters = ParameterSetQuery.model_fields.keys() - PageQuery.model_fields.keys()
    assert ParameterSetExportQuery.model_fields.keys() == filters | {"format"}
