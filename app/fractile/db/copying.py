"""Copying every table from one database to another with the same schema, of either kind."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, MetaData, Table, delete, func, insert, select, text

from fractile.db.database import Database

Progress = Callable[[str, int, int], None]
"""Called with a table's name, the rows copied so far, and its total."""

_ROWS_AT_ONCE = 16
"""Few, since one row can hold megabytes."""


@contextmanager
def snapshot(database: Database) -> Iterator[Connection]:
    """A connection that sees one moment, while writers carry on."""
    with database.read() as session:
        if database.is_sqlite:
            connection = session.connection()
            connection.exec_driver_sql("BEGIN")
        else:
            options = {"isolation_level": "REPEATABLE READ"}
            connection = session.connection(execution_options=options)
        yield connection


def copy_tables(
    source: Connection, target: Connection, names: set[str], progress: Progress
) -> None:
    """Replace the target's rows with the source's."""
    theirs, ours = MetaData(), MetaData()
    theirs.reflect(source, only=sorted(names))
    ours.reflect(target, only=sorted(names))
    for table in reversed(ours.sorted_tables):
        target.execute(delete(table))
    for table in ours.sorted_tables:
        _copy(source, theirs.tables[table.name], target, table, progress)
        if "number" in table.c and target.dialect.name == "postgresql":
            _restart_numbers(target, table)


def _restart_numbers(target: Connection, table: Table) -> None:
    sequence = target.scalar(select(func.pg_get_serial_sequence(table.name, "number")))
    last = target.scalar(select(func.max(table.c.number))) or 0
    # Unlike setval, this is undone if the copy fails, so the old rows' numbers stay taken.
    target.execute(text(f"ALTER SEQUENCE {sequence} RESTART WITH {last + 1}"))


def _copy(
    source: Connection, theirs: Table, target: Connection, ours: Table, progress: Progress
) -> None:
    total, done = source.scalar(select(func.count()).select_from(theirs)) or 0, 0
    # Newest first: a set points at the newer one that supersedes it.
    rows = select(theirs).order_by(*(column.desc() for column in theirs.primary_key))
    for batch in (
        source.execute(rows.execution_options(yield_per=_ROWS_AT_ONCE)).mappings().partitions()
    ):
        target.execute(insert(ours), [_in_utc(row) for row in batch])
        done += len(batch)
        progress(ours.name, done, total)


def _in_utc(row: Mapping[Any, Any]) -> dict[str, Any]:
    def utc(value: datetime) -> datetime:
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)

    return {
        name: utc(value) if isinstance(value, datetime) else value for name, value in row.items()
    }
