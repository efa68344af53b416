"""Two replicas, one of them with two workers, start together on one empty database."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.api.support import COLLECTIONS, created, ids, ok
from tests.conftest import new_database
from tests.durability.support import WRITERS, labels, listed, specimens, together
from tests.support import run_command, serving

pytestmark = pytest.mark.database

KEY = "a-key-that-opens-only-this-test-service"
TURNS = 8


@pytest.fixture(scope="module")
def shared_url(tmp_path_factory):
    with new_database(tmp_path_factory.mktemp("replicas")) as url:
        yield url


@pytest.fixture(scope="module")
def replicas(shared_url):
    with (
        serving(shared_url, wait=False, initial_key=KEY) as first,
        serving(shared_url, "--workers", "2", wait=False, initial_key=KEY) as second,
    ):
        first.wait_until_ready()
        second.wait_until_ready()
        yield first, second


@pytest.fixture
def clients(replicas):
    """One for each writer, on alternate replicas."""
    headers = {"Authorization": f"Bearer {KEY}"}
    with ExitStack() as stack:
        yield [stack.enter_context(replicas[n % 2].client(headers=headers)) for n in range(WRITERS)]
    for replica in replicas:
        assert "locked" not in replica.log
        assert "Traceback" not in replica.log


def test_the_seed_and_the_first_key_are_stored_once(clients, shared_url, shared_client):
    seed = sorted(one for path in COLLECTIONS for one in ids(shared_client, path))
    seed += ids(shared_client, "/v1/crack-growth-sets")
    for client in clients[:2]:
        feed = listed(client, "/v1/changes")
        assert Counter(one["id"] for one in feed if one["changed_by"] == "(seed)") == Counter(seed)
    assert run_command(shared_url, "keys", "list").stdout.count("initial") == 1


def test_no_append_is_lost(clients):
    path = f"/v1/campaigns/{created(clients[0], '/v1/campaigns', {'name': 'Shared'})['id']}"

    def append(writer):
        bodies = [{"specimens": specimens(f"{writer}-{turn}", 2)} for turn in range(TURNS)]
        return [ok(clients[writer].post(f"{path}/specimens", json=body)) for body in bodies]

    replies = [reply for own in together(append) for reply in own]
    assert sorted(one["revision"] for one in replies) == list(range(2, WRITERS * TURNS + 2))
    final = labels(ok(clients[1].get(path)))
    assert len(set(final)) == len(final) == 2 * WRITERS * TURNS
    for reply in replies:
        assert labels(reply) == final[: reply["specimen_count"]]


def test_of_writers_with_one_etag_exactly_one_wins(clients):
    path = f"/v1/campaigns/{created(clients[0], '/v1/campaigns', {'name': 'Contested'})['id']}"
    for revision in range(1, TURNS + 1):

        def change(writer, revision=revision):
            body, etag = {"notes": f"{revision} by {writer}"}, f'"{revision}"'
            return clients[writer].patch(path, json=body, headers={"If-Match": etag}).status_code

        statuses = together(change)
        assert sorted(statuses) == [200] + [412] * (WRITERS - 1)
        stored = ok(clients[1].get(path))
        assert stored["notes"] == f"{revision} by {statuses.index(200)}"
        assert stored["revision"] == revision + 1


def test_an_external_key_makes_one_campaign_and_keeps_each_writers_revision(clients):
    for turn in range(TURNS):

        def put(writer, path=f"/v1/campaigns/external/lot-{turn}"):
            return clients[writer].put(path, json={"name": f"By {writer}"})

        replies = together(put)
        assert sorted(reply.status_code for reply in replies) == [200] * (WRITERS - 1) + [201]
        (campaign_id,) = {reply.json()["id"] for reply in replies}
        for writer, reply in enumerate(replies):
            path = f"/v1/campaigns/{campaign_id}?revision={reply.json()['revision']}"
            assert ok(clients[0].get(path))["name"] == f"By {writer}"


def test_an_idempotency_key_holds_across_replicas(clients):
    request = {"json": {"name": "Sent eight times"}, "headers": {"Idempotency-Key": "once"}}
    replies = together(lambda writer: ok(clients[writer].post("/v1/campaigns", **request), 201))
    assert [replies[0]["id"]] == ids(clients[0], "/v1/campaigns", q="eight")
    assert all(reply == replies[0] for reply in replies)


def test_a_cursor_that_follows_the_writers_misses_nothing(clients):
    start = len(listed(clients[0], "/v1/changes"))
    finished = threading.Event()

    def follow():
        seen, cursor = [], "0"
        while True:
            last_poll = finished.is_set()
            page = ok(clients[0].get("/v1/changes", params={"cursor": cursor, "limit": 50}))
            seen += [(one["id"], one["revision"]) for one in page["items"]]
            cursor = page["next_cursor"]
            if last_poll and not page["has_more"]:
                return seen[start:]

    def write(writer):
        # Long and short transactions are mixed, so that a later one could commit first.
        body = {"name": "Followed", "specimens": specimens("a", 1500 if writer % 3 == 0 else 1)}
        made = [created(clients[writer], "/v1/campaigns", body)["id"] for _ in range(TURNS)]
        for one in made:
            ok(clients[writer].patch(f"/v1/campaigns/{one}", json={"notes": "Checked"}))
        return made

    with ThreadPoolExecutor(1) as pool:
        follower = pool.submit(follow)
        try:
            made = [one for own in together(write) for one in own]
        finally:
            finished.set()
    seen = follower.result()
    assert Counter(seen) == Counter((one, revision) for one in made for revision in (1, 2))
    assert all(seen.index((one, 1)) < seen.index((one, 2)) for one in made)
