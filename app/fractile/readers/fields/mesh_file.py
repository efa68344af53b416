"""A mesh as any format holds it, in the file's own units."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from fractile.core.fields.cells import CELL_TYPES
from fractile.core.fields.mesh import Block
from fractile.core.fields.points import Numbers, batches
from fractile.core.numerics import Array, Indices
from fractile.readers.fields.options import Reading, bad_file, cut_short

Values = NDArray[Any]
Location = Literal["point", "cell"]

SUPPORTED = "linear and quadratic tetrahedra, wedges, hexahedra, triangles and quadrilaterals"

_VTK_TYPES = {one.vtk_number: one for one in CELL_TYPES.values()}
_VTK_GRID_TYPES = {8: ("quad", [0, 1, 3, 2]), 11: ("hexahedron", [0, 1, 3, 2, 4, 5, 7, 6])}
_VTK_POINTS_AND_LINES = (0, 1, 2, 3, 4, 21, 35, 68)


@dataclass(frozen=True)
class DataArray:
    """It is unpacked only if it is chosen."""

    name: str
    location: Location
    width: int
    load: Callable[[], Values]
    """Gives a row for each point or cell."""
    component_names: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class MeshFile:
    reading: Reading
    points: Values
    cell_count: int
    blocks: list[Block]
    """Without points and lines. Their `elements` count all of the file's cells."""
    arrays: list[DataArray]
    cell_ids: Indices | None = None
    point_ids: Indices | None = None


def numbers(text: bytes | str, place: str, count: int | None = None) -> Array:
    """Numbers that are set apart by white space."""
    try:
        # Blank text would be read as one number, −1.
        values = np.fromstring(text, sep=" ") if text and not text.isspace() else np.empty(0)
    except ValueError:
        raise bad_file(f"There is something other than numbers in {place}.") from None
    if count is not None and values.size != count:
        raise cut_short(f"{place}, which has {values.size:,} values in place of {count:,}")
    return values


def whole_numbers(values: Values, place: str) -> Numbers:
    if values.size and not (values.min() > -(2**31) and values.max() < 2**31):
        raise cut_short(f"{place}, where a number is out of range")
    whole = values.astype(np.int32, copy=False)
    if values.dtype.kind == "f" and (whole != values).any():
        raise cut_short(f"{place}, where a number is not whole")
    return whole


def gather(stream: Numbers, starts: Values, order: list[int]) -> Numbers:
    """Rows of `stream` that begin at `starts`, with their values in this order."""
    rows = np.empty((starts.size, len(order)), np.int32)
    for batch in batches(starts.size, len(order)):
        rows[batch] = stream[starts[batch, None] + np.array(order)]
    return rows


def vtk_blocks(connectivity: Numbers, starts: Values, ends: Values, types: Values) -> list[Block]:
    if (starts < 0).any() or (ends < starts).any() or (ends > connectivity.size).any():
        raise cut_short("the cells' offsets")
    blocks = []
    for number in np.unique(types).tolist():
        if number in _VTK_POINTS_AND_LINES:
            continue
        cells = np.flatnonzero(types == number).astype(np.int32)
        if number in _VTK_GRID_TYPES:
            name, order = _VTK_GRID_TYPES[number]
            kind = CELL_TYPES[name]
        elif number in _VTK_TYPES:
            kind = _VTK_TYPES[number]
            order = list(range(len(kind.nodes)))
        else:
            raise bad_file(
                f"Cell {cells[0]} is of VTK type {number}, which is not supported. Use {SUPPORTED}."
            )
        if (wrong := cells[ends[cells] - starts[cells] != len(order)]).size:
            raise bad_file(f"Cell {wrong[0]} is a {kind.name}, but has not {len(order)} nodes.")
        blocks.append(Block(kind, gather(connectivity, starts[cells], order), cells))
    return blocks
