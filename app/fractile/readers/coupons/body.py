"""Sorting the rows under the header into specimens and everything else."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from fractile.readers.coupons import vocabulary as words
from fractile.readers.coupons.account import DecimalMark, Reading, SkipReason
from fractile.readers.coupons.columns import Column
from fractile.readers.coupons.grid import Row, bad_row, shown, text_of
from fractile.readers.coupons.headings import MEASUREMENTS, is_unit_cell, read_heading
from fractile.readers.coupons.layout import Table
from fractile.readers.coupons.numbers import (
    is_meant_as_number,
    is_missing,
    is_number,
    last_digit,
    parse,
)
from fractile.readers.coupons.summaries import label_shape, statistics_met, summary_word
from fractile.readers.coupons.vocabulary import plain

_LONGEST_SUMMARY = 10
_FEWEST_SUMMARISED = 3
_COMMENT = re.compile(r"#+(\s|$)|//|%\s")


class Body:
    def __init__(self, table: Table, measured: Column, label: Column | None, reading: Reading):
        self.table, self.measured, self.label, self.reading = table, measured, label, reading
        self._first_summary: int | None = None
        self._summaries: list[Row] = []

    def specimen_rows(self, *, grouped: bool) -> list[Row]:
        """The rows that hold a measurement. Each other row is recorded, or refused."""
        rows = self.table.body
        summaries = self._named_summaries()
        valued = [row for row in rows if row.number not in summaries and self._has_value(row)]
        last = valued[-1].number if valued else 0
        kept: list[Row] = []
        others: dict[SkipReason, list[Row]] = {"no_value": [], "note": [], "header": []}
        previous, interrupted = 0, False
        for row in rows:
            reason: SkipReason
            if row.number in summaries:
                reason = "summary"
                self._summaries.append(row)
                if kept and self._first_summary is None:
                    self._first_summary = row.number
            elif self._has_value(row):
                kept.append(row)
                previous, interrupted = row.number, False
                continue
            else:
                reason = self._why_no_value(row, below=row.number > last, after=previous)
                if reason == "header" and row.number < last and not grouped and interrupted:
                    raise _second_table(row)
                if reason == "no_value" or (
                    reason in others and kept and row.number < last and not row.is_rule
                ):
                    others[reason].append(row)
            self.reading.skip(row, reason)
            interrupted |= reason in ("summary", "note") and bool(kept) and not row.is_rule
        self._check_comments(kept)
        self.reading.warn_of_rows(
            "missing_values",
            others["no_value"],
            f"no value in {self.measured}, so left out. Losing weak specimens flatters a fit.",
        )
        if not grouped:
            self.reading.warn_of_rows(
                "several_sections",
                sorted(others["note"] + others["header"], key=lambda row: row.number),
                "text divides the table. The specimens on both sides were read as one campaign.",
            )
        return kept

    def count_before_statistics(self, rows: list[Row], values: list[float]) -> int:
        """How many rows are specimens, if the last are statistics that no known word names."""
        first = max(_FEWEST_SUMMARISED, len(rows) - _LONGEST_SUMMARY)
        for start in range(first, len(rows)):
            met = statistics_met(values[:start], values[start:])
            apart = self._stands_apart(rows, values, start)
            paired = "mean" in met[0] and any("deviation" in one for one in met[1:])
            leading = set().union(*met) & {"mean", "deviation", "sum"}
            follows = rows[start - 1].number < (self._first_summary or 0) < rows[start].number
            if all(met) and (follows or paired or (apart and leading)):
                for row in rows[start:]:
                    self.reading.skip(row, "summary")
                self.reading.warn_of_rows(
                    "unnamed_summary",
                    rows[start:],
                    "left out, as the values equal statistics of the rows above, such as the mean.",
                )
                return start
            if "mean" in met[0] and (apart or paired):
                raise self.measured.refusal(
                    rows[start],
                    "is the mean of the rows above it, and the rows below are unclear. Delete the "
                    "rows that are not specimens, and any empty row above this one.",
                )
            if "mean" in met[0] and start == len(rows) - 1 and self.label is None:
                self.reading.warn_of_rows(
                    "possible_summary",
                    rows[start:],
                    "read as a specimen, but equal to the mean. If it is the mean, delete it.",
                )
        return len(rows)

    def check_late_rows(self, rows: list[Row], *, grouped: bool) -> None:
        """Specimens below a summary must look like those above it."""
        early = [row for row in rows if row.number < (self._first_summary or rows[-1].number)]
        shapes = {label_shape(self._name(row)) for row in early}
        late = rows[len(early) :]
        if self._first_summary is None:
            if len(early) >= _FEWEST_SUMMARISED and shapes == {"numbered"}:
                odd = [row for row in late if label_shape(self._name(row)) != "numbered"]
                message = "read as a specimen, but not labelled like one. Delete it if it is none."
                self.reading.warn_of_rows("possible_summary", odd, message)
            return
        for row in late:
            shape = label_shape(self._name(row))
            if shape not in shapes or (shape != "numbered" and not grouped):
                raise bad_row(
                    row,
                    f"{shown(row.text)} follows the summary in row {self._first_summary}, and "
                    "could be a specimen or a statistic. Delete it, or move it above the summary.",
                )
        if not grouped:
            message = "more specimens follow a summary. All were read as one campaign."
            self.reading.warn_of_rows("several_sections", late[:1], message)

    def check_stated_mean(self, values: list[float], mark: DecimalMark | None) -> None:
        """The file's own mean is a checksum on which rows were taken for specimens."""
        rows = [row for row in self._summaries if words.MEAN.fullmatch(plain(self._name(row)))]
        number = parse(rows[0].at(self.measured.index)) if len(rows) == 1 else None
        stated = number.under(mark or number.proven_mark) if number else None
        if stated and len(values) > 1 and "mean" not in statistics_met(values, [stated])[0]:
            self.reading.warn_of_rows(
                "mean_disagrees",
                rows,
                f"skipped as the mean, but {stated:g} is not the mean of the {len(values):,} "
                "specimens that were read. Check which rows belong to the campaign.",
            )

    def _has_value(self, row: Row) -> bool:
        return is_number(row.at(self.measured.index))

    def _name(self, row: Row) -> str:
        """The row's label or, failing that, the first text to the left of its value."""
        if self.label is not None and row.at(self.label.index) != "":
            return text_of(row.at(self.label.index))
        before = row.cells[: self.measured.index]
        return next((text_of(cell) for cell in before if cell != "" and not is_number(cell)), "")

    def _named_summaries(self) -> set[int]:
        rows = self.table.body
        names = [self._name(row) or text_of(row.at(self.measured.index)) for row in rows]
        kinds = [summary_word(name) for name in names]
        # "Mean" may stand in the first column, left of the labels.
        for index, row in enumerate(rows):
            opening = row.filled[0]
            if kinds[index] is None and row.at(0) == opening and opening != names[index]:
                is_labelled = label_shape(self._name(row)) == "numbered"
                kinds[index] = None if is_labelled else summary_word(opening)
        usual = {
            label_shape(name)
            for row, name, kind in zip(rows, names, kinds, strict=True)
            if kind is None and self._has_value(row)
        }
        uses, sections = Counter(names), max(1, kinds.count("word"))
        found: set[int] = set()
        after_summary = False
        for row, name, kind in zip(rows, names, kinds, strict=True):
            is_odd = bool(usual) and label_shape(name) not in usual
            is_rare = kind == "symbol" and uses[name] <= sections
            after_summary = kind == "word" or (is_rare and (after_summary or is_odd))
            if after_summary:
                found.add(row.number)
        return found

    def _why_no_value(self, row: Row, *, below: bool, after: int) -> SkipReason:
        cell, alone = row.at(self.measured.index), len(row.filled) == 1
        repeats = [one.cells for one in (self.table.header, self.table.units) if one]
        if row.cells in repeats or (below and cell in (self.measured.title or None, *self._units)):
            return "header"
        if row.is_rule or (_COMMENT.match(row.text) and not row.text.startswith("#" * 3)):
            return "note"
        if is_missing(cell):
            is_text = alone and cell == "" and not is_number(row.filled[0])
            is_label = not below or (row.number == after + 1 and len(row.text.split()) < 3)
            return "note" if is_text and not (is_label and self._is_numbered(row)) else "no_value"
        text = text_of(cell)
        parts = text.split()
        is_sentence = (len(parts) > 2 or ": " in text) and not any(map(is_number, parts))
        is_detached = row.number > after + 1 and not is_meant_as_number(cell) and " " in text
        if below and after and alone and not text[0].isdigit() and (is_sentence or is_detached):
            return "note"
        if after and not any(map(is_number, [*row.cells, *parts])) and not is_meant_as_number(cell):
            roles = [read_heading(text_of(one)).role for one in row.filled]
            if is_unit_cell(text) or any(role in MEASUREMENTS for role in roles):
                raise _second_table(row)
        raise self.measured.refusal(
            row, "is not a number. Correct it, or empty the cell to leave the specimen out."
        )

    @property
    def _units(self) -> list[str]:
        units = self.table.units
        return [text_of(units.at(self.measured.index))] if units else []

    def _is_numbered(self, row: Row) -> bool:
        return self.label is not None and label_shape(self._name(row)) == "numbered"

    def _stands_apart(self, rows: list[Row], values: Sequence[float], start: int) -> bool:
        row, before = rows[start], rows[max(0, start - 50) : start]
        steps = {later.number - earlier.number for earlier, later in pairwise(before)}
        shape = label_shape(self._name(row))
        digits = min(map(last_digit, values[max(0, start - 50) : start]))
        return (
            row.number - before[-1].number > max(steps)
            or (shape != "numbered" and shape not in {label_shape(self._name(r)) for r in before})
            or any(summary_word(cell) == "word" for cell in row.cells)
            or last_digit(values[start]) < digits / 50
        )

    def _check_comments(self, rows: list[Row]) -> None:
        marked = [row for row in rows if text_of(row.filled[0]).startswith(("#", "//"))]
        if marked and len(marked) < len(rows):
            raise bad_row(
                marked[0],
                f"{shown(marked[0].text)} could be a specimen or a comment. Delete the row or its "
                "comment mark.",
            )


def _second_table(row: Row) -> Exception:
    return bad_row(
        row,
        f"a second table starts with {shown(row.text)}. Send each table as its own file, or make "
        "them one table with a column to give as group_by. Leave out any load curves.",
    )
