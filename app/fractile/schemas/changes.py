"""The feed of changes, for callers that keep a copy in step."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from fractile.schemas.base import Output, PageQuery

Resource = Literal[
    "analyses", "campaigns", "crack_growth_sets", "fields", "imports", "materials", "parameter_sets"
]


class Change(Output):
    resource: Resource
    id: str
    action: Literal["created", "revised", "superseded", "archived", "restored"]
    revision: int | None
    """For campaigns and materials."""
    changed_at: datetime
    changed_by: str | None
    """The name of the access key."""


class ChangePage(Output):
    items: list[Change]
    """In the order in which they were committed."""
    next_cursor: str
    """Never null. Keep it, and send it as `cursor` to get what has changed since."""
    has_more: bool


class ChangeQuery(PageQuery):
    resource: Resource | None = Field(None, description="Only changes to this kind of record.")
