"""The service is killed with no warning while eight callers write."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import httpx

from tests.api.support import FIT_OF_TEN_DISKS, ok
from tests.durability.support import WRITERS, labels, listed, specimens
from tests.support import serving

CREATED, APPENDED, BATCHED = 120, 30, 3
KILL_AFTER = (13, 47)
"""Acknowledged writes in each life of the service."""


class Writer:
    """Creates a campaign, appends to it and stores a batch, over and over."""

    def __init__(self, name):
        self.campaigns, self.analyses = [], []
        self._script = self._requests(name)
        self._pending = next(self._script)

    def _requests(self, name):
        for turn in count():
            lot = f"{name}-{turn}"
            body = {"name": lot, "specimens": specimens(lot, CREATED)}
            self.campaigns.append((yield f"create {lot}", "/v1/campaigns", body))
            path = f"/v1/campaigns/{self.campaigns[-1]['id']}/specimens"
            body = {"specimens": specimens(f"{lot}+", APPENDED)}
            self.campaigns.append((yield f"append {lot}", path, body))
            body = {"items": [{"kind": "fit", "request": FIT_OF_TEN_DISKS}] * BATCHED}
            batch = yield f"batch {lot}", "/v1/analyses/batch?store=true", body
            self.analyses += [item["analysis"] for item in batch["items"]]

    def write(self, client):
        """A request that gets no reply stays pending, and is the next to be sent."""
        key, path, body = self._pending
        reply = client.post(path, json=body, headers={"Idempotency-Key": key})
        assert reply.is_success, reply.text
        self._pending = self._script.send(reply.json())


def write_until_killed(server, writers, acknowledgements):
    acknowledged = threading.Semaphore(0)

    def work(writer):
        with server.client() as client:
            try:
                while True:
                    writer.write(client)
                    acknowledged.release()
            except httpx.TransportError:
                return

    with ThreadPoolExecutor(len(writers)) as pool:
        running = [pool.submit(work, writer) for writer in writers]
        try:
            reached = all(acknowledged.acquire(timeout=120) for _ in range(acknowledgements))
        finally:
            server.process.kill()
        for one in running:
            one.result()
    assert reached, server.log


def check_whole(client, writers):
    """The number of campaign revisions and of analyses, all of which are whole."""
    for writer in writers:
        for campaign in writer.campaigns:
            path = f"/v1/campaigns/{campaign['id']}?revision={campaign['revision']}"
            assert ok(client.get(path)) == campaign
        for analysis in writer.analyses:
            assert ok(client.get(f"/v1/analyses/{analysis['id']}")) == analysis
    revisions = []
    for summary in listed(client, "/v1/campaigns", q="writer"):
        lot, revision = summary["name"], summary["revision"]
        sent = specimens(lot, CREATED) + specimens(f"{lot}+", APPENDED) * (revision - 1)
        assert labels(ok(client.get(f"/v1/campaigns/{summary['id']}"))) == labels(
            {"specimens": sent}
        )
        revisions += [(summary["id"], number + 1) for number in range(revision)]
    analyses = [(one["id"], None) for one in listed(client, "/v1/analyses")]
    assert len(analyses) % BATCHED == 0
    assert listed(client, "/v1/analyses", campaign_id="harris-ten-disks") == listed(
        client, "/v1/analyses"
    )
    feed = [one for one in listed(client, "/v1/changes") if one["changed_by"] != "(seed)"]
    assert Counter((one["id"], one["revision"]) for one in feed) == Counter(revisions + analyses)
    return len(revisions), len(analyses)


def test_every_acknowledged_write_is_whole_and_no_partial_one_shows(database_url):
    writers = [Writer(f"writer{number}") for number in range(WRITERS)]
    for acknowledgements in KILL_AFTER:
        with serving(database_url) as server, server.client() as client:
            check_whole(client, writers)
            write_until_killed(server, writers, acknowledgements)
    with serving(database_url) as server, server.client() as client:
        check_whole(client, writers)
        for writer in writers:
            writer.write(client)
        # With each unanswered request sent again, nothing is stored twice or unacknowledged.
        assert check_whole(client, writers) == (
            sum(len(writer.campaigns) for writer in writers),
            sum(len(writer.analyses) for writer in writers),
        )
