"""Batches, and the replay of stored analyses."""

import json

import pytest
from sqlalchemy import update

from fractile.db import models
from fractile.services.analyses.registry import all_kinds
from tests.api.support import FIT_OF_TEN_DISKS, TEN_DISKS, created, ids, ok, problem, stored_fit
from tests.conftest import client_of

FIT = {"kind": "fit", "request": FIT_OF_TEN_DISKS}


def test_each_item_is_answered_in_order_and_fails_alone(client):
    flat = {"data": {"kind": "specimens", "strengths_mpa": [80, 80]}}
    negative = {"data": {"kind": "specimens", "strengths_mpa": [80, -1]}}
    items = [
        FIT,
        {"kind": "fit", "request": flat},
        {"kind": "fit", "request": negative},
        {"kind": "fitt"},
        7,
        FIT,
    ]
    answers = ok(client.post("/v1/analyses/batch?store=true", json={"items": items}), 201)["items"]
    assert [
        one["problem"] and (one["problem"]["code"], one["problem"]["field"]) for one in answers
    ] == [
        None,
        ("not_identifiable", "request.data"),
        ("invalid_input", "request.data.strengths_mpa.1"),
        ("invalid_input", "kind"),
        ("invalid_input", None),
        None,
    ]
    stored = [one["analysis"] for one in answers if one["analysis"]]
    assert ids(client, "/v1/analyses") == [one["id"] for one in stored]
    assert ok(client.get(f"/v1/analyses/{stored[0]['id']}")) == stored[0]
    assert (
        stored[0]["result"] == ok(client.post("/v1/analyses/fit", json=FIT_OF_TEN_DISKS))["result"]
    )


def test_a_batch_and_its_reply_have_limits(database_url):
    with client_of(database_url, max_batch_items=5, max_json_bytes=1000) as client:
        problem(
            client.post("/v1/analyses/batch", json={"items": [FIT] * 6}), 413, "too_large", "items"
        )
        answers = ok(client.post("/v1/analyses/batch", json={"items": [FIT] * 5}))["items"]
    assert answers[0]["analysis"]
    assert answers[-1]["problem"]["code"] == "too_large"


@pytest.mark.parametrize("kind", all_kinds())
def test_every_kind_replays_alike_after_its_campaign_has_changed(client, kind):
    stored = created(client, f"/v1/analyses/{kind}?store=true", all_kinds()[kind].example)
    ok(client.post(f"{TEN_DISKS}/specimens", json={"specimens": [{"strength_mpa": 20}]}))
    replay = ok(client.post(f"/v1/analyses/{stored['id']}/replay"))
    assert (replay["agrees"], replay["differences"]) == (True, [])
    assert replay["analysis"]["request"] == stored["request"]


def replay_of(client, change):
    """Replay a fit as an earlier engine might have stored it."""
    stored = stored_fit(client)
    change(stored)
    with client.app.state.service.store().write() as session:
        session.execute(update(models.Analysis).values(document=json.dumps(stored)))
    return ok(client.post(f"/v1/analyses/{stored['id']}/replay"))


def test_a_replay_names_what_differs(client):
    replay = replay_of(client, lambda stored: stored["result"]["bounds"]["modulus"].update(low=6.0))
    assert not replay["agrees"]
    [difference] = replay["differences"]
    assert (difference["path"], difference["stored"]) == ("result.bounds.modulus.low", 6.0)


def test_a_field_that_was_added_later_is_no_disagreement(client):
    assert replay_of(client, lambda stored: stored["result"].pop("bounds"))["agrees"]


def test_a_request_that_is_now_refused_does_not_agree(client):
    replay = replay_of(client, lambda stored: stored["request"].update(confidence=1.0))
    assert (replay["agrees"], replay["problem"]["field"]) == (False, "request.confidence")


def test_an_empty_batch_has_an_empty_reply(shared_client):
    assert ok(shared_client.post("/v1/analyses/batch", json={"items": []})) == {"items": []}
