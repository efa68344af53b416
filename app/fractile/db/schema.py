"""Bringing a database to this release's schema."""

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from fractile.bundled import bundled
from fractile.db.database import Database, DatabaseSetupError


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    return config


def schema_revision(connection: Connection) -> str | None:
    """The database's schema, which this release must know. None if it has none yet."""
    current = MigrationContext.configure(connection).get_current_revision()
    scripts = ScriptDirectory.from_config(alembic_config()).walk_revisions()
    if current is not None and current not in {script.revision for script in scripts}:
        raise DatabaseSetupError(
            f"The database has schema {current}, from a newer release of Fractile. "
            "It was not changed. Upgrade Fractile to open it."
        )
    return current


def migrate(database: Database, revision: str = "head") -> None:
    """Safe to repeat and to race: it runs as one write transaction."""
    with database.write() as session:
        upgrade(session.connection(), revision)


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Migrate within the caller's write transaction."""
    config = alembic_config()
    config.attributes["connection"] = connection
    schema_revision(connection)
    command.upgrade(config, revision)
