"""What a caller may say about a file, and what the reader reports back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from fractile.core.notices import Notice
from fractile.readers.coupons.grid import Grid, Row, listed

DecimalMark = Literal["point", "comma"]
SkipReason = Literal["empty", "above_header", "header", "note", "summary", "no_value"]

_KEPT_LENGTH = 200


@dataclass(frozen=True)
class Options:
    unit: str | None = None
    length_unit: str | None = None
    column: str | None = None
    ignore_columns: Sequence[str] = ()
    group_by: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: DecimalMark | None = None


@dataclass(frozen=True)
class ColumnUse:
    number: int
    name: str
    role: str
    unit: str | None


@dataclass(frozen=True, slots=True)
class Skipped:
    row: int
    reason: SkipReason
    text: str


@dataclass(slots=True)
class Coupon:
    row: int
    fields: dict[str, Any]
    """Named as a specimen's fields are, in MPa, N and mm."""
    group: str | None = None
    fixture: dict[str, float] | None = None
    """The spans that the row states, named as a geometry's fields are."""


@dataclass
class Reading:
    grid: Grid
    encoding: str | None = None
    decimal_mark: DecimalMark | None = None
    header_row: int | None = None
    columns: list[ColumnUse] = field(default_factory=list)
    coupons: list[Coupon] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    """The campaign's details, which only an exported campaign carries."""
    skipped: list[Skipped] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def skip(self, row: Row, reason: SkipReason) -> None:
        self.skipped.append(Skipped(row.number, reason, row.text[:_KEPT_LENGTH]))

    def warn(self, code: str, message: str) -> None:
        self.notices.append(Notice(code, message))

    def warn_of_rows(self, code: str, rows: Sequence[Row], message: str) -> None:
        if rows:
            numbers = listed((str(row.number) for row in rows), 10)
            self.warn(code, f"Row{'s' * (len(rows) > 1)} {numbers}: {message}")
