"""What the tests of durability share."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from sqlalchemy import select

from fractile.db.database import Database
from fractile.db.models import Base
from tests.api.support import ok

WRITERS = 8


def together(work, count=WRITERS):
    """The results of `work(0)`, `work(1)` and so on, run at once."""
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(work, range(count)))


def specimens(label, count):
    return [{"label": f"{label}/{index}", "strength_mpa": 60.0 + index} for index in range(count)]


def labels(campaign):
    return [specimen["label"] for specimen in campaign["specimens"]]


def listed(client, path, **query):
    """Every item of a list, or of the feed of changes."""
    items = []
    while True:
        page = ok(client.get(path, params=query | {"limit": 1000}))
        items += page["items"]
        if not page.get("has_more", page["next_cursor"]):
            return items
        query["cursor"] = page["next_cursor"]


def rows(database_url):
    """Each table's rows, in a form that compares across the kinds of database."""
    with closing(Database(database_url)) as database, database.read() as session:
        return {
            name: {tuple(row) for row in session.execute(select(table))}
            for name, table in Base.metadata.tables.items()
        }
