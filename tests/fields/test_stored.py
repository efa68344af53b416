"""Uploading a field, asking about it and downloading its risk, against the bar's closed form."""

import csv
import math

import meshio
import numpy as np
import pytest

from fractile.services.analyses.examples import TEN_DISKS
from tests.api.support import ids, invalid, ok, problem
from tests.conftest import client_of
from tests.fields.support import bar, bar_risk, law, piece, upload, vtu
from tests.support import codes

BAR = vtu(piece(*bar()))
BOTH = {"kind": "competing_flaws", "populations": [law("surface", 20), law("volume", 6)]}


def question(field, strength):
    return {"strength": strength, "field": {"kind": "stored", "id": field["id"]}}


def ask(client, field, strength):
    return ok(client.post("/v1/analyses/field-survival", json=question(field, strength)))


def test_a_field_is_stored_listed_and_archived(client):
    reply = upload(client, BAR, "bär.vtu", name="=Bar", stress_array="")
    field = ok(reply, 201)
    assert (field["element_count"], field["filename"]) == (4, "bär.vtu")
    sizes = [field[name] for name in ("volume_mm3", "area_mm2", "max_stress_mpa")]
    assert sizes == pytest.approx([240, 304, 300])
    assert field["reading"]["components"] == ["xx", "yy", "zz", "xy", "yz", "xz"]
    assert ok(client.get(reply.headers["location"])) == field
    assert ids(client, "/v1/fields", q="BÄR") == [field["id"]]
    assert client.delete(reply.headers["location"]).status_code == 204
    assert ids(client, "/v1/fields") == []
    assert "archived_source" in codes(ask(client, field, law("volume")))


def test_both_kinds_of_flaw_add_their_risks(client):
    result = ask(client, ok(upload(client, BAR), 201), BOTH)["result"]
    risks = np.array([bar_risk(20, "surface"), bar_risk(6, "volume")])
    assert result["survival_probability"] == pytest.approx(math.exp(-risks.sum()))
    each = [one["failure_probability"] for one in result["populations"]]
    assert each == pytest.approx(-np.expm1(-risks))
    top = sorted(one["position_mm"] for one in result["riskiest_elements"])
    assert np.array(top) == pytest.approx(np.array([[5, 2, 0.75], [15, 2, 0.75]]))
    assert [one["share"] for one in result["riskiest_elements"]] == pytest.approx([0.5, 0.5])


def test_the_coupons_uncertainty_is_that_of_the_same_bar_in_closed_form(client, analyse):
    part = {"kind": "four_point_bend", "width_mm": 4, "thickness_mm": 3, "support_span_mm": 20}
    part["load_span_mm"] = 20 - 1e-9
    expected = analyse("survival", strength=TEN_DISKS, part=part, load={"stress_mpa": 30})["result"]
    points, nodes, stress = bar()
    field = ok(upload(client, vtu(piece(points, nodes, stress / 10))), 201)
    found = ask(client, field, TEN_DISKS)["result"]
    assert found["failure_probability"] == pytest.approx(expected["failure_probability"], rel=1e-4)
    assert found["effective_area_cm2"] == pytest.approx(expected["effective_area_cm2"])


@pytest.mark.parametrize("flaw", ["surface", "volume"])
def test_a_very_high_modulus_integrates_the_mesh_afresh(client, flaw):
    result = ask(client, ok(upload(client, BAR), 201), law(flaw, 200))["result"]
    assert result["failure_probability"]["best_fit"] / bar_risk(200, flaw) == pytest.approx(1, 1e-4)


def test_elements_keep_their_numbers_and_places_through_storage(client):
    rows = "".join(f"{i + 100},{i},0,0,1,{-abs(i - 9000) / 10 + 200},0\n" for i in range(10_000))
    field = ok(upload(client, "element,x,y,z,area,s1,s2\n" + rows), 201)
    answer = ask(client, field, law("surface"))
    top = answer["result"]["riskiest_elements"][0]
    assert (top["element"], top["position_mm"], top["max_stress_mpa"]) == (9100, [9000, 0, 0], 200)
    assert "one_stress_per_element" in codes(answer)


def test_a_field_in_compression_is_stored_and_has_no_risk(client):
    points, nodes, stress = bar()
    field = ok(upload(client, vtu(piece(points, nodes, -np.abs(stress)))), 201)
    assert ask(client, field, BOTH)["result"]["survival_probability"] == 1


@pytest.mark.parametrize("kind", ["hexahedron", "tetra10"])
def test_the_risk_downloads_as_csv_and_vtu(client, kind, tmp_path):
    points, nodes, stress = bar(kind)
    request = question(ok(upload(client, vtu(piece(points, nodes, stress, kind))), 201), BOTH)
    rows = list(csv.DictReader(client.post("/v1/fields/element-risk", json=request).iter_lines()))
    for flaw, m in [("surface", 20), ("volume", 6)]:
        assert sum(float(row[f"{flaw}_risk"]) for row in rows) == pytest.approx(bar_risk(m, flaw))
    assert all((float(row["z_mm"]) > 0) == (float(row["risk"]) > 1e-12) for row in rows)
    path = tmp_path / "risk.vtu"
    path.write_bytes(client.post("/v1/fields/element-risk?format=vtu", json=request).content)
    mesh = meshio.read(path)
    assert (mesh.points == points).all()
    assert (mesh.cells_dict[kind] == nodes).all()
    assert mesh.cell_data["share"][0] == pytest.approx([float(row["share"]) for row in rows])


def test_a_table_downloads_as_points_only_if_it_has_positions(client, tmp_path):
    def download(table):
        request = question(ok(upload(client, table), 201), law("surface"))
        return client.post("/v1/fields/element-risk?format=vtu", json=request)

    invalid(download("area,s1,s2\n1,9,9\n"), "format", "csv")
    (tmp_path / "risk.vtu").write_bytes(download("x,y,area,s1,s2\n3,4,1,9,9\n").content)
    assert meshio.read(tmp_path / "risk.vtu").points.tolist() == [[3, 4, 0]]


def test_refused_uploads_store_nothing(database_url):
    with client_of(database_url, max_field_elements=3, max_field_bytes=len(BAR)) as client:
        invalid(client.post("/v1/fields", files={"file": BAR}), "length_unit", "m, cm, mm")
        invalid(upload(client, BAR, stress_unit="mPa"), "stress_unit", "Pa, kPa, MPa")
        invalid(upload(client, BAR, symetry_factor="4"), "symetry_factor", "symmetry_factor")
        invalid(upload(client, BAR, symmetry_factor="nan"), "symmetry_factor")
        invalid(upload(client, BAR[:-40]), "file", "cut short")
        problem(upload(client, BAR), 413, "too_large", "file", "4 elements")
        problem(upload(client, BAR + b" "), 413, "too_large", "file", "bytes")
        assert ids(client, "/v1/fields", include_archived=True) == []
        unknown = question({"id": "none"}, law("surface"))
        problem(client.post("/v1/fields/element-risk", json=unknown), 404, "not_found", "field.id")
