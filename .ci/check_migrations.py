"""Run `alembic check` on a new database: PostgreSQL if the tests have one, or else SQLite."""

import subprocess
import sys
from pathlib import Path

from tests.conftest import new_database
from tests.support import environment

with new_database(Path(sys.argv[1])) as url:
    for arguments in (["upgrade", "head"], ["check"]):
        command = [sys.executable, "-m", "alembic", *arguments]
        subprocess.run(command, env=environment(url), check=True)
