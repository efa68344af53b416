"""Overload, and the shortcut that brief analyses take."""

import asyncio
import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fractile.api import bodies
from fractile.services.analyses.examples import TEN_DISKS as SPECIMENS
from fractile.services.analyses.registry import all_kinds
from tests.api.support import TEN_DISKS, created, invalid, ok, problem
from tests.conftest import client_of

FIT = "/v1/analyses/fit"
LARGE = {
    "data": {"kind": "specimens", "strengths_mpa": [50 + index / 1001 for index in range(20_000)]}
}


def test_large_work_is_refused_when_there_is_no_room_and_small_work_goes_on(database_url):
    with client_of(database_url, max_large_requests=1, max_waiting_large_requests=0) as client:
        specimens = [{"strength_mpa": value} for value in LARGE["data"]["strengths_mpa"]]
        large_campaign = created(client, "/v1/campaigns", {"name": "Large", "specimens": specimens})
        by_name = {"data": {"kind": "campaign", "id": large_campaign["id"]}}
        other_request = client.app.state.service.request_store()
        other_request.expect_large_work()
        for reply in (
            client.post(FIT, json=LARGE),
            client.post(FIT, json=by_name),
            client.post(
                "/v1/analyses/batch", json={"items": [{"kind": "fit", "request": by_name}]}
            ),
        ):
            problem(reply, 503, "overloaded", None)
            assert int(reply.headers["Retry-After"]) > 0
        ok(client.post(FIT, json={"data": SPECIMENS}))
        ok(client.get(TEN_DISKS))
        other_request.finish()
        invalid(client.post(FIT, json=LARGE | {"method": "guess"}), "method")
        for body in (LARGE, by_name):  # Each request, refused or not, gave its room back.
            assert ok(client.post(FIT, json=body))["result"]["specimen_count"] == 20_000


def test_open_requests_are_limited_and_probes_are_not(database_url):
    with client_of(database_url, max_open_requests=1) as client:
        with client.app.state.service.store().write():
            writer = threading.Thread(target=client.delete, args=[TEN_DISKS])
            writer.start()
            while (reply := client.get(TEN_DISKS)).status_code == 200:
                # Our own request may have had the place, so that the write was refused.
                if not writer.is_alive():
                    writer = threading.Thread(target=client.delete, args=[TEN_DISKS])
                    writer.start()
            problem(reply, 503, "overloaded", None)
            ok(client.get("/health/ready"))
        writer.join()
        ok(client.get(TEN_DISKS))


def test_reads_go_on_while_more_writers_wait_than_there_are_threads(client):
    def write(number):
        return client.post("/v1/materials", json={"name": f"Glass {number}"}).status_code

    with ThreadPoolExecutor(61) as pool:
        with client.app.state.service.store().write():
            writes = [pool.submit(write, number) for number in range(60)]
            for _ in range(100):
                ok(pool.submit(client.get, TEN_DISKS).result(timeout=20))
            assert not any(one.done() for one in writes)
        assert [one.result() for one in writes] == [201] * 60


@pytest.mark.parametrize("kind", [name for name, kind in all_kinds().items() if kind.brief])
def test_the_shortcut_gives_the_routes_answer(shared_client, kind):
    example = all_kinds()[kind].example
    request = example | {"strength": SPECIMENS} if "strength" in example else example
    short, routed = (
        ok(shared_client.post(f"/v1/analyses/{kind}{query}", json=request)) | {"created_at": None}
        for query in ("", "?store=false")
    )
    assert short == routed


def test_a_body_that_stalls_is_dropped(shared_client, monkeypatch):
    monkeypatch.setattr(bodies, "STALL_S", 0.01)
    sent = []

    async def never():
        await asyncio.Event().wait()

    async def keep(message):
        sent.append(message)

    headers = [(b"host", b"localhost"), (b"content-type", b"application/json")]
    scope = {"type": "http", "method": "POST", "path": FIT, "query_string": b"", "headers": headers}
    shared_client.portal.call(shared_client.app, scope, never, keep)
    assert "stopped before its end" in json.loads(sent[1]["body"])["detail"]
