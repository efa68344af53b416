"""Reasons to refuse a request. Each names its cause, and the field at fault where there is one."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar


class FractileError(Exception):
    """A refusal with a stable code. The message says what is wrong and what to do about it."""

    code: ClassVar[str]
    faults_the_request: ClassVar[bool] = True

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class InvalidInputError(FractileError, ValueError):
    code = "invalid_input"


class NotIdentifiableError(FractileError):
    """The data are well formed, but no finite parameters describe them."""

    code = "not_identifiable"


@contextmanager
def within(field: str) -> Iterator[None]:
    """Place any refusal raised inside the block under `field`."""
    try:
        yield
    except FractileError as error:
        if error.faults_the_request:
            error.field = f"{field}.{error.field}" if error.field else field
        raise
