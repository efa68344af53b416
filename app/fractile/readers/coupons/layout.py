"""Finding the table among a file's titles and metadata."""

from dataclasses import dataclass
from itertools import groupby

from fractile.core.errors import InvalidInputError
from fractile.readers.coupons import vocabulary as words
from fractile.readers.coupons.grid import Row, bad_row, shown, text_of
from fractile.readers.coupons.headings import MEASUREMENTS, is_units_row, read_heading
from fractile.readers.coupons.numbers import is_meant_as_number, is_missing, is_number
from fractile.readers.coupons.summaries import summary_word
from fractile.readers.coupons.vocabulary import plain

_MOST_BLOCKS = 500
_HEADER_REACH = 12


@dataclass(frozen=True)
class Table:
    above: list[Row]
    header: Row | None
    units: Row | None
    body: list[Row]
    is_named: bool
    """Whether the header names a measurement, or the column that the caller asked for."""


def find_table(rows: list[Row], wanted: str | None) -> Table:
    """The table starts at the first header with a measurement, and runs to the end of the file."""
    numeric = [any(map(is_number, row.cells)) for row in rows]
    blocks = [list(run) for data, run in groupby(range(len(rows)), numeric.__getitem__) if data]
    if not blocks:
        raise _no_numbers(rows)
    previous = -1
    for block in blocks[:_MOST_BLOCKS]:
        lines = range(block[0] - 1, max(previous, block[0] - _HEADER_REACH), -1)
        header = _named_header(rows, lines, [rows[index] for index in block], wanted)
        if header is not None:
            return _table(rows, header, is_named=True)
        previous = block[-1]

    # A mistyped cell cuts a block in two, so the table starts at the first block of its shape.
    shape = _shape(rows[max(blocks, key=len)[0]])
    start = next(block[0] for block in blocks if _shape(rows[block[0]]) == shape)
    top = start
    while top > 0 and not numeric[top - 1]:
        top -= 1
        row = rows[top]
        if not (row.is_rule or is_units_row(row) or _is_damaged_data(row)):
            if len(row.filled) >= len(shape):
                return _table(rows, top, is_named=False)
            top += 1
            break
    if is_units_row(rows[top]):
        return _table(rows, top, is_named=False)
    return Table(rows[:top], None, None, rows[top:], is_named=False)


def _named_header(
    rows: list[Row], lines: range, block: list[Row], wanted: str | None
) -> int | None:
    data = [row for row in block if not summary_word(row.filled[0])] or block[3:]
    widest = 0
    for index in lines:
        row = rows[index]
        if row.is_rule or (is_units_row(row) and index != lines[-1]):
            continue
        below = rows[index + 1] if is_units_row(rows[index + 1]) else Row(0, [])
        names = [text_of(cell) for cell in row.cells]
        headings = [read_heading(name, text_of(below.at(i))) for i, name in enumerate(names)]
        for column, heading in enumerate(headings):
            asked = wanted and plain(wanted) in (plain(names[column]), heading.name)
            is_result = names[column] and (asked or heading.role in MEASUREMENTS)
            is_header = is_result and len(row.filled) >= widest
            if is_header and any(is_number(one.at(column)) for one in data):
                return index
        if not _is_damaged_data(row):
            if any(words.ANY_VALUE.fullmatch(heading.name) for heading in headings):
                return None
            widest = max(widest, len(row.filled))
    return None


def _is_damaged_data(row: Row) -> bool:
    sentence = len(row.filled) == 1 and len(row.text.split()) > 2
    return not sentence and any(is_meant_as_number(c) or is_missing(c) for c in row.filled)


def _shape(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row.cells) if is_number(cell)]


def _table(rows: list[Row], header: int, *, is_named: bool) -> Table:
    body = rows[header + 1 :]
    place = next((index for index, row in enumerate(body) if not row.is_rule), 0)
    units = body.pop(place) if body and is_units_row(body[place]) else None
    return Table(rows[:header], rows[header], units, body, is_named)


def _no_numbers(rows: list[Row]) -> InvalidInputError:
    if not rows:
        return InvalidInputError("The file is empty. Export the table again.", field="file")
    suspect = next((row for row in rows[1:] if _is_damaged_data(row)), rows[-1])
    return bad_row(
        suspect,
        f"{shown(suspect.text)} holds no number, and nor does any other row. The file needs one "
        "row for each specimen, with its strength or its breaking force.",
    )
