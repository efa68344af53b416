"""CalculiX results, as text or binary."""

from dataclasses import dataclass

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.fields.cells import CELL_TYPES
from fractile.core.fields.mesh import Block
from fractile.core.fields.points import Numbers
from fractile.core.numerics import Array
from fractile.readers.fields.frd_records import FrdFile, Result, scan
from fractile.readers.fields.mesh_file import SUPPORTED, DataArray, MeshFile, Values, gather
from fractile.readers.fields.options import Budget, Options, Reading, bad_file, listed

# In quadratic bricks and wedges the upright edges come before the top ones.
_TYPES = {
    1: ("hexahedron", list(range(8))),
    2: ("wedge", list(range(6))),
    3: ("tetra", list(range(4))),
    4: ("hexahedron20", [*range(12), *range(16, 20), *range(12, 16)]),
    5: ("wedge15", [*range(9), *range(12, 15), *range(9, 12)]),
    6: ("tetra10", list(range(10))),
    7: ("triangle", list(range(3))),
    8: ("triangle6", list(range(6))),
    9: ("quad", list(range(4))),
    10: ("quad8", list(range(8))),
}
_NODE_COUNTS = {number: len(order) for number, (_, order) in _TYPES.items()} | {11: 2, 12: 3}


@dataclass(frozen=True)
class _NodeIndex:
    ids: Numbers
    order: Values

    def of(self, ids: Values) -> Numbers:
        """Where each node is in the list of nodes, or −1."""
        places = self.order[np.searchsorted(self.ids, ids, sorter=self.order) % self.ids.size]
        return np.where(self.ids[places] == ids, places, -1).astype(np.int32)


def read_frd(data: bytes, options: Options, budget: Budget) -> MeshFile:
    file = scan(data, budget, _NODE_COUNTS)
    node_ids, points = file.nodes.rows()
    index = _NodeIndex(node_ids, np.argsort(node_ids))
    reading = Reading("frd")
    result = _choose(file.results, options, reading)

    def load() -> Array:
        ids, values = result.table.rows()
        found = np.full((node_ids.size, values.shape[1]), np.nan)
        places = index.of(ids)
        found[places[places >= 0]] = values[places >= 0]
        return found

    array = DataArray(result.name, "point", len(result.components), load, result.components)
    ids = file.stream[file.starts].astype(np.intp)
    blocks = _blocks(file, index)
    return MeshFile(reading, points, ids.size, blocks, [array], ids, node_ids.astype(np.intp))


def _blocks(file: FrdFile, index: _NodeIndex) -> list[Block]:
    """In the stream each element has its number, type, group and material, then its nodes."""
    types, blocks = file.stream[file.starts + 1], []
    lengths = np.diff(file.starts, append=file.stream.size) - 4
    for number in np.unique(types).tolist():
        cells = np.flatnonzero(types == number).astype(np.int32)
        if (wrong := cells[lengths[cells] != _NODE_COUNTS.get(number, -9)]).size:
            raise bad_file(
                f"Element {file.stream[file.starts[wrong[0]]]} is of type {number} with "
                f"{lengths[wrong[0]]} nodes, which is not supported. Use {SUPPORTED}."
            )
        if number in _TYPES:
            name, order = _TYPES[number]
            nodes = index.of(gather(file.stream, file.starts[cells] + 4, order))
            blocks.append(Block(CELL_TYPES[name], nodes, cells))
    return blocks


def _choose(results: list[Result], options: Options, reading: Reading) -> Result:
    name = (options.stress_array or "STRESS").removeprefix("point:").upper()
    found = [one for one in results if one.name == name]
    if not found:
        raise InvalidInputError(
            f"The file has no {name:.60} result, only "
            f"{listed(sorted({one.name for one in results}))}. Ask CalculiX for S under *EL FILE.",
            field="stress_array" if options.stress_array else "file",
        )
    reading.step_count = len(found)
    choices = listed([f"step {one.step.step} increment {one.step.increment}" for one in found])
    step = options.step or found[-1].step.step
    of_step = [one for one in found if one.step.step == step]
    chosen = [one for one in of_step if options.increment in (None, one.step.increment)]
    if not chosen:
        raise InvalidInputError(
            f"The file has no such stresses. The choices are {choices}.",
            field="increment" if of_step else "step",
        )
    reading.step = chosen[-1].step
    if len(chosen) > 1 or (options.step is None and len(of_step) < len(found)):
        reading.warn(
            "last_step_used",
            f"The stresses are those of step {step}, increment {reading.step.increment}, which "
            f"need not be the highest. The file has {choices}.",
        )
    if chosen[-1].is_mode:
        reading.warn(
            "mode_shape",
            "The stresses belong to a mode of vibration or buckling, whose size is arbitrary. "
            "Only the load factor and the places of the risk have a meaning.",
        )
    return chosen[-1]
