"""Bars in bending and rods in tension."""

import math
from dataclasses import dataclass

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.geometry.base import (
    MM2_PER_CM2,
    MM3_PER_CM3,
    Flaw,
    Geometry,
    StressProfile,
    bending_volume,
)
from fractile.core.numerics import Array, graded_rule


@dataclass(frozen=True, kw_only=True)
class BendBar(Geometry):
    """A rectangular bar in four-point bending; a load span of zero makes it three-point."""

    width_mm: float
    thickness_mm: float
    support_span_mm: float
    load_span_mm: float = 0.0

    stress_state = "uniaxial"
    load_kind = "force_n"

    def __post_init__(self) -> None:
        if self.load_span_mm >= self.support_span_mm:
            raise InvalidInputError(
                f"The load span ({self.load_span_mm:g} mm) must be shorter than the support span "
                f"({self.support_span_mm:g} mm). Check whether the two are swapped.",
                field="load_span_mm",
            )

    def effective_size(self, m: Array, flaw: Flaw) -> Array:
        length = (m * self.load_span_mm + self.support_span_mm) / (m + 1)
        face = length * self.width_mm / MM2_PER_CM2
        if flaw == "volume":
            return bending_volume(face, self.thickness_mm, m)
        return face + length * self.thickness_mm / (m + 1) / MM2_PER_CM2

    def stress_per_load(self) -> float:
        arm = self.support_span_mm - self.load_span_mm
        return 3 * arm / (2 * self.width_mm * self.thickness_mm**2)

    def profile(self, flaw: Flaw) -> StressProfile:
        x, weights = graded_rule()
        lengths = np.append((self.support_span_mm - self.load_span_mm) * weights, self.load_span_mm)
        along = np.append(1 - x, 1.0)
        if flaw == "volume":
            face = StressProfile(lengths * self.width_mm / MM2_PER_CM2, along[:, None])
            return face.through_thickness(self.thickness_mm)
        # Around the section: the lower halves of both sides, then the tensile face.
        girths = np.append(self.thickness_mm * weights, self.width_mm)
        return StressProfile(
            np.outer(lengths, girths).ravel() / MM2_PER_CM2, np.outer(along, along).reshape(-1, 1)
        )


@dataclass(frozen=True, kw_only=True)
class TensionRod(Geometry):
    diameter_mm: float
    gauge_length_mm: float

    stress_state = "uniaxial"
    load_kind = "force_n"

    def effective_size(self, m: Array, flaw: Flaw) -> Array:
        if flaw == "volume":
            size = self.gauge_length_mm / self.stress_per_load() / MM3_PER_CM3
        else:
            size = math.pi * self.diameter_mm * self.gauge_length_mm / MM2_PER_CM2
        return np.full_like(m, size, dtype=float)

    def stress_per_load(self) -> float:
        return 4 / (math.pi * self.diameter_mm**2)

    def profile(self, flaw: Flaw) -> StressProfile:
        return StressProfile(self.effective_size(np.ones(1), flaw), np.ones((1, 1)))
