"""A law for one fracture origin must never pass for the part's whole strength."""

import pytest

from tests.api.support import DISK, created, ok
from tests.services.analyses.inputs import WINDOW
from tests.support import codes

BREAKS = {"face": [93, 99, 104, 101], "Edge": [61, 78, 96], "pore": [88, 102]}
QUESTION = {"part": WINDOW, "load": {"pressure_mpa": 0.2}}


@pytest.fixture
def of_origin(client):
    specimens = [{"strength_mpa": x, "origin": name} for name in BREAKS for x in BREAKS[name]]
    lot = created(
        client, "/v1/campaigns", {"name": "Lot", "geometry": DISK, "specimens": specimens}
    )
    return lambda origin: {"kind": "campaign", "id": lot["id"], "origin": origin}


def left_out(client, *populations):
    strength = {"kind": "competing_flaws", "populations": populations}
    asked = QUESTION | {"strength": strength if len(populations) > 1 else populations[0]}
    warnings = ok(client.post("/v1/analyses/survival", json=asked))["warnings"]
    found = [one["message"] for one in warnings if one["code"] == "origins_left_out"]
    return [message.split("broke from ")[1].split(", and")[0] for message in found]


def test_the_warning_names_each_origin_that_no_population_covers(client, of_origin):
    assert left_out(client, of_origin("face")) == ["edge, pore"]
    assert left_out(client, of_origin("face"), of_origin("edge")) == ["pore"]
    assert left_out(client, *map(of_origin, BREAKS)) == []
    assert left_out(client, of_origin(None)) == []


def test_a_promoted_set_says_so_wherever_it_is_used(client, of_origin):
    fit = created(client, "/v1/analyses/fit?store=true", {"data": of_origin("face")})
    stored = created(client, "/v1/parameter-sets/from-fit", {"analysis_id": fit["id"]})
    assert (stored["origin"], stored["name"]) == ("face", "Lot: face breaks alone")
    promoted = {"kind": "parameter_set", "id": stored["id"]}
    assert left_out(client, promoted) == ["edge, pore"]
    assert left_out(client, promoted, of_origin("edge"), of_origin("pore")) == []
    asked = {"part": WINDOW, "failure_probability": 1e-3, "provenance": "fitted"}
    [ranked] = ok(client.post("/v1/analyses/ranking", json=asked))["result"]["items"]
    assert "origins_left_out" in codes(ranked)
