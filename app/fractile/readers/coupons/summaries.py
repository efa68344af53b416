"""Telling rows of statistics from rows of specimens."""

import math
import re
import statistics
from collections.abc import Sequence
from typing import Literal

from fractile.readers.coupons import vocabulary as words
from fractile.readers.coupons.grid import Cell
from fractile.readers.coupons.numbers import last_digit
from fractile.readers.coupons.vocabulary import plain


def summary_word(cell: Cell) -> Literal["word", "symbol"] | None:
    """A `symbol`, such as s or max, may just as well be a specimen's label."""
    if not isinstance(cell, str) or not cell or len(cell) > 100:
        return None
    text = plain(cell)
    if words.SUMMARY.search(text):
        return "word"
    stated = words.STATED_SUMMARY.fullmatch(cell)
    if stated and words.SUMMARY_SYMBOL.fullmatch(plain(stated[1])):
        return "word"
    return "symbol" if words.SUMMARY_SYMBOL.fullmatch(text) else None


def label_shape(label: str) -> str:
    """What the labels of one series have in common."""
    if re.search(r"\d", label):
        return "numbered"
    return "word" if len(label) > 1 else "letter" if label else "none"


def statistics_met(values: Sequence[float], tail: Sequence[float]) -> list[set[str]]:
    """For each value of `tail`, the statistics of `values` that it equals to its last digit."""
    count, mean = len(values), statistics.fmean(values)
    squares = math.fsum((value - mean) ** 2 for value in values)
    deviations = [math.sqrt(squares / (count - 1)), math.sqrt(squares / count)]
    known = {
        "mean": [mean],
        "deviation": deviations,
        "sum": [mean * count],
        "other": [
            *(min(values), max(values), max(values) - min(values), statistics.median(values)),
            *(count, deviations[0] ** 2, deviations[0] / math.sqrt(count)),
            *(scale * one / mean for one in deviations for scale in (1, 100) if mean),
        ],
    }
    # The statistics may have been taken before the values were rounded.
    slack = min(map(last_digit, values[:50])) / 2 / math.sqrt(count) + 1e-12 * abs(mean)
    return [
        {
            name
            for name, candidates in known.items()
            if any(abs(value - one) <= last_digit(value) / 2 + slack for one in candidates)
        }
        for value in tail
    ]
