import pytest

from tests.api.support import COLLECTIONS, created, ids, ok, problem, stored_fit


@pytest.mark.parametrize("path", COLLECTIONS)
def test_pages_hold_every_record_once_and_in_order(client, path):
    for number in range(3):
        stored_fit(client)
        created(client, "/v1/campaigns", {"name": f"Lot {number}"})
    pages = [ok(client.get(path, params={"limit": 2}))]
    while cursor := pages[-1]["next_cursor"]:
        pages.append(ok(client.get(path, params={"limit": 2, "cursor": cursor})))
    assert len(pages) > 1
    assert pages[-1]["items"]
    assert [item["id"] for page in pages for item in page["items"]] == ids(client, path)


def test_a_cursor_survives_changes_to_the_list(client):
    path = "/v1/materials"
    before = ids(client, path)
    cursor = ok(client.get(path, params={"limit": 2}))["next_cursor"]
    client.delete(f"{path}/{before[1]}")
    created(client, path, {"name": "Agate"})
    assert ids(client, path, cursor=cursor) == [*before[2:], "agate"]


@pytest.mark.parametrize("path", COLLECTIONS)
def test_an_archived_record_is_unlisted_but_readable_and_can_return(client, path):
    stored_fit(client)
    before = ids(client, path)
    url = f"{path}/{before[0]}"
    assert [client.delete(url).status_code for _ in range(2)] == [204, 204]
    assert ids(client, path) == before[1:]
    assert ids(client, path, include_archived=True) == before
    assert ok(client.get(url))["id"] == before[0]
    assert client.post(f"{url}/restore").status_code == 204
    assert ids(client, path) == before


@pytest.mark.parametrize("path", COLLECTIONS)
@pytest.mark.parametrize(("method", "suffix"), [("GET", ""), ("DELETE", ""), ("POST", "/restore")])
def test_an_unknown_id_points_to_the_list(shared_client, path, method, suffix):
    reply = shared_client.request(method, f"{path}/nothing{suffix}")
    problem(reply, 404, "not_found", "id", f"GET {path}")
