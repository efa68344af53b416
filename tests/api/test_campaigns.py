import math
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.api.support import BAR, DISK, TEN_DISKS, created, ids, invalid, ok, problem

PATH = "/v1/campaigns"
WINDOW = {
    "kind": "pressure_on_ring",
    "support_radius_mm": 50,
    "disk_radius_mm": 55,
    "thickness_mm": 2,
    "poisson_ratio": 0.24,
}
THREE_POINT = {"kind": "three_point_bend", "width_mm": 4, "thickness_mm": 3, "support_span_mm": 40}
ROD = {"kind": "tension", "diameter_mm": 2, "gauge_length_mm": 30}


def ring_stress(force, thickness=2, diameter=38):
    """The closed form for DISK from plate theory, in diameters."""
    shape = 0.7 * (32**2 - 16**2) / (2 * diameter**2) + 1.3 * math.log(32 / 16)
    return 3 * force * shape / (2 * math.pi * thickness**2)


def campaign(client, geometry, *specimens, **details):
    body = {"name": "Lot", "geometry": geometry, "specimens": list(specimens), **details}
    return created(client, PATH, body)


def strengths(stored):
    return [specimen["strength_mpa"] for specimen in stored["specimens"]]


@pytest.mark.parametrize(
    ("geometry", "specimen", "expected"),
    [
        (DISK, {"force_n": 600}, ring_stress(600)),
        (DISK, {"force_n": 600, "thickness_mm": 1.9}, ring_stress(600, thickness=1.9)),
        (DISK, {"force_n": 600, "diameter_mm": 40}, ring_stress(600, diameter=40)),
        # Beam theory: 3F(L − l)/2bd², with l = 0 in three-point bending.
        (BAR, {"force_n": 360}, 300),
        (BAR, {"force_n": 360, "width_mm": 5, "thickness_mm": 2}, 540),
        (THREE_POINT, {"force_n": 360}, 600),
        (ROD, {"force_n": 100}, 100 / math.pi),
        (ROD, {"force_n": 100, "diameter_mm": 1}, 400 / math.pi),
    ],
)
def test_a_force_gives_the_closed_form_stress_and_is_kept(client, geometry, specimen, expected):
    stored = ok(client.get(f"{PATH}/{campaign(client, geometry, specimen)['id']}"))
    assert strengths(stored) == [pytest.approx(expected, rel=1e-12)]
    assert stored["specimens"][0].items() >= specimen.items()


def test_a_pressure_gives_the_stress_of_the_window_in_harris_figure_7(client):
    stored = campaign(client, WINDOW, {"pressure_mpa": 0.5})
    assert strengths(stored) == [pytest.approx(364.8, abs=0.05)]


def test_strengths_and_metadata_are_stored_to_the_last_digit(client):
    values = [1e9 + 0.125, 0.1 + 0.2, 1e-30]
    metadata = {"machine": {"cells": [1, 2.5, None], "note": "µ\x00"}}
    made = campaign(client, None, *({"strength_mpa": one} for one in values), metadata=metadata)
    stored = ok(client.get(f"{PATH}/{made['id']}"))
    assert (strengths(stored), stored["metadata"]) == (values, metadata)
    assert stored == made


def test_each_change_is_a_revision_and_old_ones_stay_as_they_were(client):
    seen = [campaign(client, DISK, {"force_n": 600}, {"strength_mpa": 80})]
    url = f"{PATH}/{seen[0]['id']}"
    seen += [
        ok(client.post(f"{url}/specimens", json={"specimens": [{"force_n": 70}]})),
        ok(client.patch(f"{url}/specimens/2", json={"force_n": 700, "reason": "Typo"})),
        ok(client.patch(url, json={"geometry": DISK | {"thickness_mm": 3}})),
        ok(client.put(url, json={"name": "Emptied"})),
    ]
    assert [one["specimen_count"] for one in seen] == [2, 3, 3, 3, 0]
    assert strengths(seen[2]) == pytest.approx([ring_stress(600), 80, ring_stress(700)])
    assert strengths(seen[3]) == pytest.approx([ring_stress(600, 3), 80, ring_stress(700, 3)])
    assert [ok(client.get(url, params={"revision": n})) for n in range(1, 6)] == seen
    assert [one["change"] for one in ok(client.get(f"{url}/revisions"))["items"]] == [
        "Created",
        "Added 1 specimen",
        "Corrected specimen 2: Typo",
        "Changed geometry",
        "Replaced",
    ]
    problem(client.get(f"{url}?revision=6"), 404, "not_found", "revision", "1 to 5")


def test_corrections_recompute_or_replace_the_measurement(client):
    url = f"{PATH}/{campaign(client, DISK, {'force_n': 600, 'label': 'A'})['id']}/specimens/0"
    thinner = ok(client.patch(url, json={"thickness_mm": 1.5, "reason": "Measured"}))
    assert strengths(thinner) == pytest.approx([ring_stress(600, 1.5)])
    nominal = ok(client.patch(url, json={"thickness_mm": None, "reason": "Wrong disk"}))
    assert strengths(nominal) == pytest.approx([ring_stress(600)])
    [stated] = ok(client.patch(url, json={"strength_mpa": 90, "reason": "Gauge"}))["specimens"]
    assert (stated["strength_mpa"], stated["force_n"], stated["label"]) == (90, None, "A")


def test_an_excluded_specimen_is_kept_but_not_fitted(client):
    change = {"status": "excluded", "reason": "Edge chip"}
    stored = ok(client.patch(f"{TEN_DISKS}/specimens/0", json=change))
    assert stored["specimens"][0].items() >= change.items()

    def fit(data):
        return ok(client.post("/v1/analyses/fit", json={"data": data}))["result"]

    without = fit({"kind": "campaign", "id": stored["id"]})
    nine = fit({"kind": "specimens", "strengths_mpa": strengths(stored)[1:]})
    assert (without["specimen_count"], without["excluded_count"]) == (9, 1)
    assert without["modulus"] == nine["modulus"]


def test_what_was_read_can_be_put_back_without_a_new_revision(client):
    made = campaign(client, DISK, {"force_n": 600})
    content = {name: made[name] for name in ("name", "geometry", "specimens")}
    assert ok(client.put(f"{PATH}/{made['id']}", json=content)) == made


@pytest.mark.parametrize(
    ("method", "suffix", "body"),
    [
        ("PUT", "", {"name": "Other"}),
        ("PATCH", "", {"name": "Other"}),
        ("POST", "/specimens", {"specimens": [{"force_n": 600}]}),
        ("PATCH", "/specimens/0", {"label": "A", "reason": "Labelled"}),
    ],
)
def test_a_change_needs_a_current_etag_and_a_live_campaign(client, method, suffix, body):
    def change(etag):
        return client.request(method, TEN_DISKS + suffix, json=body, headers={"If-Match": etag})

    old = client.get(TEN_DISKS).headers["etag"]
    new = client.patch(TEN_DISKS, json={"environment": "water"}).headers["etag"]
    for stale in (old, "nonsense"):
        problem(change(stale), 412, "stale_revision", "If-Match", "Read it again")
    client.delete(TEN_DISKS)
    problem(change("*"), 409, "conflict", None, "/restore")
    client.post(f"{TEN_DISKS}/restore")
    assert ok(change(new))["revision"] == 3


def test_simultaneous_appends_lose_nothing(client):
    def append(value):
        body = {"specimens": [{"strength_mpa": value}]}
        return ok(client.post(f"{TEN_DISKS}/specimens", json=body))["revision"]

    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(append, range(200, 216))) == list(range(2, 18))
    assert sorted(strengths(ok(client.get(TEN_DISKS)))[10:]) == list(range(200, 216))


def test_the_geometry_of_measured_forces_cannot_be_removed(client):
    made = campaign(client, DISK, {"force_n": 600})
    url = f"{PATH}/{made['id']}"
    invalid(client.patch(url, json={"geometry": None}), "specimens.0.force_n", "geometry")
    assert ok(client.get(url)) == made


def test_filters_follow_the_latest_revision(client):
    made = campaign(client, None, material_id="sapphire")["id"]
    assert ids(client, PATH, material_id="sapphire") == [made]
    ok(client.patch(f"{PATH}/{made}", json={"material_id": "alon", "environment": "Brine"}))
    assert ids(client, PATH, material_id="sapphire") == []
    assert ids(client, PATH, material_id="alon", q="brine") == [made]
