"""Connections and transactions, on SQLite or PostgreSQL.

Writers take turns, across all processes. A lab's rate of writing allows it, and in return no
update is lost, and records become visible in the order of their numbers, so a cursor skips none.
"""

import sqlite3
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import (
    URL,
    ClauseElement,
    Compiled,
    Engine,
    create_engine,
    event,
    exc,
    func,
    make_url,
    select,
    text,
)
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.orm import Session

from fractile.core.errors import FractileError

WAIT_S = 60
_WRITE_LOCK_KEY = int.from_bytes(b"fractile", "big")
# Without these, TCP takes hours to notice a peer that vanished without closing its connections.
_CONNECTION_DEFAULTS = {
    "client_encoding": "utf8",
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "30000",
}


class DatabaseSetupError(FractileError):
    """The database cannot be used as it is configured."""

    code = "database_setup"


class UnavailableError(FractileError):
    """The request was sound, and may succeed later."""

    code = "unavailable"
    faults_the_request = False


class Database:
    def __init__(self, url: str | URL) -> None:
        self.url = _parse(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = _sqlite_engine(self.url) if self.is_sqlite else _postgresql_engine(self.url)
        self._probes = _sqlite_engine(self.url) if self.is_sqlite else _postgresql_probes(self.url)
        self._driver_error = self.engine.dialect.loaded_dbapi.Error
        self._compiled: dict[ClauseElement, Compiled] = {}
        # Threads queue here, and so do not each hold a connection while they wait their turn.
        self._turn = threading.Lock()

    @property
    def location(self) -> str:
        """Where the data are, without any secret."""
        url = self.url
        return (
            str(url.database) if self.is_sqlite else f"{url.database} on {url.host or 'this host'}"
        )

    @contextmanager
    def read(self) -> Iterator[Session]:
        with _reachable(), Session(self.engine, expire_on_commit=False) as session:
            yield session

    def first_row(self, statement: ClauseElement, **parameters: object) -> Sequence[Any] | None:
        """A tiny read that every request makes, in one round trip on a pool of its own.

        `statement` must be a constant, since its SQL is kept.
        """
        if statement not in self._compiled:
            self._compiled[statement] = statement.compile(self._probes)
        compiled: Any = self._compiled[statement]
        values = compiled.construct_params(parameters)
        if compiled.positional:
            values = [values[name] for name in compiled.positiontup]
        with _reachable():
            try:
                return self._probe(compiled.string, values)
            except self._driver_error:  # Perhaps an idle connection that the server has closed.
                self._probes.dispose()
            try:
                return self._probe(compiled.string, values)
            except self._driver_error as error:
                self._probes.dispose()
                raise exc.OperationalError(None, None, error) from error

    def _probe(self, sql: str, values: Any) -> Sequence[Any] | None:
        with closing(self._probes.raw_connection()) as connection:
            cursor = connection.cursor()
            cursor.execute(sql, values)
            return next(iter(cursor.fetchall()), None)

    @contextmanager
    def write(self) -> Iterator[Session]:
        """One transaction, committed whole or not at all."""
        with self._our_turn(), self.read() as session, session.begin():
            if self.is_sqlite:
                session.execute(text("BEGIN IMMEDIATE"))
            else:
                session.execute(select(func.pg_advisory_xact_lock(_WRITE_LOCK_KEY)))
            yield session

    @contextmanager
    def _our_turn(self) -> Iterator[None]:
        if not self._turn.acquire(timeout=WAIT_S):
            raise UnavailableError("The database is busy with another write. Try again shortly.")
        try:
            yield
        finally:
            self._turn.release()

    def close(self) -> None:
        self.engine.dispose()
        self._probes.dispose()


@contextmanager
def _reachable() -> Iterator[None]:
    try:
        yield
    except (exc.OperationalError, exc.InterfaceError, exc.TimeoutError) as error:
        raise UnavailableError(
            "The database is busy or cannot be reached. Try again shortly."
        ) from error


def _parse(text_url: str | URL) -> URL:
    advice = "Use sqlite:///PATH or postgresql://USER:PASSWORD@HOST/DATABASE."
    try:
        url = make_url(text_url)
    except (exc.ArgumentError, ValueError):
        raise DatabaseSetupError(f"The database URL cannot be read. {advice}") from None
    if url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite":
        raise DatabaseSetupError(f"{url.get_backend_name()} is not supported. {advice}")
    if url.database in (None, "", ":memory:"):
        raise DatabaseSetupError(f"A SQLite database needs a file. {advice}")
    return url.set(drivername="sqlite")


def _with_timeout(url: URL) -> URL:
    return url.set(query={**_CONNECTION_DEFAULTS, **url.query})


def _postgresql_probes(url: URL) -> Engine:
    return create_engine(
        _with_timeout(url), isolation_level="AUTOCOMMIT", pool_size=4, max_overflow=0
    )


def _postgresql_engine(url: URL) -> Engine:
    engine = create_engine(
        _with_timeout(url),
        # A writer must see what the writer before it committed, whatever the server's default.
        isolation_level="READ COMMITTED",
        pool_pre_ping=True,
        pool_size=10,
        max_overflow=5,
        hide_parameters=True,
    )
    event.listen(engine, "connect", _prepare_postgresql)
    return engine


def _prepare_postgresql(connection: DBAPIConnection, _record: object) -> None:
    """A replica that hangs or vanishes in its turn must not stall the others for good."""
    cursor = connection.cursor()
    cursor.execute("SHOW server_encoding")
    if (encoding := (cursor.fetchone() or [""])[0]) not in ("UTF8", "SQL_ASCII"):
        connection.close()
        raise DatabaseSetupError(
            f"The database is in {encoding}, which cannot hold every name and symbol. "
            "Create one with ENCODING 'UTF8'."
        )
    cursor.execute(
        f"SET lock_timeout = '{WAIT_S}s'; SET tcp_keepalives_idle = 10; "
        "SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"
    )
    connection.commit()


def _sqlite_engine(url: URL) -> Engine:
    try:
        Path(str(url.database)).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DatabaseSetupError(f"The database's folder cannot be made: {error}") from None
    # Without an isolation level the driver opens no transaction of its own; `write` does.
    engine = create_engine(
        url,
        connect_args={"timeout": WAIT_S, "isolation_level": None},
        pool_size=10,
        max_overflow=40,
        hide_parameters=True,
    )
    event.listen(engine, "connect", _prepare_sqlite)
    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    deadline = time.monotonic() + WAIT_S
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
                connection.close()
                raise DatabaseSetupError(
                    "The file in the database URL is not a SQLite database. Name another file."
                ) from None
            # When two processes open a new file together, SQLite refuses one without waiting.
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA fullfsync = ON")  # On macOS, fsync stops at the drive's cache.
    connection.execute("PRAGMA foreign_keys = ON")
