"""Errors, as RFC 9457 problem documents."""

from fractile.schemas.base import Output


class FieldError(Output):
    field: str | None
    """A dotted path into the request, such as `data.strengths_mpa.3`."""
    message: str


class Problem(Output):
    type: str
    title: str
    status: int
    code: str
    """Stable, and meant for programs."""
    detail: str
    """What is wrong and what to do about it."""
    field: str | None
    """The first field at fault, if the fault lies in one."""
    errors: list[FieldError]
