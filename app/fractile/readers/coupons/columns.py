"""Choosing which column holds what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from fractile.core.errors import InvalidInputError
from fractile.readers.coupons.account import Options
from fractile.readers.coupons.grid import Cell, Row, bad_row, listed, shown, text_of
from fractile.readers.coupons.headings import MEASUREMENTS, Heading, read_heading
from fractile.readers.coupons.layout import Table
from fractile.readers.coupons.numbers import is_meant_as_number, is_number, parse
from fractile.readers.coupons.units import Unit, find_unit
from fractile.readers.coupons.vocabulary import plain

_SAMPLE_ROWS = 200


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    title: str
    heading: Heading
    sample: list[Cell]
    """The first cells that are filled."""

    @property
    def role(self) -> str:
        return self.heading.role

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.sample))

    @property
    def is_counter(self) -> bool:
        values = [number.roughly for cell in self.sample if (number := parse(cell))]
        steps = [after - before == 1 for before, after in pairwise(values)]
        return len(steps) > 1 and values[0] in (0, 1) and sum(steps) >= 0.6 * len(steps)

    def __str__(self) -> str:
        return f"{shown(self.title)} (column {self.index + 1})" if self.title else self.place

    @property
    def place(self) -> str:
        return f"column {self.index + 1}"

    @property
    def has_own_units(self) -> bool:
        return any(number.unit for cell in self.sample if (number := parse(cell)))

    def in_unit(self, unit: Unit) -> "Column":
        return replace(self, heading=replace(self.heading, unit=unit))

    def refusal(self, row: Row, problem: str, field: str = "file") -> InvalidInputError:
        return bad_row(row, f"{shown(row.at(self.index))} in {self} {problem}", field)


def describe_columns(table: Table) -> list[Column]:
    header, units = table.header or Row(0, []), table.units or Row(0, [])
    samples: dict[int, list[Cell]] = {i: [] for i, cell in enumerate(header.cells) if cell != ""}
    for row in table.body:
        for index, cell in enumerate(row.cells):
            if cell != "" and len(sample := samples.setdefault(index, [])) < _SAMPLE_ROWS:
                sample.append(cell)
    columns = []
    for index, sample in sorted(samples.items()):
        title = text_of(header.at(index))
        heading = read_heading(title, text_of(units.at(index)))
        first = parse(sample[0]) if sample else None
        if heading.unit is None and first and first.unit and heading.role != "label":
            heading = replace(heading, role=read_heading(title, first.unit.symbol).role)
        columns.append(Column(index, title, heading, sample))
    return columns


def named(columns: Sequence[Column], name: str, field: str) -> Column:
    """By its heading, with or without the unit, or else by its number."""
    key = plain(name)
    for found in (
        [one for one in columns if one.title == name.strip()],
        [one for one in columns if key and plain(one.title) == key],
        [one for one in columns if key and one.heading.name == key],
        [one for one in columns if str(one.index + 1) == name.strip()],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            raise InvalidInputError(
                f"{shown(name)} could be {listed(map(str, found))}. Give the column's number.",
                field=field,
            )
    raise InvalidInputError(
        f"There is no column {shown(name)}. The columns are {listed(map(str, columns))}.",
        field=field,
    )


def candidates(columns: Sequence[Column], options: Options) -> list[Column]:
    """The columns that could hold the measurement. Strength comes before force and pressure."""
    if options.column is not None:
        return [named(columns, options.column, "column")]
    unit = find_unit(options.unit or "")
    roles = ("force_n", *MEASUREMENTS) if unit and unit.quantity == "force" else MEASUREMENTS
    for role in roles:
        found = [one for one in columns if one.role == role and _holds_values(one)]
        if found:
            return found + _continuation(columns, found[-1])
    return [
        one for one in columns if one.role == "unknown" and one.has_numbers and not one.is_counter
    ]


def the_only(found: Sequence[Column], columns: Sequence[Column], table: Table) -> Column:
    if len(found) == 1:
        return found[0]
    where = f"Row {(table.header or table.body[0]).number}: "
    if found:
        choices = listed(f"{one} starting with {shown(one.sample[0])}" for one in found)
        problem = f"more than one column could hold the strengths: {choices}."
    else:
        problem = f"no column is a strength or a breaking force: {listed(map(str, columns))}."
    raise InvalidInputError(
        f"{where}{problem} Give the right one's name or number as column.", field="column"
    )


def label_column(columns: Sequence[Column]) -> Column | None:
    """Of several, the one that tells specimens apart best, and is more than a count."""
    found = [one for one in columns if one.role == "label" and one.sample]
    if not found and columns and columns[0].index == 0 and not columns[0].title:
        first = columns[0]
        found = [first] if first.is_counter or not all(map(is_number, first.sample)) else []
    return max(found, key=lambda one: (len(set(one.sample)) > 1, not one.is_counter), default=None)


def _holds_values(column: Column) -> bool:
    damaged = column.heading.unit is not None and any(map(is_meant_as_number, column.sample))
    return damaged or column.has_numbers


def _continuation(columns: Sequence[Column], last: Column) -> list[Column]:
    """An untitled column of numbers next to the measurement may hold more of them."""
    return [
        one
        for one in columns
        if one.index == last.index + 1
        and (one.title, one.role) == ("", "unknown")
        and sum(map(is_number, one.sample)) > len(last.sample) / 3
    ]
