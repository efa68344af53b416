from tests.support import serving


def test_a_real_server_on_an_empty_database_becomes_ready(empty_database_url):
    with serving(empty_database_url) as server, server.client() as client:
        assert client.get("/health/live").json()["status"] == "ok"
        assert client.get("/v1/parameter-sets/alumina-2016-21c").json()["modulus"] == 11.8


def test_readiness_reports_the_version(client):
    assert client.get("/health/ready").json() == {"status": "ok", "version": client.app.version}
