"""A stress field that is ready for any strength, criterion and time under load."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.fields.faces import Plane, free_faces, without_planes
from fractile.core.fields.integration import Region, integrate
from fractile.core.fields.mesh import Block, Mesh
from fractile.core.fields.points import DIMENSION, StressPoints, batches
from fractile.core.geometry import Flaw
from fractile.core.numerics import Array, Indices

PREPARED_MODULUS = 50.0
"""A mesh is integrated once for moduli up to this, and afresh for a higher one."""


@dataclass(frozen=True, eq=False)
class Elements:
    """What an answer says about an element besides its risk."""

    ids: Indices
    peaks_mpa: Array
    centres_mm: Array | None = None
    """As (3, elements)."""

    def __getitem__(self, which: Indices | slice) -> "Elements":
        centres = None if self.centres_mm is None else self.centres_mm[:, which]
        return Elements(self.ids[which], self.peaks_mpa[which], centres)


@dataclass(frozen=True, eq=False)
class StressField:
    elements: Elements
    regions: dict[Flaw, Region]
    mesh: Mesh | None = None
    faces: Sequence[Block] = ()
    """The free faces of a solid mesh."""

    @classmethod
    def of_rows(
        cls,
        flaw: Flaw,
        sizes: Array,
        principal: Array,
        ids: Indices | None = None,
        centres_mm: Array | None = None,
    ) -> Self:
        """Uniformly stressed elements, from their descending principal stresses."""
        assert len(principal) == DIMENSION[flaw]
        points = StressPoints.in_tension(np.arange(sizes.size, dtype=np.int32), sizes, principal)
        peaks = principal[0].copy()
        elements = Elements(np.arange(sizes.size) if ids is None else ids, peaks, centres_mm)
        return cls(elements, {flaw: Region(points, float(sizes.sum()), float(peaks.max()))})

    @classmethod
    def of_mesh(cls, mesh: Mesh, symmetry_factor: float = 1, planes: Sequence[Plane] = ()) -> Self:
        solid = mesh.blocks[0].dimension == 3
        if planes and not solid:
            raise InvalidInputError(
                "A mesh of surfaces has no cut faces to leave out. Give symmetry_factor alone.",
                field="symmetry_planes",
            )
        # The faces come first, so that their search and the cells' points never share the memory.
        faces = without_planes(mesh, free_faces(mesh), planes) if solid else []
        region, cell_peaks = integrate(mesh, mesh.blocks, PREPARED_MODULUS, symmetry_factor)
        regions: dict[Flaw, Region] = {"volume" if solid else "surface": region}
        if faces:
            regions["surface"] = integrate(mesh, faces, PREPARED_MODULUS, symmetry_factor)[0]
        peaks, centres = np.empty(mesh.ids.size), np.empty((3, mesh.ids.size))
        peaks[np.concatenate([block.elements for block in mesh.blocks])] = cell_peaks
        for block in mesh.blocks:
            for batch in batches(len(block), 8):
                centres[:, block.elements[batch]] = mesh.centres(block[batch])
        return cls(Elements(mesh.ids, peaks, centres), regions, mesh, faces)
