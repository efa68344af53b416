import math

import pytest

from tests.api.support import DISK, TEN_DISKS, created, ids, invalid, ok, problem, stored_fit
from tests.support import codes

PATH = "/v1/parameter-sets"
LAW = {"modulus": 5, "scale_mpa": 100}
# Closed forms at m = 5: a coupon of 32 cm² halves σ0, and 1 cm² in equibiaxial tension counts as 2.
CONVENTIONS = {
    "scale_mpa": 100,
    "characteristic_strength_mpa": 50,
    "unit_biaxial_strength_mpa": 100 * 2**-0.2 * math.gamma(1.2),
}


def survival(client, strength):
    request = {"strength": strength, "part": DISK, "load": {"stress_mpa": 40}}
    return ok(client.post("/v1/analyses/survival", json=request))


@pytest.mark.parametrize("given", CONVENTIONS)
def test_each_convention_gives_the_other_two(client, given):
    coupon = {"kind": "effective_size", "area_cm2": 32}
    made = created(client, PATH, {"modulus": 5, "geometry": coupon, given: CONVENTIONS[given]})
    assert {name: made[name] for name in CONVENTIONS} == pytest.approx(CONVENTIONS, rel=1e-12)
    assert (made["convention"], made[given]) == (given, CONVENTIONS[given])
    assert ok(client.get(f"{PATH}/{made['id']}")) == made


def test_a_coupon_of_unknown_size_gets_no_scale(client):
    made = created(client, PATH, {"modulus": 5, "characteristic_strength_mpa": 50})
    assert (made["scale_mpa"], made["unit_biaxial_strength_mpa"]) == (None, None)
    assert "geometry is not known" in made["conversion_note"]


def test_a_set_is_superseded_once_and_never_edited(client):
    created(client, PATH, LAW | {"id": "mine-1"})
    problem(client.put(f"{PATH}/mine-1", json=LAW), 405, "method_not_allowed", None)
    problem(client.post(PATH, json=LAW | {"id": "mine-1"}), 409, "conflict", "id")
    created(client, PATH, LAW | {"id": "mine-2", "modulus": 6, "supersedes": "mine-1"})
    again = client.post(PATH, json=LAW | {"id": "mine-3", "supersedes": "mine-1"})
    problem(again, 409, "conflict", "supersedes", "mine-2")

    old = ok(client.get(f"{PATH}/mine-1"))
    assert (old["modulus"], old["superseded_by"]) == (5, "mine-2")
    assert ids(client, PATH, provenance="entered") == ["mine-2"]
    assert ids(client, PATH, provenance="entered", include_superseded=True) == ["mine-1", "mine-2"]
    assert "superseded_source" in codes(survival(client, {"kind": "parameter_set", "id": "mine-1"}))


def test_a_promoted_fit_rests_on_the_revision_that_was_fitted(client):
    ok(client.patch(TEN_DISKS, json={"material_id": "spinel", "temperature_c": 21}))
    fit = stored_fit(client)
    later = {"temperature_c": 500, "geometry": DISK | {"load_radius_mm": 4}}
    ok(client.patch(TEN_DISKS, json=later))
    ok(client.post(f"{TEN_DISKS}/specimens", json={"specimens": [{"strength_mpa": 20}]}))

    made = created(client, f"{PATH}/from-fit", {"analysis_id": fit["id"], "finish": "ground"})
    assert made["campaigns"] == [{"id": "harris-ten-disks", "revision": 2}]
    assert (made["provenance"], made["analysis_id"]) == ("fitted", fit["id"])
    assert (made["material_id"], made["temperature_c"], made["finish"]) == ("spinel", 21, "ground")
    # Harris, Fig. 5.
    assert (round(made["modulus"], 2), round(made["scale_mpa"])) == (8.83, 107)

    by_set = survival(client, {"kind": "parameter_set", "id": made["id"]})
    by_data = survival(client, {"kind": "campaign", "id": "harris-ten-disks", "revision": 2})
    expected = by_data["result"]["failure_probability"]
    assert by_set["result"]["failure_probability"] == pytest.approx(expected, rel=1e-9)


def test_only_a_fit_can_be_promoted(client):
    request = {"strength": {"kind": "parameters", **LAW}, "part": DISK}
    other = created(client, "/v1/analyses/size-scaling?store=true", request)
    reply = client.post(f"{PATH}/from-fit", json={"analysis_id": other["id"]})
    invalid(reply, "analysis_id", "Promote a stored fit")


def test_filters_combine(client):
    created(client, PATH, LAW | {"id": "pores", "flaw": "volume", "finish": "As fired"})
    assert ids(client, PATH, flaw="volume", provenance="entered", q="as FIRED") == ["pores"]
    assert "pores" not in ids(client, PATH, flaw="surface")
    assert "pores" not in ids(client, PATH, min_temperature_c=-273)
    warm = {"material_id": "zinc-sulfide", "min_temperature_c": 260, "max_temperature_c": 399}
    assert ids(client, PATH, **warm) == ["zns-standard-1988-260c", "zns-standard-1988-399c"]
