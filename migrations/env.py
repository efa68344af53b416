"""Alembic's entry point, for the service and for the `alembic` command."""

from alembic import context
from sqlalchemy import Connection

from fractile.db.database import Database
from fractile.db.models import Base, UtcDateTime
from fractile.settings import Settings


def render_item(kind: str, item: object, _context: object) -> str | bool:
    """Keep the application's types out of migrations, which must never change."""
    return "sa.DateTime(timezone=True)" if isinstance(item, UtcDateTime) else False


def run(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=Base.metadata,
        render_item=render_item,  # type: ignore[arg-type]
        transactional_ddl=True,
    )
    context.run_migrations()


if (given := context.config.attributes.get("connection")) is not None:
    run(given)
else:
    with Database(Settings().database_url).write() as session:
        run(session.connection())
