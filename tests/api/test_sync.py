"""External keys, idempotency and the feed of changes."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.api.support import FIT_OF_TEN_DISKS, TEN_DISKS, created, everything, invalid, ok, problem

LOT = {"name": "Lot 7", "metadata": {"a": 1, "b": 2}, "specimens": [{"strength_mpa": 60}]}
SYNCED = "/v1/campaigns/external/2026/lot 7"


def test_the_same_content_makes_no_new_revision(client):
    first = client.put(SYNCED, json=LOT)
    assert (first.status_code, first.headers["ETag"]) == (201, '"1"')
    assert first.json()["external_key"] == "2026/lot 7"
    reordered = LOT | {
        "metadata": {"b": 2, "a": 1},
        "specimens": [{"status": "valid", "strength_mpa": 60.0}],
    }
    assert ok(client.put(SYNCED, json=reordered)) == first.json()
    changed = client.put(SYNCED, json=LOT | {"name": "Lot 7b"}, headers={"If-Match": '"1"'})
    assert (changed.status_code, changed.headers["ETag"]) == (200, '"2"')
    problem(
        client.put(SYNCED, json=LOT, headers={"If-Match": '"1"'}), 412, "stale_revision", "If-Match"
    )
    assert ok(client.get(SYNCED)) == ok(client.get(first.headers["Location"])) == changed.json()


def test_a_caller_can_ask_to_create_and_never_replace(client):
    only_new = {"If-None-Match": "*"}
    first = ok(client.put(SYNCED, json=LOT, headers=only_new), 201)
    second = client.put(SYNCED, json=LOT | {"name": "Other"}, headers=only_new)
    problem(second, 412, "stale_revision", "If-None-Match")
    assert ok(client.get(SYNCED)) == first


def test_an_unknown_key_matches_no_revision(client):
    problem(
        client.put(SYNCED, json=LOT, headers={"If-Match": '"1"'}), 412, "stale_revision", "If-Match"
    )
    problem(client.get(SYNCED), 404, "not_found", "key")


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/v1/campaigns", LOT),
        (f"{TEN_DISKS}/specimens", {"specimens": [{"strength_mpa": 70}]}),
        ("/v1/materials", {"name": "Silicon", "formula": "Si"}),
        ("/v1/parameter-sets", {"modulus": 5, "scale_mpa": 100}),
        ("/v1/crack-growth-sets", {"law": {"kind": "power_law", "exponent": 20}}),
        ("/v1/analyses/fit?store=true", FIT_OF_TEN_DISKS),
        (
            "/v1/analyses/batch?store=true",
            {"items": [{"kind": "fit", "request": FIT_OF_TEN_DISKS}]},
        ),
    ],
)
def test_a_repeated_post_stores_once(client, path, body):
    headers = {"Idempotency-Key": "try-1", "Content-Type": "application/json"}
    cursor = ok(client.get("/v1/changes?limit=1000"))["next_cursor"]
    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda _: client.post(path, json=body, headers=headers), range(4)))
    replies.append(
        client.post(path, content=json.dumps(body, indent=1, sort_keys=True), headers=headers)
    )
    assert replies[0].is_success
    assert len({(one.status_code, one.text, one.headers.get("Location")) for one in replies}) == 1
    assert sum("Idempotent-Replayed" in one.headers for one in replies) == 4
    assert len(ok(client.get("/v1/changes", params={"cursor": cursor}))["items"]) == 1


def test_a_key_belongs_to_one_request_and_a_refusal_does_not_use_it(client):
    headers = {"Idempotency-Key": "try-1"}
    invalid(client.post("/v1/campaigns", json={}, headers=headers), "name")
    ok(client.post("/v1/campaigns", json=LOT, headers=headers), 201)
    before = everything(client)
    other = client.post("/v1/campaigns", json=LOT | {"name": "Other"}, headers=headers)
    problem(other, 409, "conflict", "Idempotency-Key")
    invalid(
        client.post("/v1/campaigns", json=LOT, headers={"Idempotency-Key": "x" * 256}),
        "Idempotency-Key",
    )
    assert everything(client) == before


def test_the_feed_lists_each_change_once_and_keeps_its_place(client):
    cursor = ok(client.get("/v1/changes?limit=1000"))["next_cursor"]
    assert ok(client.get("/v1/changes", params={"cursor": cursor})) == {
        "items": [],
        "next_cursor": cursor,
        "has_more": False,
    }
    lot = ok(client.put(SYNCED, json=LOT), 201)["id"]
    client.put(SYNCED, json=LOT)
    client.put(SYNCED, json=LOT | {"name": "Lot 7b"})
    client.delete(f"/v1/campaigns/{lot}")
    client.delete(f"/v1/campaigns/{lot}")
    client.post(f"/v1/campaigns/{lot}/restore")
    created(
        client,
        "/v1/parameter-sets",
        {"id": "new", "modulus": 5, "scale_mpa": 99, "supersedes": "znse-cvd"},
    )
    seen, more = [], True
    while more:
        page = ok(client.get("/v1/changes", params={"cursor": cursor, "limit": 4}))
        seen += [(one["id"], one["action"], one["revision"]) for one in page["items"]]
        cursor, more = page["next_cursor"], page["has_more"]
    assert seen == [
        (lot, "created", 1),
        (lot, "revised", 2),
        (lot, "archived", 2),
        (lot, "restored", 2),
        ("new", "created", None),
        ("znse-cvd", "superseded", None),
    ]
