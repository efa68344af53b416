"""A database that is lost or stuck gives 503, and the service recovers by itself."""

from contextlib import closing

import pytest

from fractile.db import database as database_module
from fractile.db.database import Database
from tests.api.support import FIT_OF_TEN_DISKS, TEN_DISKS, created, ids, ok, problem
from tests.conftest import POSTGRES_URL, client_of
from tests.durability.relay import relaying
from tests.support import serving

LOT = {"name": "Sent in an outage"}


@pytest.fixture
def relay(database_url):
    if not POSTGRES_URL:
        pytest.skip("needs PostgreSQL: SQLite has no connection to lose")
    with relaying(database_url) as relay:
        yield relay


@pytest.fixture
def relayed(relay):
    with serving(relay.url) as server, server.client() as client:
        yield client


def unavailable(reply):
    problem(reply, 503, "unavailable", None, "Try again")
    assert int(reply.headers["Retry-After"]) > 0


def test_a_lost_connection_gives_503_until_it_is_back(relay, relayed):
    before = ok(relayed.get(TEN_DISKS))
    for _ in range(2):
        relay.cut()
        unavailable(relayed.get(TEN_DISKS))
        unavailable(relayed.post("/v1/campaigns", json=LOT))
        unavailable(relayed.post("/v1/analyses/fit", json=FIT_OF_TEN_DISKS))
        unavailable(relayed.get("/health/ready"))
        ok(relayed.get("/health/live"))
        relay.mend()
        ok(relayed.get("/health/ready"))
        assert ok(relayed.get(TEN_DISKS)) == before
    assert [created(relayed, "/v1/campaigns", LOT)["id"]] == ids(
        relayed, "/v1/campaigns", q="outage"
    )


def test_an_outage_between_requests_goes_unnoticed(relay, relayed):
    ok(relayed.get(TEN_DISKS))
    relay.cut()
    relay.mend()
    created(relayed, "/v1/campaigns", LOT)


@pytest.mark.parametrize(("lost", "stored"), [("request", 0), ("reply", 1)])
def test_a_write_whose_commit_is_lost_can_be_sent_again(relay, relayed, lost, stored):
    request = {"json": LOT, "headers": {"Idempotency-Key": "try-1"}}
    relay.lose_next_commit = lost
    unavailable(relayed.post("/v1/campaigns", **request))
    assert len(ids(relayed, "/v1/campaigns", q="outage")) == stored
    again = ok(relayed.post("/v1/campaigns", **request), 201)
    assert ids(relayed, "/v1/campaigns", q="outage") == [again["id"]]


@pytest.mark.parametrize("stuck_in", ["this process", "another process"])
def test_a_stuck_writer_gives_other_writers_503_and_lets_readers_by(
    database_url, monkeypatch, stuck_in
):
    monkeypatch.setattr(database_module, "WAIT_S", 1)
    with client_of(database_url) as client, closing(Database(database_url)) as other:
        stuck = client.app.state.service.database if stuck_in == "this process" else other
        with stuck.write():
            unavailable(client.post("/v1/campaigns", json=LOT))
            assert ids(client, "/v1/campaigns", q="outage") == []
        created(client, "/v1/campaigns", LOT)
