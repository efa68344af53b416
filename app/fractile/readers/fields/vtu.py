"""VTK's XML unstructured grids.

meshio is not used here: it unpacks without a limit, keeps the cells of only the last piece, skips
cells that it does not know, drops the components' names, and fails on quadratic wedges.
"""

import re
from functools import partial
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

import numpy as np

from fractile.core.fields.mesh import Block
from fractile.readers.fields.mesh_file import (
    DataArray,
    Location,
    MeshFile,
    Values,
    vtk_blocks,
    whole_numbers,
)
from fractile.readers.fields.options import Budget, Reading, bad_file, cut_short
from fractile.readers.fields.vtu_data import Unpacker, count_in

_MOST_TAGS = 200_000
_MOST_COMPONENTS = 1000
_APPENDED = re.compile(rb"<AppendedData([^>]{0,200})>\s*_")
_SECTIONS: dict[Location, tuple[str, str]] = {
    "point": ("PointData", "NumberOfPoints"),
    "cell": ("CellData", "NumberOfCells"),
}


class _NoDoctype(TreeBuilder):
    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise bad_file("The file has a DOCTYPE, which could refer to other files. Remove it.")


def read_vtu(data: bytes, budget: Budget) -> MeshFile:
    unpacker = _parse(data, budget)
    pieces = unpacker.root.findall("UnstructuredGrid/Piece")
    if not pieces:
        raise bad_file(
            f"This VTK file is of type {unpacker.root.get('type')!r:.40}, with no unstructured "
            "grid of its own. In ParaView, apply Merge Blocks and save one .vtu file."
        )
    budget.require_elements(sum(count_in(piece, "NumberOfCells") for piece in pieces))
    pieces = [piece for piece in pieces if count_in(piece, "NumberOfCells")]
    points, blocks, point_count, cell_count = [np.empty((0, 3), np.float32)], [], 0, 0
    for piece in pieces:
        count = count_in(piece, "NumberOfPoints")
        points.append(unpacker.read(_child(piece, "Points/DataArray"), 3 * count).reshape(-1, 3))
        for block in _cells(unpacker, piece):
            # A node beyond its own piece must not pass for one of the next.
            block.nodes[(block.nodes < 0) | (block.nodes >= count)] = -1 - point_count
            np.add(block.nodes, point_count, out=block.nodes)
            blocks.append(Block(block.type, block.nodes, block.elements + cell_count))
        point_count, cell_count = point_count + count, cell_count + count_in(piece, "NumberOfCells")
    arrays = [
        _describe(unpacker, pieces, location, array)
        for location, (section, _) in _SECTIONS.items()
        for piece in pieces[:1]
        for array in piece.findall(f"{section}/DataArray")
    ]
    return MeshFile(Reading("vtu"), np.vstack(points), cell_count, blocks, arrays)


def _parse(data: bytes, budget: Budget) -> Unpacker:
    view, appended = memoryview(data), _APPENDED.search(data)
    end = appended.start() if appended else len(data)
    if data.count(b"<", 0, end) > _MOST_TAGS:
        raise bad_file(f"The file has over {_MOST_TAGS:,} XML tags. Save it as one piece.")
    parser = XMLParser(target=_NoDoctype())
    try:
        for start in range(0, end, 2**24):
            parser.feed(view[start : min(start + 2**24, end)])
        parser.feed(b"</VTKFile>" if appended else b"")
        root = parser.close()
    except (ParseError, LookupError, ValueError) as error:
        raise cut_short(f"its XML: {error!s:.200}") from None
    if appended is None:
        return Unpacker(root, view[:0], False, budget)
    if b"</AppendedData>" not in data[-200:]:
        raise cut_short("its appended data")
    return Unpacker(root, view[appended.end() :], b"raw" in appended[1], budget)


def _child(piece: Element, path: str) -> Element:
    if (found := piece.find(path)) is None:
        raise bad_file(f"A piece of the grid has no {path}.")
    return found


def _cells(unpacker: Unpacker, piece: Element) -> list[Block]:
    def read(name: str, count: int) -> Values:
        array = _child(piece, f"Cells/DataArray[@Name='{name}']")
        return whole_numbers(unpacker.read(array, count), f"the array {name!r}")

    count = count_in(piece, "NumberOfCells")
    ends, types = read("offsets", count), read("types", count)
    connectivity = read("connectivity", max(int(ends[-1]), 0))
    return vtk_blocks(connectivity, np.insert(ends[:-1], 0, 0), ends, types)


def _describe(
    unpacker: Unpacker, pieces: list[Element], location: Location, array: Element
) -> DataArray:
    name, width = array.get("Name", ""), count_in(array, "NumberOfComponents", "1")
    names = [array.get(f"ComponentName{i}", "") for i in range(min(width, _MOST_COMPONENTS))]
    load = partial(_load, unpacker, pieces, location, name, width)
    return DataArray(name, location, width, load, names if any(names) else [])


def _load(
    unpacker: Unpacker, pieces: list[Element], location: Location, name: str, width: int
) -> Values:
    section, counted = _SECTIONS[location]
    parts = []
    for number, piece in enumerate(pieces):
        found = [
            one for one in piece.findall(f"{section}/DataArray") if one.get("Name", "") == name
        ]
        if len(found) != 1:
            raise bad_file(f"Piece {number} has {len(found)} arrays named {name!r:.60}, not one.")
        count = count_in(piece, counted)
        parts.append(unpacker.read(found[0], count * width).reshape(count, width))
    return parts[0] if len(parts) == 1 else np.vstack(parts)
