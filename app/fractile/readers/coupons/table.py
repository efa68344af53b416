"""From a lab's table to its specimens."""

import statistics
from collections import Counter

from fractile.core.errors import InvalidInputError
from fractile.readers.coupons import quantities
from fractile.readers.coupons.account import ColumnUse, Coupon, Options, Reading
from fractile.readers.coupons.body import Body
from fractile.readers.coupons.columns import (
    Column,
    candidates,
    describe_columns,
    label_column,
    the_only,
)
from fractile.readers.coupons.curves import is_load_curve
from fractile.readers.coupons.descriptions import add_groups, add_statuses, add_texts
from fractile.readers.coupons.dimensions import add_dimensions
from fractile.readers.coupons.grid import Grid, Row, bad_row, shown, text_of, tidied
from fractile.readers.coupons.layout import Table, find_table
from fractile.readers.coupons.numbers import is_number
from fractile.readers.coupons.survey import Survey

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
    survey = Survey(grid, options)
    reading, grouped = survey.reading, survey.group is not None
    for row in survey.table.above:
        reading.skip(row, "above_header")
    if survey.table.units is not None:
        reading.skip(survey.table.units, "header")
    if reading.grid.separator == ",":
        _check_widths(survey.table)
    measured = _measured_column(survey)
    survey.offered = [one for one in survey.offered if one is not measured]
    label = label_column([one for one in survey.offered if one is not survey.group])
    body = Body(survey.table, measured, label, reading)
    rows = body.specimen_rows(grouped=grouped)
    if not rows:
        raise InvalidInputError(f"There are no specimens in {measured}.", field="file")
    role, values = _measurements(survey, rows, measured, body)
    for row, value in zip(rows, values, strict=False):
        reading.coupons.append(Coupon(row.number, {role: value}))
    rows = rows[: len(values)]
    body.check_late_rows(rows, grouped=grouped)
    add_dimensions(survey, rows, needed=role != "strength_mpa")
    add_texts(survey, rows, label)
    add_statuses(survey, rows)
    add_groups(survey, rows)
    _check_sizes(survey, rows, values, role)
    for column in survey.columns:
        use, unit = survey.uses.get(column.index, ("unused", column.heading.unit))
        reading.columns.append(
            ColumnUse(column.index + 1, column.title[:300], use, unit.symbol if unit else None)
        )
    return reading


def _measured_column(survey: Survey) -> Column:
    found = candidates([one for one in survey.offered if one is not survey.group], survey.options)
    for column in found[:3]:
        if is_load_curve(survey.table.body, column, survey.offered):
            raise InvalidInputError(
                f"Rows {survey.table.body[0].number} to {survey.table.body[-1].number} are the "
                f"load curve of one specimen, not a campaign: {column} changes smoothly from "
                f"{shown(column.sample[0])}. Export the results table, which has one row for "
                "each specimen.",
                field="file",
            )
    return the_only(found, survey.columns, survey.table)


def _measurements(
    survey: Survey, rows: list[Row], column: Column, body: Body
) -> tuple[str, list[float]]:
    unit_column = next(iter(survey.with_role("unit")), None)
    if unit_column and column.heading.unit is None:
        survey.uses[unit_column.index] = "unit", None
    else:
        unit_column = None
    unit = survey.unit
    if column.heading.unit is None and (stated := quantities.unit_stated_in(survey.table.above)):
        column = column.in_unit(stated)
    found = quantities.entries(rows, column, unit, "unit", ("stress", "force"), unit_column)
    with_units = [one for one in (column, *survey.offered) if one.heading.unit]
    survey.mark_elsewhere = quantities.mark_proven_by(rows, with_units)
    if survey.reading.grid.separator == "," and not any(
        "," in text_of(row.at(column.index)) for row in rows
    ):
        survey.mark_elsewhere = survey.mark_elsewhere or "point"
    mark = quantities.settle_mark(found, column, survey.options.decimal_mark, survey.mark_elsewhere)
    survey.reading.decimal_mark = mark
    written = [max(-1e100, min(entry.number.under(mark) or 0.0, 1e100)) for entry in found]
    found = found[: body.count_before_statistics(rows, written)]
    if survey.group is None:
        body.check_stated_mean(written[: len(found)], mark)
    role = "pressure_mpa" if column.role == "pressure_mpa" else "strength_mpa"
    if found[0].unit.quantity == "force":
        role = "force_n"
    elif column.role == "force_n" and survey.options.column is None:
        problem = f"is a force by its heading, but {found[0].unit.symbol} is a unit of stress."
        raise column.refusal(rows[0], f"{problem} Give the force's unit.", "unit")
    survey.uses[column.index] = role, found[0].unit
    return role, quantities.positive(found, column, mark)


def _check_sizes(survey: Survey, rows: list[Row], values: list[float], role: str) -> None:
    survey.warn_of_strays(rows, values, role, _FAR_FROM_THE_MEDIAN)
    median = statistics.median(values)
    likely = _WEAKEST_LIKELY_MPA <= median <= quantities.CEILINGS["stress"]
    if role == "strength_mpa" and not likely:
        message = f"The median strength is {median:g} MPa, which is unlikely. Check the unit."
        survey.reading.warn("unlikely_strength", message)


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
