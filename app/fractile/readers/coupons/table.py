"""From a lab's table to its specimens."""

import statistics
from collections import Counter
from collections.abc import Sequence

from fractile.core.errors import InvalidInputError
from fractile.readers.coupons import quantities, statuses
from fractile.readers.coupons.account import ColumnUse, Coupon, DecimalMark, Options, Reading
from fractile.readers.coupons.body import Body
from fractile.readers.coupons.columns import (
    Column,
    candidates,
    describe_columns,
    dimension_columns,
    label_column,
    named,
    the_only,
)
from fractile.readers.coupons.curves import is_load_curve
from fractile.readers.coupons.grid import Grid, Row, bad_row, listed, shown, text_of, tidied
from fractile.readers.coupons.layout import Table, find_table
from fractile.readers.coupons.numbers import is_missing, is_number
from fractile.readers.coupons.units import Unit

_FAR_FROM_THE_MEDIAN = 5
_WEAKEST_LIKELY_MPA = 0.5


def has_results(grid: Grid, options: Options) -> bool:
    """Whether a sheet names a measurement, and is not a load curve."""
    try:
        table = find_table(tidied(grid.rows), options.column)
        columns = describe_columns(table)
        found = candidates(columns, options)
    except InvalidInputError:
        return False
    return table.is_named and not any(is_load_curve(table.body, one, columns) for one in found[:1])


def read_table(grid: Grid, options: Options) -> Reading:
    return _TableReader(grid, options).read()


class _TableReader:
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

    def read(self) -> Reading:
        reading, grouped = self.reading, self.group is not None
        for row in self.table.above:
            reading.skip(row, "above_header")
        if reading.grid.separator == ",":
            _check_widths(self.table)
        measured = self._measured_column()
        self.offered = [one for one in self.offered if one is not measured]
        label = label_column([one for one in self.offered if one is not self.group])
        body = Body(self.table, measured, label, reading)
        rows = body.specimen_rows(grouped=grouped)
        if not rows:
            raise InvalidInputError(f"There are no specimens in {measured}.", field="file")
        role, values = self._measurements(rows, measured, body)
        for row, value in zip(rows, values, strict=False):
            reading.coupons.append(Coupon(row.number, {role: value}))
        rows = rows[: len(values)]
        body.check_late_rows(rows, grouped=grouped)
        self._add_dimensions(rows, needed=role != "strength_mpa")
        self._add_texts(rows, label)
        self._add_statuses(rows)
        self._add_groups(rows)
        self._check_sizes(rows, values, role)
        for column in self.columns:
            use, unit = self.uses.get(column.index, ("unused", column.heading.unit))
            reading.columns.append(
                ColumnUse(column.index + 1, column.title[:300], use, unit.symbol if unit else None)
            )
        return reading

    def _with_role(self, role: str) -> list[Column]:
        return [one for one in self.offered if one.role == role and one.sample]

    def _measured_column(self) -> Column:
        found = candidates([one for one in self.offered if one is not self.group], self.options)
        for column in found[:3]:
            if is_load_curve(self.table.body, column, self.offered):
                raise InvalidInputError(
                    f"Rows {self.table.body[0].number} to {self.table.body[-1].number} are the "
                    f"load curve of one specimen, not a campaign: {column} changes smoothly from "
                    f"{shown(column.sample[0])}. Export the results table, which has one row for "
                    "each specimen.",
                    field="file",
                )
        return the_only(found, self.columns, self.table)

    def _measurements(self, rows: list[Row], column: Column, body: Body) -> tuple[str, list[float]]:
        unit_column = next(iter(self._with_role("unit")), None)
        if unit_column and column.heading.unit is None:
            self.uses[unit_column.index] = "unit", None
        else:
            unit_column = None
        unit = self.unit
        if column.heading.unit is None and (stated := quantities.unit_stated_in(self.table.above)):
            column = column.in_unit(stated)
        found = quantities.entries(rows, column, unit, "unit", ("stress", "force"), unit_column)
        with_units = [one for one in (column, *self.offered) if one.heading.unit]
        self.mark_elsewhere = quantities.mark_proven_by(rows, with_units)
        if self.reading.grid.separator == "," and not any(
            "," in text_of(row.at(column.index)) for row in rows
        ):
            self.mark_elsewhere = self.mark_elsewhere or "point"
        mark = quantities.settle_mark(found, column, self.options.decimal_mark, self.mark_elsewhere)
        self.reading.decimal_mark = mark
        written = [max(-1e100, min(entry.number.under(mark) or 0.0, 1e100)) for entry in found]
        found = found[: body.count_before_statistics(rows, written)]
        role = "pressure_mpa" if column.role == "pressure_mpa" else "strength_mpa"
        if found[0].unit.quantity == "force":
            role = "force_n"
        elif column.role == "force_n" and self.options.column is None:
            problem = f"is a force by its heading, but {found[0].unit.symbol} is a unit of stress."
            raise column.refusal(rows[0], f"{problem} Give the force's unit.", "unit")
        self.uses[column.index] = role, found[0].unit
        return role, self._positive(found, column, mark)

    def _positive(
        self, found: Sequence[quantities.Entry], column: Column, mark: DecimalMark | None
    ) -> list[float]:
        values = [quantities.converted(entry, mark) for entry in found]
        for entry, value in zip(found, values, strict=True):
            if value <= 0:
                raise column.refusal(entry.row, "is not above zero. Correct it, or empty the cell.")
            if not 1e-30 <= value <= 1e30:
                raise column.refusal(entry.row, "is beyond the range of any test. Correct it.")
        return values

    def _add_dimensions(self, rows: list[Row], *, needed: bool) -> None:
        """Where they are `needed` to turn a load into a stress, no doubt about them is let pass."""
        coupons = {coupon.row: coupon for coupon in self.reading.coupons}
        for role, (column, *rivals) in dimension_columns(self.offered).items():
            is_span = role.endswith("span_mm")
            has_unit = column.heading.unit or self.length_unit or column.has_own_units
            if not needed and (rivals or is_span or not has_unit):
                continue
            if rivals:
                raise InvalidInputError(
                    f"Both {column} and {rivals[0]} could be the {role}. Name all but one in "
                    "ignore_columns.",
                    field="ignore_columns",
                )
            for row in rows if needed else ():
                if is_missing(row.at(column.index)):
                    raise column.refusal(row, "is no dimension, and the stress depends on it.")
            found = quantities.entries(rows, column, self.length_unit, "length_unit", ("length",))
            mark = quantities.settle_mark(
                found, column, self.options.decimal_mark, self.mark_elsewhere
            )
            values = self._positive(found, column, mark)
            for entry, value in zip(found, values, strict=True):
                coupon = coupons[entry.row.number]
                if is_span:
                    coupon.fixture = {**(coupon.fixture or {}), role: value}
                else:
                    coupon.fields[role] = value
            if found:
                self.uses[column.index] = role, found[0].unit
                self._warn_of_strays([entry.row for entry in found], values, role, factor=2)
        for column in self._with_role("length") if needed else ():
            if column.index not in self.uses:
                if column.heading.name in ("d", "d0"):
                    problem = "could be a diameter or a depth. Head the column with one of these."
                    raise column.refusal(rows[0], problem)
                self.reading.warn(
                    "unused_dimension",
                    f"The stresses take no account of {column}. If it is the specimens' thickness, "
                    "width or diameter, head it so.",
                )

    def _add_texts(self, rows: list[Row], label: Column | None) -> None:
        origins = self._with_role("origin")
        if origins[1:]:
            self.reading.warn(
                "several_origin_columns",
                f"Origins were read from {origins[0]} and not from {origins[1]}. Name one in "
                "ignore_columns to choose.",
            )
        reason = next(iter(self._with_role("reason")), None)
        for role, column in (
            ("label", label),
            ("origin", next(iter(origins), None)),
            ("reason", reason),
        ):
            if column is not None:
                self.uses[column.index] = role, None
                for row, coupon in zip(rows, self.reading.coupons, strict=True):
                    cell = row.at(column.index)
                    if cell != "" and (role == "label" or not is_missing(cell)):
                        coupon.fields[role] = text_of(cell)

    def _add_statuses(self, rows: list[Row]) -> None:
        columns = [one for one in self.offered if statuses.is_status_column(one)]
        self.uses |= {column.index: ("status", None) for column in columns}
        remarks, doubtful = self._with_role("remark"), []
        for row, coupon in (
            zip(rows, self.reading.coupons, strict=True) if columns or remarks else ()
        ):
            status = statuses.status_of(row, columns)
            remark = " ".join(text_of(row.at(column.index)) for column in remarks).strip()
            if status != "valid":
                coupon.fields["status"] = status
            if status == "excluded":
                coupon.fields.setdefault("reason", remark or "Marked so in the imported file.")
            elif status == "valid" and statuses.casts_doubt(remark):
                doubtful.append(row)
        self.reading.warn_of_rows(
            "doubtful_remark",
            doubtful,
            "read as valid, although the remark suggests otherwise. Use a status column to censor "
            "or exclude.",
        )

    def _add_groups(self, rows: list[Row]) -> None:
        if self.group is None:
            for column in self._with_role("grouping"):
                names = {text_of(row.at(column.index)) for row in rows} - {""}
                if 1 < len(names) <= len(rows) / 2:
                    self.reading.warn(
                        "several_groups",
                        f"{column} holds {listed(map(shown, sorted(names)), 5)}, which were read "
                        "as one campaign. Give it as group_by to keep them apart.",
                    )
            return
        self.uses[self.group.index] = "group", None
        spellings: dict[str, str] = {}
        for row, coupon in zip(rows, self.reading.coupons, strict=True):
            name = text_of(row.at(self.group.index))
            if not name:
                raise self.group.refusal(row, "names no group. Fill it in on every row.")
            if (first := spellings.setdefault("".join(name.casefold().split()), name)) != name:
                problem = f"differs from {shown(first)} only in case or spaces. Spell them alike."
                raise self.group.refusal(row, problem)
            coupon.group = name

    def _check_sizes(self, rows: list[Row], values: list[float], role: str) -> None:
        self._warn_of_strays(rows, values, role, _FAR_FROM_THE_MEDIAN)
        median = statistics.median(values)
        likely = _WEAKEST_LIKELY_MPA <= median <= quantities.CEILINGS["stress"]
        if role == "strength_mpa" and not likely:
            message = f"The median strength is {median:g} MPa, which is unlikely. Check the unit."
            self.reading.warn("unlikely_strength", message)

    def _warn_of_strays(self, rows: list[Row], values: list[float], role: str, factor: int) -> None:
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


def _check_widths(table: Table) -> None:
    """An unquoted comma inside a number splits it, and moves the rest of the row to the right."""
    data = [row for row in table.body if any(map(is_number, row.cells))]
    if table.header is None or not data:
        return
    usual = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    width = len(table.header.cells)
    for row in data:
        spills = row.at(width) != "" or len(row.cells) > max(usual, width)
        if spills and any(map(is_number, row.cells[1 : width + 1])):
            raise bad_row(
                row,
                f"{shown(','.join(map(text_of, row.cells)))} has more cells than the header. If a "
                "comma belongs to a number, put the number in quotes or separate by semicolons.",
            )
