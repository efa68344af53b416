"""Whether a specimen is valid, censored or excluded."""

from collections.abc import Sequence

from fractile.readers.coupons import vocabulary as words
from fractile.readers.coupons.columns import Column
from fractile.readers.coupons.grid import Row, text_of
from fractile.readers.coupons.vocabulary import Status, plain

_PRECEDENCE: tuple[Status, ...] = ("excluded", "censored")
_ABOUT_BREAKING = frozenset(
    {"broken", "broke", "fractured", "fracture", "failed", "failure", "uncensored"}
    | {"event", "gebrochen", "bruch"}
)


def is_status_column(column: Column) -> bool:
    """Also a column under any heading that holds only status words, not all of them `valid`."""
    cells = {plain(text_of(cell)) for cell in column.sample}
    if column.role == "unknown":
        return cells <= set(words.STATUSES) and any(words.STATUSES[c] != "valid" for c in cells)
    if column.role == "flag" and column.heading.name in ("fracture", "failure", "bruch"):
        return bool(cells & (words.YES | words.NO))  # Otherwise it says how the specimen broke.
    return bool(cells) and column.role in ("status", "flag")


def status_of(row: Row, columns: Sequence[Column]) -> Status:
    stated = {_stated(row, column) for column in columns}
    return next((status for status in _PRECEDENCE if status in stated), "valid")


def casts_doubt(remark: str) -> bool:
    """Whether a free remark has a word in it that would censor or exclude as a status."""
    text = f" {plain(remark)} "
    return bool(remark) and any(
        f" {word} " in text for word, status in words.STATUSES.items() if status != "valid"
    )


def _stated(row: Row, column: Column) -> Status:
    cell = text_of(row.at(column.index))
    word = plain(cell)
    if word in words.STATUSES:
        return words.STATUSES[word]
    if column.role != "flag":
        if cell in ("", "-"):
            return "valid"
        raise column.refusal(
            row,
            "is not a known status. Write valid, censored or excluded, or name the column in "
            "ignore_columns.",
        )
    question = column.heading.name.removeprefix("is ")
    if_yes = words.STATUSES[question]
    if word in words.YES:
        return if_yes
    if if_yes != "valid" and (word in words.NO or cell in ("", "-")):
        return "valid"
    if word in words.NO:
        return "censored" if question in _ABOUT_BREAKING else "excluded"
    raise column.refusal(
        row, "is neither yes nor no. Correct it, or name the column in ignore_columns."
    )
