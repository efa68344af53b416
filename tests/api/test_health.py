from tests.api.support import problem
from tests.conftest import client_of
from tests.support import free_port, serving


def test_a_real_server_on_an_empty_database_becomes_ready(empty_database_url):
    with serving(empty_database_url) as server, server.client() as client:
        assert client.get("/health/live").json()["status"] == "ok"
        assert client.get("/v1/parameter-sets/alumina-2016-21c").json()["modulus"] == 11.8


def test_readiness_reports_the_version(client):
    assert client.get("/health/ready").json() == {"status": "ok", "version": client.app.version}


def test_without_its_database_the_service_is_live_but_not_ready():
    with client_of(f"postgresql://fractile:secret@127.0.0.1:{free_port()}/gone") as client:
        assert client.get("/health/live").status_code == 200
        reply = client.get("/health/ready")
        problem(reply, 503, "unavailable", None, "Try again")
        assert int(reply.headers["retry-after"]) > 0
        assert "secret" not in reply.text
