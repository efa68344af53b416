"""What every geometry answers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, cast

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.notices import Notice
from fractile.core.numerics import Array, graded_rule

Flaw = Literal["surface", "volume"]
StressState = Literal["uniaxial", "biaxial"]
LoadKind = Literal["stress_mpa", "force_n", "pressure_mpa"]

MM2_PER_CM2 = 100.0
MM3_PER_CM3 = 1000.0


@dataclass(frozen=True)
class Load:
    kind: LoadKind
    value: float


@dataclass(frozen=True)
class StressProfile:
    """A quadrature of the stressed region: sizes, and principal stresses over the peak stress."""

    sizes: Array
    ratios: Array

    def through_thickness(self, thickness_mm: float) -> "StressProfile":
        """The volume beneath a surface in bending: stress falls to zero at the middle plane."""
        depth, weights = graded_rule()
        sizes = np.outer(self.sizes, weights).ravel() * (thickness_mm / 2) / 10
        ratios = self.ratios[:, None, :] * (1 - depth)[None, :, None]
        return StressProfile(sizes, ratios.reshape(-1, self.ratios.shape[1]))


class Geometry(ABC):
    """A shape with its supports. Stress is proportional to load."""

    stress_state: ClassVar[StressState | None] = None
    load_kind: ClassVar[LoadKind] = "stress_mpa"

    @abstractmethod
    def effective_size(self, m: Array, flaw: Flaw) -> Array:
        """The area (cm²) or volume (cm³) in uniform uniaxial tension that has the same risk."""

    def profile(self, flaw: Flaw) -> StressProfile | None:
        """How the stress is spread over the part, or None where that is not known."""
        return None

    def stress_per_load(self) -> float:
        """Peak stress in MPa for one unit of `load_kind`."""
        return 1.0

    def notices(self, stress_mpa: float) -> list[Notice]:
        """Reasons to doubt this geometry's formulas at the given peak stress."""
        return []

    def deflection_mm(self, stress_mpa: float) -> float | None:
        """Centre deflection at the given peak stress, where the stiffness is known."""
        return None

    def size_at(self, modulus: float, flaw: Flaw) -> float:
        # The formulas take a plain number too, and are then several times as quick.
        return float(self.effective_size(cast(Array, modulus), flaw))

    def peak_stress(self, load: Load) -> float:
        if load.kind == "stress_mpa":
            return load.value
        if load.kind != self.load_kind:
            choices = " or ".join(dict.fromkeys([self.load_kind, "stress_mpa"]))
            raise InvalidInputError(
                f"This geometry cannot turn {load.kind} into a stress. Give {choices}.",
                field=load.kind,
            )
        return load.value * self.stress_per_load()


def bending_volume(area_cm2: Array, thickness_mm: float, m: Array) -> Array:
    """Effective volume under a face in bending: Ve = Ae·h/(2(m+1))."""
    return area_cm2 * (thickness_mm / 10) / (2 * (m + 1))
