"""Each refusal is a problem document that names the field and the cure, and stores nothing."""

import json
import math

import pytest

from tests.api.support import BAR, DISK, TEN_DISKS, everything, invalid, ok, problem
from tests.conftest import client_of
from tests.support import serving

JSON = {"Content-Type": "application/json"}
LAW = {"modulus": 5, "scale_mpa": 100}
AREA = {"kind": "equibiaxial", "area_cm2": 1}


def lot(*specimens, **details):
    body = {"name": "Lot", "geometry": DISK, "specimens": list(specimens), **details}
    return "POST", "/v1/campaigns", body


def law(**fields):
    return "POST", "/v1/parameter-sets", fields


def fit(*strengths):
    data = {"kind": "specimens", "strengths_mpa": list(strengths)}
    return "POST", "/v1/analyses/fit?store=true", {"data": data}


def survival(strength, part=DISK):
    body = {"strength": strength, "part": part, "load": {"stress_mpa": 1}}
    return "POST", "/v1/analyses/survival?store=true", body


def correction(index, **fields):
    return "PATCH", f"{TEN_DISKS}/specimens/{index}", fields


INVALID = [
    (lot(geometry=DISK | {"load_radius_mm": 17}), "geometry.load_radius_mm", "swapped"),
    (lot(geometry=DISK | {"disk_radius_mm": 15}), "geometry.support_radius_mm", "not diameters"),
    (lot(geometry=BAR | {"load_span_mm": 40}), "geometry.load_span_mm", "shorter"),
    (lot(geometry=DISK | {"thickness_mm": 0}), "geometry.thickness_mm", "above zero"),
    (lot(geometry=DISK | {"poisson_ratio": 0.6}), "geometry.poisson_ratio", "at most 0.5"),
    (lot(geometry={"kind": "cube"}), "geometry.kind", "ring_on_ring"),
    (lot(geometry={"area_cm2": 1}), "geometry.kind", "Add a `kind`"),
    (lot({"force_n": 1}, {"strength_mpa": -1}), "specimens.1.strength_mpa", "above zero"),
    (lot({"force_n": math.nan}), "specimens.0.force_n", "finite number"),
    (lot({"force_n": math.inf}), "specimens.0.force_n", "finite number"),
    (lot({"force_n": "600"}), "specimens.0.force_n", "valid number"),
    (lot({"force_n": True}), "specimens.0.force_n", "valid number"),
    (lot({"force": 600}), "specimens.0.force", "Did you mean force_n?"),
    (lot({}), "specimens.0", "exactly one"),
    (lot({"force_n": 600}, geometry=None), "specimens.0.force_n", "Give the campaign its geometry"),
    (lot({"pressure_mpa": 1}), "specimens.0.pressure_mpa", "Give force_n or strength_mpa"),
    (lot({"force_n": 600, "strength_mpa": 99}), "specimens.0.strength_mpa", "only one of the two"),
    (lot({"force_n": 600, "width_mm": 38}), "specimens.0.width_mm", "no such dimension"),
    (lot({"force_n": 600, "diameter_mm": 19}), "specimens.0.diameter_mm", "outside the disk"),
    (lot({"strength_mpa": 80, "diameter_mm": 19}), "specimens.0.diameter_mm", "outside the disk"),
    (lot({"force_n": 600, "status": "excluded"}), "specimens.0.reason", "Say why"),
    (lot(name="a\x00b"), "name", "Remove it"),
    (lot(temperature_c=-300), "temperature_c", "at least -273.15"),
    (lot(metadata={"a": [math.nan]}), "metadata", "finite number"),
    (lot(metadata={"a": "x" * 70_000}), "metadata", "Shorten"),
    (correction(0, status="excluded"), "reason", "Add it"),
    (correction(0, strength_mpa=5, reason=" "), "reason", "Say why"),
    (("PATCH", TEN_DISKS, {"name": None}), "name", "valid string"),
    (("POST", "/v1/materials", {"id": "a/b", "name": "A"}), "id", "letters, digits"),
    (law(modulus=5), None, "exactly one of scale_mpa"),
    (law(**LAW, characteristic_strength_mpa=50), None, "exactly one of scale_mpa"),
    (law(modulus=0, scale_mpa=100), "modulus", "above zero"),
    (law(modulus=0.1, scale_mpa=1e30), "scale_mpa", "Check both"),
    (law(**LAW, flaw="volume", geometry=AREA), "geometry", "volume_cm3"),
    (fit(80, 0, 90), "data.strengths_mpa.1", "above zero"),
    (fit(80, math.nan), "data.strengths_mpa.1", "finite number"),
    (survival({"kind": "parameters", "flaw": "volume", **LAW}, AREA), "part", "volume_cm3"),
    (("GET", "/v1/materials?cursor=abc", None), "cursor", "next_cursor"),
    (("GET", "/v1/materials?limit=1001", None), "limit", "at most 1000"),
    (("GET", "/v1/materials?q=%00", None), "q", "Remove it"),
    (("GET", "/v1/materials/%00", None), "id", "Remove it"),
    (("GET", "/v1/parameter-sets?min_temperature_c=nan", None), "min_temperature_c", "finite"),
    (("GET", f"{TEN_DISKS}?revison=1", None), "revison", "Did you mean revision?"),
]
NOT_FOUND = [
    (lot(material_id="nothing"), "material_id", "GET /v1/materials"),
    (law(**LAW, material_id="nothing"), "material_id", "GET /v1/materials"),
    (law(**LAW, supersedes="nothing"), "supersedes", "GET /v1/parameter-sets"),
    (("POST", "/v1/parameter-sets/from-fit", {"analysis_id": "a"}), "analysis_id", "/v1/analyses"),
    (survival({"kind": "parameter_set", "id": "a"}), "strength.id", "GET /v1/parameter-sets"),
    (survival({"kind": "campaign", "id": "a"}), "strength.id", "GET /v1/campaigns"),
    (correction(10, reason="Typo"), "index", "counted from 0"),
    (("GET", "/v2", None), None, "/docs"),
]
CASES = [
    *((422, "invalid_input", *case) for case in INVALID),
    *((404, "not_found", *case) for case in NOT_FOUND),
    (422, "not_identifiable", fit(80, 80, 80), "data", "two different strengths"),
]


@pytest.mark.database
@pytest.mark.parametrize(("status", "code", "sent", "field", "cure"), CASES)
def test_a_bad_request_is_explained(shared_client, status, code, sent, field, cure):
    method, url, body = sent
    before = everything(shared_client)
    reply = shared_client.request(method, url, content=body and json.dumps(body), headers=JSON)
    problem(reply, status, code, field, cure)
    assert everything(shared_client) == before


@pytest.mark.parametrize(
    ("body", "cure"),
    [
        (b'{"name": "Lot",}', "line 1 column"),
        (b'{"name": "\\ud800"}', "not valid JSON"),
        ('{"name": "é"}'.encode("latin-1"), "not valid JSON"),
        pytest.param(b"[" * 100_000, "not valid JSON", id="deep"),
        (b"", "one JSON object"),
        (b"[]", "one JSON object"),
        (b"null", "one JSON object"),
    ],
)
def test_a_body_that_is_no_json_object_is_explained(shared_client, body, cure):
    invalid(shared_client.post("/v1/campaigns", content=body, headers=JSON), None, cure)


def test_a_form_is_told_which_header_to_send(shared_client):
    reply = shared_client.post("/v1/campaigns", data={"name": "Lot"})
    invalid(reply, "Content-Type", "application/json")


def test_a_byte_order_mark_is_accepted(client):
    body = '{"name": "Lot"}'.encode("utf-8-sig")
    assert ok(client.post("/v1/campaigns", content=body, headers=JSON), 201)["name"] == "Lot"


def test_several_faults_are_reported_together(shared_client):
    reply = shared_client.post("/v1/campaigns", json={"colour": "red", "temperature_c": "warm"})
    fields = {error["field"] for error in ok(reply, 422)["errors"]}
    assert fields == {"name", "colour", "temperature_c"}


def test_the_limit_on_specimens_binds_every_way_in(database_url):
    one = {"strength_mpa": 80}
    with client_of(database_url, max_specimens=10) as client:
        before = everything(client)
        for (method, url, body), field in [
            (lot(*[one] * 11), "specimens"),
            (fit(*range(1, 12)), "data.strengths_mpa"),
            (("POST", f"{TEN_DISKS}/specimens", {"specimens": [one]}), "specimens"),
        ]:
            reply = client.request(method, url, json=body)
            problem(reply, 413, "too_large", field, "FRACTILE_MAX_SPECIMENS")
        assert everything(client) == before
        assert ok(client.post("/v1/campaigns", json=lot(*[one] * 10)[2]), 201)["revision"] == 1


def test_the_limit_on_bytes_binds_declared_and_chunked_bodies(database_url):
    with serving(database_url, max_json_bytes=1000) as server, server.client() as client:

        def send(size, chunked):
            body = b'{"name": "Lot"}'.ljust(size)
            content = (body[i : i + 100] for i in range(0, size, 100)) if chunked else body
            reply = client.post("/v1/campaigns", content=content, headers=JSON)
            assert ("transfer-encoding" in reply.request.headers) is chunked
            return reply

        for chunked in (False, True):
            before = everything(client)
            problem(send(1001, chunked), 413, "too_large", None, "1,000 bytes")
            assert everything(client) == before
            assert send(1000, chunked).status_code == 201


def test_a_misspelt_analysis_lists_the_kinds(shared_client):
    reply = shared_client.post("/v1/analyses/survivel", json={})
    assert (reply.status_code, reply.json()["code"]) == (404, "not_found")
    assert "survival" in reply.json()["detail"]


def test_a_part_that_leaves_out_risk_is_flagged(analyse):
    asked = {"strength": {"kind": "campaign", "id": "harris-ten-disks"}}
    for gauge_only in (True, False):
        found = analyse("size-scaling", **asked, part=DISK | {"gauge_only": gauge_only})
        assert ("gauge_only_part" in [one["code"] for one in found["warnings"]]) == gauge_only


def test_a_hint_names_a_field_that_the_object_still_lacks(shared_client):
    bar = {"kind": "four_point_bend", "width_mm": 4, "thickness_mm": 3, "load_span_mm": 20}
    body = {"name": "Lot", "conditions": {}, "geometry": bar | {"outer_span_mm": 40}}
    errors = shared_client.post("/v1/campaigns", json=body).json()["errors"]
    hints = {error["field"]: error["message"].partition("here. ")[2] for error in errors}
    assert hints["geometry.outer_span_mm"] == "Did you mean support_span_mm?"
    assert hints["conditions"] == "Remove it."
