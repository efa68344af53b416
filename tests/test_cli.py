import pytest
from typer.testing import CliRunner

from fractile.cli import app
from tests.api.support import created, ok
from tests.support import free_port, serving


def refusal(**settings):
    env = {f"FRACTILE_{name.upper()}": value for name, value in settings.items()}
    result = CliRunner().invoke(app, ["migrate"], env=env, catch_exceptions=False)
    assert result.exit_code == 1
    return result.stderr


@pytest.mark.parametrize("url", ["nonsense", "mysql://127.0.0.1/lab", "sqlite://"])
def test_an_unusable_url_is_told_the_forms_that_work(url):
    assert "sqlite:///PATH" in refusal(database_url=url)


def test_a_bad_setting_is_named():
    assert "FRACTILE_MAX_SPECIMENS" in refusal(max_specimens="many")


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    table = tmp_path / "coupons.csv"
    table.write_text("force_n\n600\n")
    assert "not a SQLite database" in refusal(database_url=f"sqlite:///{table}")
    assert table.read_text() == "force_n\n600\n"


def test_an_absent_server_is_reported_without_its_password():
    message = refusal(database_url=f"postgresql://user:secret@127.0.0.1:{free_port()}/lab")
    assert "cannot be reached" in message
    assert "secret" not in message


def test_several_workers_serve_one_database_on_loopback(database_url):
    with serving(database_url, "--workers", "2") as server:
        assert f"running on {server.url}" in server.log
        with server.client(headers={"Connection": "close"}) as client:
            made = created(client, "/v1/materials", {"name": "Silicon"})
            assert [ok(client.get("/v1/materials/silicon")) for _ in range(6)] == [made] * 6
