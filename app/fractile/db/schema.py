"""Bringing a database to this release's schema."""

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from fractile.bundled import bundled
from fractile.db.database import Database, DatabaseSetupError


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    return config


def migrate(database: Database, revision: str = "head") -> None:
    """Safe to repeat and to race: it runs as one write transaction."""
    config = alembic_config()
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    with database.write() as session:
        connection = session.connection()
        current = MigrationContext.configure(connection).get_current_revision()
        if current is not None and current not in known:
            raise DatabaseSetupError(
                f"The database has schema {current}, from a newer release of Fractile. "
                "It was not changed. Upgrade Fractile to open it."
            )
        config.attributes["connection"] = connection
        command.upgrade(config, revision)
