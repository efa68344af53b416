"""A table, its columns, and the use that has been found for each so far."""

import statistics

from fractile.readers.coupons import quantities
from fractile.readers.coupons.account import DecimalMark, Options, Reading
from fractile.readers.coupons.columns import (
    Column,
    describe_columns,
    named,
)
from fractile.readers.coupons.grid import Grid, Row, text_of, tidied
from fractile.readers.coupons.layout import find_table
from fractile.readers.coupons.units import Unit


class Survey:
    def __init__(self, grid: Grid, options: Options) -> None:
        self.options = options
        self.unit = quantities.given_unit(options.unit, "unit", "stress", "force")
        self.length_unit = quantities.given_unit(options.length_unit, "length_unit", "length")
        self.table = find_table(tidied(grid.rows), options.column)
        self.reading = Reading(
            grid, header_row=self.table.header.number if self.table.header else None
        )
        self.columns = describe_columns(self.table)
        ignored = [named(self.columns, name, "ignore_columns") for name in options.ignore_columns]
        self.group = named(self.columns, options.group_by, "group_by") if options.group_by else None
        self.offered = [one for one in self.columns if one not in ignored]
        self.uses: dict[int, tuple[str, Unit | None]] = {}
        self.mark_elsewhere: DecimalMark | None = None

    def with_role(self, role: str) -> list[Column]:
        return [one for one in self.offered if one.role == role and one.sample]

    def warn_of_strays(self, rows: list[Row], values: list[float], role: str, factor: int) -> None:
        groups: dict[str, list[float]] = {}
        names = [text_of(row.at(self.group.index)) if self.group else "" for row in rows]
        for name, value in zip(names, values, strict=True):
            groups.setdefault(name, []).append(value)
        medians = {name: statistics.median(found) for name, found in groups.items()}
        strays = [
            row
            for row, name, value in zip(rows, names, values, strict=True)
            if not 1 / factor < value / medians[name] < factor
        ]
        self.reading.warn_of_rows(
            "stray_value",
            strays,
            f"{role} is a factor of {factor} or more from the median. Check for a slipped decimal "
            "mark or another unit.",
        )
