"""From a mesh file to a stress field: checks, units, symmetry and the warnings they call for."""

import math
import re

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.fields import tensors
from fractile.core.fields.faces import Plane
from fractile.core.fields.field import StressField
from fractile.core.fields.mesh import Block, Mesh
from fractile.core.fields.points import batches
from fractile.core.numerics import Array, Indices, Mask
from fractile.readers.fields.mesh_file import SUPPORTED, MeshFile, Values
from fractile.readers.fields.options import (
    LARGEST,
    MM_PER_UNIT,
    MPA_PER_UNIT,
    Options,
    Reading,
    bad_file,
)
from fractile.readers.fields.stress_arrays import find_stresses

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?"
_TERM = re.compile(rf"(^[-+]?|[-+])(?:({_NUMBER})\*?)?([xyz])")
_FARTHEST_MM = 1e12


def to_mesh(file: MeshFile, options: Options) -> Mesh:
    blocks, kept = _solid_or_surface(file)
    ids = kept if file.cell_ids is None else file.cell_ids[kept]
    used = np.zeros(len(file.points), bool)
    for block in blocks:
        missing = ((block.nodes < 0) | (block.nodes >= used.size)).any(axis=1)
        if missing.any():
            element = ids[block.elements[missing.argmax()]]
            raise bad_file(f"Element {element} has a node that is not in the file.")
        used[block.nodes] = True

    coordinates = np.ascontiguousarray(file.points.T, float) * MM_PER_UNIT[options.length_unit]
    _require_finite(coordinates, used, _FARTHEST_MM, "position of node", file.point_ids)
    location, components = find_stresses(file, options)
    if not set(components) <= set(tensors.COMPONENTS):
        raise InvalidInputError(
            "A mesh needs the whole tensor, since principal stresses have no directions.",
            field="component_order",
        )
    nodal = location == "point"
    stresses = np.zeros((6, used.size if nodal else kept.size))
    for name, values in components.items():
        stresses[tensors.COMPONENTS.index(name)] = values if nodal else values[kept]
    stresses *= MPA_PER_UNIT[options.stress_unit]
    if nodal:
        _require_finite(stresses, used, LARGEST, "stress at node", file.point_ids)
    else:
        _require_finite(stresses, np.ones(kept.size, bool), LARGEST, "stress in element", ids)
    file.reading.stress_location = "nodes" if nodal else "elements"
    file.reading.cell_counts = {block.type.name: len(block) for block in blocks}
    return Mesh(coordinates, blocks, stresses, nodal, ids)


def to_field(mesh: Mesh, options: Options, reading: Reading) -> StressField:
    texts = options.symmetry_planes.split(",") if options.symmetry_planes else []
    planes = [_plane(text, MM_PER_UNIT[options.length_unit]) for text in texts]
    field = StressField.of_mesh(mesh, options.symmetry_factor, planes)
    reading.symmetry_planes = [plane.name for plane in planes]
    if "volume" not in field.regions:
        _check_in_plane(mesh, field.regions["surface"].peak_mpa, reading)
        return field
    reading.free_face_count = sum(map(len, field.faces))
    if options.symmetry_factor > 1 and not planes:
        reading.warn(
            "cut_faces_counted",
            "The model is a part of the whole, but its cut faces count as surface, which "
            "overstates the risk from surface flaws. Give symmetry_planes.",
        )
    if options.symmetry_factor == 1 and planes:
        reading.warn(
            "symmetry_factor_missing",
            "Planes of symmetry were given without a symmetry_factor, so the risk is that of the "
            "modelled part alone.",
        )
    return field


def _solid_or_surface(file: MeshFile) -> tuple[list[Block], Indices]:
    """One block of each type of the highest dimension, and which of the file's cells they are."""
    ghosts = np.zeros(file.cell_count, bool)
    for array in file.arrays:
        if (array.name, array.location, array.width) == ("vtkGhostType", "cell", 1):
            flags = array.load()[:, 0]
            ghosts = flags % 2 == 1 if flags.size == ghosts.size else ghosts
    own = [block[~ghosts[block.elements]] if ghosts.any() else block for block in file.blocks]
    own = [block for block in own if len(block)]
    if not own:
        raise bad_file(f"The file has no cells with an area or a volume. Use {SUPPORTED}.")
    dimension = max(block.dimension for block in own)
    own = [block for block in own if block.dimension == dimension]
    kept = np.sort(np.concatenate([block.elements for block in own])).astype(np.intp)
    if left_out := file.cell_count - int(ghosts.sum()) - kept.size:
        file.reading.warn(
            "cells_left_out",
            f"{left_out:,} cells of fewer than {dimension} dimensions are left out. If they are "
            "brittle parts, and not markers of a boundary, assess them apart.",
        )
    blocks = []
    for kind in dict.fromkeys(block.type for block in own):
        parts = [block for block in own if block.type is kind]
        nodes = parts[0].nodes if len(parts) == 1 else np.vstack([one.nodes for one in parts])
        elements = np.searchsorted(kept, np.concatenate([one.elements for one in parts]))
        blocks.append(Block(kind, nodes, elements.astype(np.int32)))
    return blocks, kept


def _require_finite(values: Array, used: Mask, limit: float, what: str, ids: Values | None) -> None:
    """What no cell uses may hold anything, and takes the value of something that one does."""
    bad = np.zeros_like(used)
    for row in values:
        bad |= used & ~(np.abs(row) < limit)
    if bad.any():
        first = int(bad.argmax())
        raise bad_file(
            f"The {what} {first if ids is None else ids[first]} is missing, NaN, infinite or out "
            f"of range; {int(bad.sum()):,} are in all. Check that the solver converged."
        )
    values[:, ~used] = values[:, [int(used.argmax())]]


def _plane(text: str, mm_per_unit: float) -> Plane:
    left, _, right = text.lower().replace(" ", "").partition("=")
    normal = dict.fromkeys("xyz", 0.0)
    for sign, factor, axis in _TERM.findall(left):
        normal[axis] += float(sign + (factor or "1"))
    length = math.hypot(*normal.values())
    if (
        _TERM.sub("", left)
        or not 0 < length < math.inf
        or not re.fullmatch(rf"[-+]?{_NUMBER}", right)
    ):
        raise InvalidInputError(
            f"{text!r:.60} is not a plane. Write planes such as x=0 or 0.5x-0.866y=0, with commas "
            "between them.",
            field="symmetry_planes",
        )
    x, y, z = (one / length for one in normal.values())
    return Plane(text.strip(), (x, y, z), float(right) * mm_per_unit / length)


def _check_in_plane(mesh: Mesh, peak_mpa: float, reading: Reading) -> None:
    """An axisymmetric section looks like a surface, and would lose its hoop stress."""
    for block in mesh.blocks:
        for batch in batches(len(block), 8):
            part = block[batch]
            at = part.nodes if mesh.nodal else part.elements[:, None]
            whole = tensors.norm(mesh.stresses[:, at]) ** 2
            within = tensors.norm(mesh.stresses_at(part, part.type.nodes)) ** 2
            if (whole - within).max() > (0.3 * peak_mpa) ** 2 > 0:
                reading.warn(
                    "stress_out_of_plane",
                    "Much of the stress acts out of this surface, and is left out. An "
                    "axisymmetric or plane-strain section must be swept into a solid first.",
                )
                return
