from tests.api.support import FIT_OF_TEN_DISKS, TEN_DISKS, created, ids, ok, stored_fit
from tests.conftest import client_of

PATH = "/v1/analyses"


def test_nothing_is_stored_unless_asked(client):
    assert ok(client.post(f"{PATH}/fit", json=FIT_OF_TEN_DISKS))["id"] is None
    assert ids(client, PATH) == []


def test_a_stored_analysis_keeps_its_bytes_through_changes_and_a_restart(database_url):
    with client_of(database_url) as client:
        first = client.post(f"{PATH}/fit?store=true", json=FIT_OF_TEN_DISKS)
        assert first.status_code == 201
        ok(client.put(TEN_DISKS, json={"name": "Emptied"}))
        client.delete(TEN_DISKS)
    with client_of(database_url) as client:
        assert client.get(first.headers["location"]).content == first.content


def test_the_resolved_request_pins_the_revision_and_gives_the_same_result(client):
    fit = stored_fit(client)
    assert fit["request"]["data"]["revision"] == 1
    ok(client.post(f"{TEN_DISKS}/specimens", json={"specimens": [{"strength_mpa": 40}]}))
    assert ok(client.post(f"{PATH}/fit", json=fit["request"]))["result"] == fit["result"]
    assert stored_fit(client)["result"]["specimen_count"] == 11


def test_analyses_are_found_by_kind_and_by_campaign(client):
    disks = stored_fit(client)["id"]
    other = stored_fit(client, data={"kind": "campaign", "id": "salamin-zns-disks"})["id"]
    request = {"strength": FIT_OF_TEN_DISKS["data"], "load": {"stress_mpa": 50}}
    survival = created(client, f"{PATH}/survival?store=true", request)["id"]
    assert ids(client, PATH, kind="fit") == [disks, other]
    assert ids(client, PATH, campaign_id="harris-ten-disks") == [disks, survival]
    assert ids(client, PATH, kind="survival", campaign_id="salamin-zns-disks") == []
