"""A file as rows of cells, before any meaning is given to them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from fractile.core.errors import FractileError, InvalidInputError

Cell = str | float
Format = Literal["text", "xlsx", "xlsb", "xls", "ods"]

MOST_COLUMNS = 1000
_CELL_BYTES = 32
_SHOWN_LENGTH = 60
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00\x1a\u200b\u200e\u200f\ufeff]")
_RULE = re.compile(r"(?=.*[-=_*~─━═]{3})[-=_*~+|:─━═ ]+|```\w*")


class FileTooLargeError(FractileError):
    code = "too_large"


@dataclass(frozen=True)
class Limits:
    specimens: int
    unpacked_bytes: int

    @property
    def rows(self) -> int:
        """Leaves room for titles, summaries and an empty row after each specimen."""
        return 2 * self.specimens + 10_000

    @property
    def cells(self) -> int:
        return self.unpacked_bytes // _CELL_BYTES


@dataclass(slots=True)
class Row:
    number: int
    """As an editor or a spreadsheet shows it, from 1."""
    cells: list[Cell]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def text(self) -> str:
        return " | ".join(map(text_of, self.filled))

    @property
    def is_rule(self) -> bool:
        return all(isinstance(cell, str) and is_rule(cell) for cell in self.filled)


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    """Without the empty ones."""
    format: Format = "text"
    separator: str | None = None
    sheet: str | None = None


def is_rule(text: str) -> bool:
    return _RULE.fullmatch(text) is not None


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def shown(cell: Cell) -> str:
    """A cell, quoted and cut to fit into a message."""
    text = text_of(cell)
    return repr(text if len(text) <= _SHOWN_LENGTH else f"{text[:_SHOWN_LENGTH]}…")


def listed(names: Iterable[str], most: int = 20) -> str:
    found = list(names)
    return ", ".join(found[:most]) + (f" and {len(found) - most} more" if found[most:] else "")


def tidied(rows: list[Row]) -> list[Row]:
    """The rows without padding and invisible marks, and with accents in one spelling."""
    cleaned = (Row(row.number, [_tidy(cell) for cell in row.cells]) for row in rows)
    return [row for row in cleaned if row.filled]


def _tidy(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).strip()


def bounded(rows: Iterable[Row], limits: Limits) -> list[Row]:
    """The rows that hold anything. Stops at the first one beyond the limits."""
    kept = []
    cells = 0
    for row in rows:
        if not row.filled:
            continue
        cells += len(row.cells)
        if row.number > limits.rows:
            raise FileTooLargeError(
                f"The file goes on to row {row.number:,}, and the limit is {limits.specimens:,} "
                "specimens. Send one row for each specimen and no load curves, split the file, or "
                "raise FRACTILE_MAX_SPECIMENS.",
                field="file",
            )
        if cells > limits.cells or any(cell != "" for cell in row.cells[MOST_COLUMNS:]):
            raise too_many_cells(limits)
        del row.cells[MOST_COLUMNS:]
        kept.append(row)
    return kept


def too_many_cells(limits: Limits) -> FileTooLargeError:
    return FileTooLargeError(
        f"The table is over the limit of {MOST_COLUMNS:,} columns, {limits.cells:,} cells or "
        f"{limits.unpacked_bytes:,} bytes unpacked. Delete stray cells far from the data, or copy "
        "the table into a new file.",
        field="file",
    )


def bad_row(row: Row, problem: str, field: str = "file") -> InvalidInputError:
    return InvalidInputError(f"Row {row.number}: {problem}", field=field)
