"""Text whose columns are set apart by spaces."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from fractile.readers.coupons.grid import MOST_COLUMNS, Cell, Row, bad_row, is_rule, shown
from fractile.readers.coupons.headings import MEASUREMENTS, is_unit_cell, read_heading
from fractile.readers.coupons.numbers import is_meant_as_number, is_number
from fractile.readers.coupons.summaries import summary_word
from fractile.readers.coupons.units import find_unit

_WORD = re.compile(r'"[^"]*"(?!\S)|[^ \t]+')
_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
_STATEMENT = re.compile(r"\s=\s|:\s")
_WIDEST = 20 * MOST_COLUMNS

Span = tuple[int, int]


class Piece(NamedTuple):
    start: int
    end: int
    text: str


def words(line: str) -> list[Piece]:
    """A line's words, each with the unit that follows it."""
    found: list[Piece] = []
    for word in _WORD.finditer(line):
        if found and word.start() == found[-1].end + 1 and _is_unit_of(found[-1].text, word[0]):
            start = found.pop().start
            found.append(Piece(start, word.end(), line[start : word.end()]))
        else:
            found.append(Piece(word.start(), word.end(), word[0].strip('"')))
    return found


def is_data(line: str) -> bool:
    pieces = words(line)
    return (
        len(pieces) > 1
        and any(is_number(piece.text) for piece in pieces)
        and not _STATEMENT.search(line)
    )


def split(lines: list[Row]) -> Iterator[Row]:
    """Rows of one cell each, split into columns. Lines above the header stay whole."""
    texts = [row.text.expandtabs() for row in lines]
    for row, text in zip(lines, texts, strict=True):
        if len(text) > _WIDEST:
            raise bad_row(row, "the line is too long for aligned text. Save the table as CSV.")
    flags = [is_data(text) and not _is_summary(text) for text in texts]
    runs = [list(run) for data, run in groupby(range(len(texts)), flags.__getitem__) if data]
    if not runs:
        yield from lines
        return
    run = max(runs, key=len)
    counts = Counter(len(words(texts[index])) for index in run)
    top = _top(texts, flags, run[0], counts.most_common(1)[0][0])
    header = "" if flags[top] else texts[top]
    spans = _spans([texts[index] for index in run], header)
    cut, count = _way_to_cut([texts[index] for index in run], header, set(counts))

    yield from lines[:top]
    for row, text, data in zip(lines[top:], texts[top:], flags[top:], strict=True):
        ways = [cut(text)] if data else [_phrases(text), words(text)]
        whole = count or (0 if data or text != header else len(spans))
        pieces = next((way for way in ways if len(way) == whole), None)
        if is_rule(text.strip()):
            yield row
        elif pieces is not None:
            yield Row(row.number, [piece.text for piece in pieces])
        elif len(spans) > 1 and count in (0, len(spans)) and (data or not _is_prose(text, spans)):
            yield Row(row.number, _by_position(text, spans))
        elif data or text == header:
            raise bad_row(
                row,
                f"{shown(text.strip())} does not line up with the other rows, so its columns are "
                "unclear. Save the table with commas, semicolons or tabs.",
            )
        else:
            yield row


def _way_to_cut(
    lines: list[str], header: str, counts: set[int]
) -> tuple[Callable[[str], list[Piece]], int]:
    """At each space or only at wider gaps, and into how many cells. 0 if neither way suits."""
    wide = len(_phrases(header))
    by_words = len(counts) == 1 and (not header or counts <= {len(words(header)), wide})
    if wide > 1 and all(len(_phrases(line)) == wide for line in lines):
        parts = [piece.text.split() for piece in _phrases(lines[0])]
        if not (by_words and any(sum(map(is_number, part)) > 1 for part in parts)):
            return _phrases, wide
    return words, min(counts) if by_words else 0


def _is_unit_of(before: str, word: str) -> bool:
    if word[0].isdigit() or (is_unit_cell(before) and not before.isalpha()):
        return False
    if word[0] in "([" or word == "/" or before.endswith((" in", " /")):
        return not is_number(before)
    unit = find_unit(word)
    return unit is not None and len(word) > 1 and word.casefold() != "bar" and not find_unit(before)


def _phrases(line: str) -> list[Piece]:
    return [Piece(found.start(), found.end(), found[0]) for found in _PHRASE.finditer(line)]


def _is_summary(line: str) -> bool:
    opening = re.split(r"\s+[-+]?\d", line.strip(), maxsplit=1)[0]
    return summary_word(opening) is not None and (len(opening) > 1 or opening.islower())


def _is_prose(line: str, spans: list[Span]) -> bool:
    return any(
        sum(piece.start < end and start < piece.end for start, end in spans) > 1
        and not read_heading(piece.text).unit
        for piece in _phrases(line)
    )


def _top(texts: list[str], flags: list[bool], first: int, count: int) -> int:
    """The index of the header, or of the first data line if there is none."""

    def is_like_data(index: int) -> bool:
        return index >= 0 and flags[index] and len(words(texts[index])) == count

    for index in range(first - 1, -1, -1):
        names = [piece.text for piece in words(texts[index])]
        if is_like_data(index) or is_rule(texts[index].strip()) or all(map(is_unit_cell, names)):
            continue
        if any(read_heading(name).role in MEASUREMENTS for name in names):
            return index
        if not any(map(is_meant_as_number, names)) and not is_like_data(index - 1):
            return index
    return 0


def _spans(lines: list[str], header: str) -> list[Span]:
    """The stretches between the gutters that run down all the lines."""
    ink = bytearray(max(map(len, lines)))
    for line in lines:
        for start, end, _ in words(line):
            ink[start:end] = b"\x01" * (end - start)
    spans = [found.span() for found in re.finditer(b"\x01+", ink)]
    joined = [found.span() for found in re.finditer(b"\x01+(?:\0\x01+)*", ink)]
    return joined if 1 < len(joined) == len(_phrases(header)) else spans


def _by_position(line: str, spans: list[Span]) -> list[Cell]:
    cells: list[list[str]] = [[] for _ in spans]
    pieces = words(line)
    if not any(is_number(piece.text) for piece in pieces) and len(_phrases(line)) > 1:
        pieces = _phrases(line)
    for start, end, text in pieces:
        overlaps = [min(end, right) - max(start, left) for left, right in spans]
        cells[overlaps.index(max(overlaps))].append(text)
    # Two spaces, so that two numbers which meet in a cell are never read as one with thousands.
    return [("  " if all(map(is_number, parts)) else " ").join(parts) for parts in cells]
