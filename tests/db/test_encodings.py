"""PostgreSQL databases that are not in UTF-8."""

import uuid

import psycopg
import pytest
from sqlalchemy import make_url

from tests.conftest import POSTGRES_URL
from tests.support import run_command

pytestmark = [pytest.mark.database, pytest.mark.skipif(not POSTGRES_URL, reason="Needs PostgreSQL")]


@pytest.mark.parametrize(("encoding", "said"), [("SQL_ASCII", "up to date"), ("LATIN1", "UTF8")])
def test_one_that_keeps_any_bytes_works_and_a_narrower_one_is_refused(encoding, said):
    name = f"fractile_test_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES_URL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING {encoding} LOCALE 'C'")
        try:
            url = make_url(POSTGRES_URL).set(database=name).render_as_string(hide_password=False)
            done = run_command(url, "migrate")
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
    assert said in done.stdout + done.stderr
    assert "Traceback" not in done.stderr
