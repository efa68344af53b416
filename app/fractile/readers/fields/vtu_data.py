"""Unpacking the arrays of a VTK XML file. No array gets more memory than its count calls for."""

import base64
import binascii
import lzma
import zlib
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from fractile.readers.fields.mesh_file import Values, numbers
from fractile.readers.fields.options import Budget, bad_file, cut_short

_TYPES = {
    **{
        f"{name}{bits}": f"{name[0].lower()}{bits // 8}"
        for name in ("Int", "UInt")
        for bits in (8, 16, 32, 64)
    },
    "Float32": "f4",
    "Float64": "f8",
}
_ZLIB, _LZMA = "vtkZLibDataCompressor", "vtkLZMADataCompressor"
_LZMA_MEMORY = 2**27


class _Source:
    """Raw or base64 bytes, taken from the front."""

    def __init__(self, data: memoryview, *, encoded: bool) -> None:
        self._data, self._encoded, self._spare = data, encoded, b""

    def take(self, count: int) -> bytes | memoryview:
        if not self._encoded:
            taken, self._data = self._data[:count], self._data[count:]
            if len(taken) < count:
                raise EOFError
            return taken
        # Some writers pad the header apart from the data, so decode no further than is needed.
        length = 4 * -(-max(count - len(self._spare), 0) // 3)
        decoded = self._spare + base64.b64decode(self._data[:length])
        self._data, self._spare = self._data[length:], decoded[count:]
        if len(decoded) < count:
            raise EOFError
        return decoded[:count]


@dataclass(frozen=True)
class Unpacker:
    root: Element
    appended: memoryview
    appended_raw: bool
    budget: Budget

    def read(self, array: Element, count: int) -> Values:
        place = f"the array {array.get('Name', 'of points')!r:.60}"
        dtype = self._dtype(array.get("type", ""), place)
        self.budget.spend(count * max(dtype.itemsize, 4), place)
        text = "".join([array.text or "", *(child.tail or "" for child in array)])
        if array.get("format", "ascii") == "ascii":
            return numbers(text, place, count)
        try:
            if array.get("format") == "appended":
                offset = count_in(array, "offset")
                source = _Source(self.appended[offset:], encoded=not self.appended_raw)
            else:
                packed = text.encode().translate(None, b" \t\r\n")
                source = _Source(memoryview(packed), encoded=True)
            return np.frombuffer(self._unpack(source, count * dtype.itemsize), dtype)
        except (EOFError, binascii.Error, zlib.error, lzma.LZMAError):
            raise cut_short(f"{place}, which should hold {count:,} values") from None

    def _dtype(self, name: str, place: str) -> np.dtype[np.generic]:
        if name not in _TYPES:
            raise bad_file(f"The type {name!r:.40} of {place} is not one of VTK's number types.")
        return np.dtype((">" if self.root.get("byte_order") == "BigEndian" else "<") + _TYPES[name])

    def _header(self, source: _Source, count: int) -> list[int]:
        dtype = self._dtype(self.root.get("header_type", "UInt32"), "the headers")
        if dtype.kind != "u":
            raise bad_file("The header_type must be UInt32 or UInt64.")
        return list(map(int, np.frombuffer(source.take(count * dtype.itemsize), dtype).tolist()))

    def _unpack(self, source: _Source, size: int) -> bytes | bytearray | memoryview:
        compressor = self.root.get("compressor")
        if not compressor:
            if self._header(source, 1) != [size]:
                raise EOFError
            return source.take(size)
        if compressor not in (_ZLIB, _LZMA):
            raise bad_file(f"{compressor:.60} is not supported. Save with ZLib, LZMA or none.")
        block_count, block_size, last_size = self._header(source, 3)
        declared = block_count and (block_count - 1) * block_size + (last_size or block_size)
        self.budget.spend(max(declared - size, 0), "its compressed blocks")
        if declared != size or block_count > size // 64 + 16:
            raise EOFError
        whole = bytearray()
        for packed_size in self._header(source, block_count):
            wanted = min(block_size, size - len(whole))
            engine = (
                zlib.decompressobj()
                if compressor == _ZLIB
                else lzma.LZMADecompressor(memlimit=_LZMA_MEMORY)
            )
            block = engine.decompress(source.take(packed_size), wanted + 1)
            if len(block) != wanted or not engine.eof:
                raise EOFError
            whole += block
        if len(whole) != size:
            raise EOFError
        return whole


def count_in(element: Element, attribute: str, default: str = "") -> int:
    text = (element.get(attribute) or default).strip()
    if not (text.isascii() and text.isdecimal() and len(text) < 19):
        raise bad_file(f"The {attribute} of a {element.tag:.40} is {text!r:.40}, not a count.")
    return int(text)
