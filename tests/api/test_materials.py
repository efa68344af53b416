import pytest

from tests.api.support import created, ids, ok, problem

PATH = "/v1/materials"


def test_a_material_is_read_back_from_its_location(client):
    stiffness = {"value": 130.0, "source": "Our own measurement"}
    reply = client.post(PATH, json={"name": "Silicon", "youngs_modulus_gpa": stiffness})
    assert ok(reply, 201)["youngs_modulus_gpa"] == stiffness
    assert reply.headers["location"] == f"{PATH}/silicon"
    assert ok(client.get(reply.headers["location"])) == reply.json()


def test_any_name_gives_a_usable_id(client):
    assert created(client, PATH, {"name": "Verre trempé (lot 2)"})["id"] == "verre-trempe-lot-2"
    made = created(client, PATH, {"name": "石英"})
    assert ok(client.get(f"{PATH}/{made['id']}"))["name"] == "石英"


def test_a_taken_id_is_a_conflict(client):
    before = ok(client.get(f"{PATH}/sapphire"))
    problem(client.post(PATH, json={"name": "Sapphire"}), 409, "conflict", "id", "another id")
    assert ok(client.get(f"{PATH}/sapphire")) == before


def test_replacing_keeps_the_earlier_revision(client):
    first = ok(client.get(f"{PATH}/sapphire"))
    second = ok(client.put(f"{PATH}/sapphire", json={"name": "Corundum"}))
    assert (second["revision"], second["name"], second["formula"]) == (2, "Corundum", None)
    assert ok(client.get(f"{PATH}/sapphire?revision=1")) == first
    history = ok(client.get(f"{PATH}/sapphire/revisions"))["items"]
    assert [one["change"] for one in history] == ["Created", "Replaced"]
    assert ids(client, PATH, q="corundum") == ["sapphire"]
    stale = client.put(f"{PATH}/sapphire", json={"name": "Ruby"}, headers={"If-Match": '"1"'})
    problem(stale, 412, "stale_revision", "If-Match")


@pytest.mark.parametrize("text", ["ÉMAIL", "100%", "_"])
def test_search_ignores_case_and_takes_wildcards_literally(client, text):
    created(client, PATH, {"id": "enamel", "name": "émail_100%"})
    assert ids(client, PATH, q=text) == ["enamel"]
