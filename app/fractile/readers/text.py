"""From the bytes of a text file to its text."""

import codecs
import re
from dataclasses import dataclass

from fractile.core.errors import InvalidInputError

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = ("cp1252", "cp850", "mac-roman", "cp1251", "cp932", "gb18030", "cp949", "cp950")
_CHARACTER_SET = re.compile(r"utf-(8|16|32)|ascii|cp\d|iso\d|mac-|koi8|gb|big5|shift_jis|euc_")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5\xce][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
# Western text has a few accents among plain letters. Other scripts, read as Western, have runs.
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}")
_BINARY = re.compile(r"[\x01-\x08\x0e-\x19]")
_SAMPLE = 2**16


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    assumed: bool = False
    """Nothing in the file confirms the code page, so letters outside ASCII may be wrong."""


def decode(
    data: bytes, encoding: str | None = None, *, familiar: re.Pattern[str] | None = None
) -> Decoded:
    """Decode by the byte-order mark, else by `encoding`, else by the content.

    `familiar` matches words outside ASCII that such files often hold. A code page that spells one
    of them is taken as the file's own.
    """
    evident, mark_length = evident_encoding(data)
    if encoding is not None and not mark_length:
        return _strictly(data, _character_set(encoding))
    if evident:
        return _strictly(data[mark_length:], evident)
    if len(_BINARY.findall(data[:_SAMPLE].decode("latin-1"))) > max(2, len(data[:_SAMPLE]) / 100):
        raise InvalidInputError("This is not a text file. Save it as CSV or xlsx.", field="file")
    try:
        return Decoded(data.decode("utf-8"), "utf-8")
    except UnicodeDecodeError as error:
        position = error.start
    for name in _CODE_PAGES if familiar else ():
        spelt = familiar and familiar.search(data[:_SAMPLE].decode(name, "replace"))
        if spelt and not _UTF8_LETTER.search(spelt[0].encode(name, "replace")):
            return _strictly(data, name)
    if foreign := _NOT_WESTERN.search(data):
        raise _undecodable(data, foreign.start(), "utf-8")
    if _UTF8_LETTER.search(data):
        raise _undecodable(data, position, "utf-8")
    return Decoded(data.decode("cp1252"), "cp1252", assumed=True)


def evident_encoding(start: bytes) -> tuple[str | None, int]:
    """The encoding that a byte-order mark or the zeros of UTF-16 show, and the mark's length."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name, len(mark)
    return _unmarked_utf16(start[:_SAMPLE]), 0


def _character_set(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        name = ""
    if not _CHARACTER_SET.match(name):
        raise InvalidInputError(
            f"{encoding!r} is not a known encoding. Give one such as utf-8, cp1252 or shift_jis.",
            field="encoding",
        )
    return name


def _unmarked_utf16(sample: bytes) -> str | None:
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _strictly(data: bytes, encoding: str) -> Decoded:
    try:
        return Decoded(data.decode(encoding), encoding)
    except UnicodeError as error:
        raise _undecodable(data, getattr(error, "start", 0), encoding) from None


def _undecodable(data: bytes, position: int, encoding: str) -> InvalidInputError:
    before = data[:position]
    line = (before.count(b"\n") or before.count(b"\r")) + 1
    return InvalidInputError(
        f"Row {line} has the bytes {data[position : position + 4].hex(' ')}, which are not "
        f"{encoding} text. Save the file as UTF-8, or give its encoding, such as cp1250, cp1251, "
        "shift_jis or gbk.",
        field="encoding",
    )
