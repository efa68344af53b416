"""A mesh with its stresses, and their values anywhere inside its cells."""

from dataclasses import dataclass

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.fields import tensors
from fractile.core.fields.cells import WEDGE, CellType, gauss_points
from fractile.core.fields.points import Numbers, batches
from fractile.core.numerics import Array, Indices, Mask


@dataclass(frozen=True, eq=False)
class Block:
    """Cells, or faces of cells, of one type."""

    type: CellType
    nodes: Numbers
    elements: Numbers
    """The index of the element that each is, or belongs to."""

    def __len__(self) -> int:
        return self.elements.size

    def __getitem__(self, which: slice | Indices | Mask) -> "Block":
        return Block(self.type, self.nodes[which], self.elements[which])

    @property
    def dimension(self) -> int:
        return self.type.shape.dimension

    def principal(self, stresses: Array) -> Array:
        if self.dimension == 2:
            return tensors.plane_principal_stresses(stresses)
        return tensors.principal_stresses(stresses)


@dataclass(frozen=True, eq=False)
class Mesh:
    coordinates: Array
    """In mm, as (3, nodes)."""
    blocks: list[Block]
    stresses: Array
    """In MPa, as (6, nodes) or (6, elements)."""
    nodal: bool
    ids: Indices
    """What the file calls each element."""

    def stresses_at(self, block: Block, at: Array) -> Array:
        """Tensors as (6, cells, points). On a face, the part that lies in the face."""
        if self.nodal:
            found = _apply(self.stresses, block, block.type.values(at))
        else:
            found = self.stresses[:, block.elements, None].repeat(len(at), axis=2)
        if block.dimension == 3:
            return found
        # A collapsed corner has no normal of its own, so look from just inside.
        inside = at + 1e-9 * (block.type.nodes.mean(axis=0) - at)
        normals = _cross(*self._tangents(block, inside))
        return tensors.projected(found, normals / np.maximum(_length(normals), 1e-300))

    def jacobians(self, block: Block, at: Array) -> Array:
        """Size per unit of reference size, as (cells, points). Negative in an inverted solid."""
        first, second, *third = self._tangents(block, at)
        normals = _cross(first, second)
        return np.asarray((normals * third[0]).sum(axis=0)) if third else _length(normals)

    def centres(self, block: Block) -> Array:
        middle = block.type.values(block.type.nodes.mean(axis=0, keepdims=True))
        return _apply(self.coordinates, block, middle)[..., 0]

    def sizes(self, block: Block) -> Array:
        """The volume or area of each cell. An inverted cell is refused."""
        at, weights = gauss_points(block.type.shape, 3 if block.type.quadratic else 2)
        sizes, least, most = np.empty((3, len(block)))
        for batch in batches(len(block), len(at)):
            found = self.jacobians(block[batch], at)
            sizes[batch], least[batch], most[batch] = found @ weights, found.min(1), found.max(1)
        # Writers disagree on which way round a wedge goes, so the file's majority decides.
        if block.type.shape is WEDGE and (sizes < 0).mean() > 0.5:
            sizes, least = -sizes, -most
        if block.dimension == 3 and (bad := np.flatnonzero(least <= 0)).size:
            x, y, z = self.centres(block[bad[:1]])[:, 0]
            raise InvalidInputError(
                f"Element {self.ids[block.elements[bad[0]]]} ({block.type.name}, near {x:.6g}, "
                f"{y:.6g}, {z:.6g} mm) is inverted or flat; {bad.size:,} of {len(block):,} are. "
                "Repair the mesh, or check the order of its nodes.",
                field="file",
            )
        return np.asarray(sizes)

    def _tangents(self, block: Block, at: Array) -> list[Array]:
        places = self.coordinates.take(block.nodes, axis=1)
        places -= places[..., :1].copy()
        return [places @ slope for slope in block.type.slopes(at)]


def _apply(values: Array, block: Block, functions: Array) -> Array:
    return values.take(block.nodes, axis=1) @ functions


def _cross(a: Array, b: Array) -> Array:
    return np.array([a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1))])


def _length(vectors: Array) -> Array:
    return np.asarray(np.sqrt((vectors**2).sum(axis=0)))
