"""Choosing between strengths: finishes, coatings, lots and materials."""

from typing import Literal

from pydantic import Field

from fractile.core.geometry import Flaw
from fractile.schemas.analyses.common import (
    AnalysisWarning,
    EffectiveSizeResult,
    Estimate,
    RatioTest,
    UncertaintyOptions,
)
from fractile.schemas.base import Identifier, Name, Output, Probability, Temperature
from fractile.schemas.geometry import Geometry
from fractile.schemas.records import Provenance
from fractile.schemas.strength import Strength


class CompareRequest(UncertaintyOptions):
    baseline: Strength
    candidates: list[Strength] = Field(min_length=1, max_length=20)
    part: Geometry | None = None
    """Left out, the part is one more of the baseline's coupons."""
    failure_probability: Probability


class ComparedStrength(Output):
    modulus: float | None
    """Null unless the strength is one two-parameter law."""
    characteristic_strength_mpa: float
    """Of the part, as are the other strengths."""
    mean_strength_mpa: float
    allowable_stress_mpa: Estimate


class Crossover(Output):
    """Where the best-fit laws of the candidate and the baseline cross."""

    failure_probability: float
    stress_mpa: float
    candidate_safer_below: bool


class Significance(Output):
    same_law: RatioTest
    same_modulus: RatioTest


class ComparedCandidate(ComparedStrength):
    mean_strength_ratio: float
    """Candidate over baseline, by the best fit."""
    allowable_stress_ratio: float | None
    predictive_allowable_stress_ratio: float | None
    crossover: Crossover | None
    significance: Significance | None
    """Where both strengths come with their specimens."""


class CompareResult(Output):
    baseline: ComparedStrength
    candidates: list[ComparedCandidate]


RankingValue = Literal["best_fit", "predictive", "low", "high", "mean_strength"]


class RankingRequest(UncertaintyOptions):
    part: Geometry
    failure_probability: Probability
    sort_by: RankingValue = "best_fit"
    """One of the allowable stress's four values, or the mean. Sets without it come last."""
    assumed_geometry: Geometry | None = None
    """A coupon to assume for sets that have a count and no geometry. It moves no best fit."""
    material_ids: list[Identifier] | None = Field(None, max_length=1000)
    parameter_set_ids: list[Identifier] | None = Field(None, max_length=1000)
    flaw: Flaw | None = None
    provenance: Provenance | None = None
    min_temperature_c: Temperature | None = None
    max_temperature_c: Temperature | None = None
    q: Name | None = None
    """Text to find in a set's id, name, finish or environment."""
    limit: int = Field(100, strict=True, ge=1, le=1000)


class RankedSet(ComparedStrength, EffectiveSizeResult):
    parameter_set_id: str
    material_id: str | None
    name: str | None
    temperature_c: float | None
    warnings: list[AnalysisWarning]


class SkippedSet(Output):
    parameter_set_id: str
    reason: str


class RankingResult(Output):
    items: list[RankedSet]
    """Strongest first."""
    skipped: list[SkippedSet]
    """Sets that match the filters but cannot be applied to this part."""
