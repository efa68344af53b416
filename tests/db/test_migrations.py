from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from fractile.db.database import Database
from fractile.db.models import Base
from fractile.db.schema import migrate
from tests.api.support import COLLECTIONS, ids
from tests.conftest import client_of
from tests.support import run_command


def contents(database):
    names = [*Base.metadata.tables, "alembic_version"]
    with database.read() as session:
        return {name: set(session.execute(text(f"SELECT * FROM {name}"))) for name in names}


def test_the_migrations_make_the_schema_that_the_models_describe(empty_database_url):
    with closing(Database(empty_database_url)) as database:
        migrate(database)
        with database.read() as session:
            context = MigrationContext.configure(session.connection())
            assert compare_metadata(context, Base.metadata) == []


def test_processes_that_start_together_migrate_and_seed_once(empty_database_url, shared_client):
    with ThreadPoolExecutor(3) as pool:
        runs = list(pool.map(run_command, [empty_database_url] * 3, ["migrate"] * 3))
    assert [run.returncode for run in runs] == [0, 0, 0], [run.stderr for run in runs]
    with client_of(empty_database_url) as client:
        for path in COLLECTIONS:
            assert ids(client, path) == ids(shared_client, path)


@pytest.mark.parametrize("command", ["migrate", "serve"])
def test_a_database_from_a_newer_release_is_refused_untouched(database_url, command):
    with closing(Database(database_url)) as database:
        with database.write() as session:
            session.execute(text("UPDATE alembic_version SET version_num = 'future'"))
            # A gap that seeding would fill, if it ran.
            session.execute(text("DELETE FROM parameter_sets WHERE id = 'znse-cvd'"))
        before = contents(database)
        run = run_command(database_url, command)
        assert run.returncode == 1
        assert "Upgrade Fractile" in run.stderr
        assert contents(database) == before
