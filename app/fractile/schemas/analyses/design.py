"""The designer's questions: how likely to break, how much stress, how thick."""

from typing import Annotated, Literal

from pydantic import Field

from fractile.schemas.analyses.common import EffectiveSizeResult, Estimate, UncertaintyOptions
from fractile.schemas.analyses.time import CrackGrowthEffect, ServiceOptions
from fractile.schemas.base import Output, Probability
from fractile.schemas.geometry import Geometry, Load, PartOutline
from fractile.schemas.strength import Strength


class PartRequest(UncertaintyOptions):
    strength: Strength
    part: Geometry | None = None
    """Left out, the part is one more coupon."""


class DesignResult(EffectiveSizeResult):
    crack_growth: CrackGrowthEffect | None
    """Present when the answer is for a service time."""


class PopulationRisk(EffectiveSizeResult):
    failure_probability: float
    """From this flaw population alone, by the best fit."""


class SurvivalRequest(ServiceOptions, PartRequest):
    load: Load


class SurvivalResult(DesignResult):
    max_stress_mpa: float
    """At the given load, which is the mean of a cycle."""
    centre_deflection_mm: float | None
    """For a disk whose Young's modulus is known."""
    survival_probability: float
    """By the best fit."""
    failure_probability: Estimate
    populations: list[PopulationRisk]


class AllowableStressRequest(ServiceOptions, PartRequest):
    failure_probability: Probability


class AllowableStressResult(DesignResult):
    stress_mpa: Estimate
    """The peak stress."""
    pressure_mpa: Estimate | None
    """The matching load, for a part that takes a pressure."""
    force_n: Estimate | None
    """The matching load, for a part that takes a force."""


class ThicknessRequest(ServiceOptions, UncertaintyOptions):
    strength: Strength
    part: PartOutline
    load: Load
    """A pressure or a force."""
    failure_probability: Probability


class ThicknessResult(DesignResult):
    thickness_mm: Estimate
    max_stress_mpa: float | None
    """At the best-fit thickness, as is the effective size."""
    predictive_max_stress_mpa: float | None
    """At the predictive thickness."""


class SampleSizeRequest(PartRequest):
    failure_probability: Probability
    within_fraction: Annotated[float, Field(strict=True, gt=0, lt=1)] = 0.1
    """How far below the best fit the allowable stress may lie."""
    value: Literal["predictive", "low"] = "predictive"
    """Which allowable stress has to come that close."""


class SampleSizeResult(Output):
    specimen_count: int
    """Tested so far."""
    required_specimen_count: int | None
    """Null if 100,000 breaks would not do."""
    additional_specimen_count: int | None
    stress_mpa: Estimate
    """The allowable stress today."""
    projected_stress_mpa: Estimate | None
    """The allowable stress by then, if the new coupons confirm the best fit."""
