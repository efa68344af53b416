"""Large binary values, written and read a part at a time."""

from collections.abc import Iterator
from itertools import count

from sqlalchemy import bindparam, insert, select
from sqlalchemy.orm import Session

from fractile.db.models import BlobPart

PART_BYTES = 8 * 2**20
_PART = select(BlobPart.data).filter_by(
    owner_id=bindparam("owner_id"), name=bindparam("name"), part=bindparam("part")
)


def write(
    session: Session,
    owner_id: str,
    name: str,
    data: bytes | memoryview,
    part_bytes: int = PART_BYTES,
) -> None:
    view = memoryview(data).cast("B")
    for part, start in enumerate(range(0, len(view), part_bytes)):
        piece = bytes(view[start : start + part_bytes])
        session.execute(
            insert(BlobPart), {"owner_id": owner_id, "name": name, "part": part, "data": piece}
        )


def parts(session: Session, owner_id: str, name: str) -> Iterator[bytes]:
    """One query a part, since the PostgreSQL driver would otherwise fetch them all at once."""
    key = {"owner_id": owner_id, "name": name}
    for part in count():
        if (data := session.connection().scalar(_PART, key | {"part": part})) is None:
            return
        yield data


def read(session: Session, owner_id: str, name: str) -> bytearray:
    whole = bytearray()
    for data in parts(session, owner_id, name):
        whole += data
    return whole
