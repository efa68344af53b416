"""One caller's handle on the database."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import select
from sqlalchemy.orm import Session

from fractile.db.database import Database
from fractile.db.models import Material
from fractile.settings import Settings


class Store:
    """Reads and writes inside an open write join its transaction. Not for sharing by threads."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self.database = database
        self.settings = settings
        self._writing: Session | None = None

    @contextmanager
    def read(self) -> Iterator[Session]:
        if self._writing is not None:
            yield self._writing
        else:
            with self.database.read() as session:
                yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        if self._writing is not None:
            yield self._writing
            return
        with self.database.write() as self._writing:
            try:
                yield self._writing
            finally:
                self._writing = None

    def check_ready(self) -> None:
        """Raise unless the database answers and has its tables."""
        with self.read() as session:
            session.execute(select(Material.number).limit(1))
