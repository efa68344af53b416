"""Each specimen's own dimensions and spans."""

from collections.abc import Sequence

from fractile.core.errors import InvalidInputError
from fractile.readers.coupons import quantities
from fractile.readers.coupons import vocabulary as words
from fractile.readers.coupons.columns import (
    Column,
)
from fractile.readers.coupons.grid import Row
from fractile.readers.coupons.numbers import is_missing
from fractile.readers.coupons.survey import Survey


def add_dimensions(survey: Survey, rows: list[Row], *, needed: bool) -> None:
    """Where they are `needed` to turn a load into a stress, no doubt about them is let pass."""
    coupons = {coupon.row: coupon for coupon in survey.reading.coupons}
    for role, (column, *rivals) in _by_role(survey.offered, by_symbol=needed).items():
        is_span = role.endswith("span_mm")
        has_unit = column.heading.unit or survey.length_unit or column.has_own_units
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
        found = quantities.entries(rows, column, survey.length_unit, "length_unit", ("length",))
        mark = quantities.settle_mark(
            found, column, survey.options.decimal_mark, survey.mark_elsewhere
        )
        values = quantities.positive(found, column, mark)
        for entry, value in zip(found, values, strict=True):
            coupon = coupons[entry.row.number]
            if is_span:
                coupon.fixture = {**(coupon.fixture or {}), role: value}
            else:
                coupon.fields[role] = value
        if found:
            survey.uses[column.index] = role, found[0].unit
            survey.warn_of_strays([entry.row for entry in found], values, role, factor=2)
    for column in survey.with_role("length") if needed else ():
        if column.index not in survey.uses:
            if column.heading.name in ("d", "d0"):
                problem = "could be a diameter or a depth. Head the column with one of these."
                raise column.refusal(rows[0], problem)
            survey.reading.warn(
                "unused_dimension",
                f"The stresses take no account of {column}. If it is the specimens' thickness, "
                "width or diameter, head it so.",
            )


def _by_role(columns: Sequence[Column], *, by_symbol: bool) -> dict[str, list[Column]]:
    """With `by_symbol`, a heading such as h counts although no unit shows it to be a length."""
    symbols = dict(words.DIMENSION_SYMBOLS)
    if any(one.role == "width_mm" or one.heading.name in ("b", "w") for one in columns):
        # Beside a width these are a bar's depth. Alone, d could as well be a diameter.
        symbols |= dict.fromkeys(("d", "a", "a0"), "thickness_mm")
    found: dict[str, list[Column]] = {}
    for one in columns:
        is_symbol = one.role == "length" or (by_symbol and one.role == "unknown")
        role = symbols.get(one.heading.name) if is_symbol else one.role
        if one.sample and role in words.DIMENSIONS:
            found.setdefault(role, []).append(one)
    return found
