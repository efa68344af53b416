"""Backups. A backup is a SQLite database, whichever kind it was taken from.

An old backup therefore reaches today's schema by the same migrations as any database.
"""

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import URL, exists, inspect, or_, select
from sqlalchemy.orm import Session

from fractile.core.errors import InvalidInputError
from fractile.db import models
from fractile.db.copying import Progress, copy_tables, snapshot
from fractile.db.database import Database
from fractile.db.schema import migrate, schema_revision
from fractile.services.errors import ConflictError
from fractile.services.seeding import SEED_AUTHOR


def back_up(database: Database, path: Path, progress: Progress) -> None:
    """Write one moment of the database as it is, unmigrated, to a file that appears whole."""
    with snapshot(database) as source, _scratch(path.parent) as draft:
        revision = schema_revision(source)
        if revision is None:
            raise InvalidInputError(f"{database.location} holds no Fractile data to back up.")
        with _opened(draft) as copy:
            migrate(copy, revision)
            with copy.write() as session:
                names = set(inspect(session.connection()).get_table_names()) - {"alembic_version"}
                copy_tables(source, session.connection(), names, progress)
        with closing(sqlite3.connect(draft)) as connection:  # One file, readable from any medium.
            connection.execute("PRAGMA journal_mode = DELETE")
        draft.chmod(0o600)
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)


def restore(database: Database, path: Path, progress: Progress, *, replace: bool = False) -> None:
    """Make the database hold exactly what the backup does, in one transaction."""
    with _scratch(None) as draft:
        shutil.copyfile(path, draft)
        _require_backup(draft, path)
        with _opened(draft) as backup:
            migrate(backup)
            migrate(database)
            with snapshot(backup) as source, database.write() as session:
                if not replace and _holds_users_data(session):
                    raise ConflictError(
                        f"{database.location} already holds data, which a restore would remove. "
                        "Restore into an empty database, or pass --replace."
                    )
                names = set(models.Base.metadata.tables)
                copy_tables(source, session.connection(), names, progress)


def _require_backup(draft: Path, path: Path) -> None:
    try:
        with closing(sqlite3.connect(draft)) as connection:
            versions = connection.execute("SELECT count(*) FROM alembic_version").fetchone()
            sound = versions == (1,) and connection.execute("PRAGMA quick_check").fetchone() == (
                "ok",
            )
    except sqlite3.DatabaseError:
        sound = False
    if not sound:
        raise InvalidInputError(f"{path} is not a whole Fractile backup. Nothing was changed.")


def _holds_users_data(session: Session) -> bool:
    changed = exists().where(models.Change.created_by.is_distinct_from(SEED_AUTHOR))
    return bool(session.scalar(select(or_(changed, exists(select(models.ApiKey.number))))))


@contextmanager
def _scratch(folder: Path | None) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=".fractile-", dir=folder) as scratch:
        yield Path(scratch) / "backup.sqlite3"


def _opened(path: Path) -> closing[Database]:
    return closing(Database(URL.create("sqlite", database=str(path))))
