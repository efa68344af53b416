from contextlib import closing

import pytest
from sqlalchemy import exc, text

from fractile.db.database import Database


def test_a_write_that_breaks_a_foreign_key_is_undone_whole(database_url):
    def write(database):
        with database.write() as session:
            session.execute(text("UPDATE materials SET revision = 7"))
            session.execute(text("UPDATE campaigns SET material_id = 'nothing'"))

    with closing(Database(database_url)) as database:
        with pytest.raises(exc.IntegrityError):
            write(database)
        with database.read() as session:
            assert session.scalar(text("SELECT max(revision) FROM materials")) == 1


def test_a_reader_neither_waits_for_a_writer_nor_sees_its_work(database_url):
    with closing(Database(database_url)) as database, database.write() as writer:
        writer.execute(text("UPDATE materials SET revision = 7"))
        with database.read() as reader:
            assert reader.scalar(text("SELECT max(revision) FROM materials")) == 1


def test_sqlite_makes_its_folder_and_uses_a_write_ahead_log(tmp_path):
    url = f"sqlite:///{tmp_path}/new folder/data.sqlite3"
    with closing(Database(url)) as database, database.read() as session:
        assert session.scalar(text("PRAGMA journal_mode")) == "wal"


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg2"])
def test_any_postgresql_url_gets_the_installed_driver(scheme):
    with closing(Database(f"{scheme}://user:secret@127.0.0.1/lab")) as database:
        assert database.engine.driver == "psycopg"
        assert database.location == "lab on 127.0.0.1"
