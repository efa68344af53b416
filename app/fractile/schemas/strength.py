"""The forms in which a request names a sample, or a strength."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from fractile.core.errors import InvalidInputError
from fractile.core.estimation.fit import Method
from fractile.core.estimation.positions import PlottingPosition
from fractile.core.geometry import Flaw
from fractile.schemas.base import Count, Flag, Identifier, Input, Modulus, Name, Positive
from fractile.schemas.geometry import Geometry
from fractile.schemas.laws import Coupons, ThresholdParameters, WeibullParameters


class SpecimensData(Coupons):
    """Strengths sent with the request."""

    kind: Literal["specimens"]
    strengths_mpa: list[Positive] = Field(min_length=1, fail_fast=True)
    censored: list[Flag] | None = Field(None, fail_fast=True)
    """True for each specimen that bore its stress without breaking."""

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        if self.censored is not None and len(self.censored) != len(self.strengths_mpa):
            raise InvalidInputError(
                f"There are {len(self.censored)} flags for {len(self.strengths_mpa)} strengths. "
                "Give one flag for each.",
                field="censored",
            )
        return self


class CampaignData(Input):
    """A stored campaign."""

    kind: Literal["campaign"]
    id: Identifier
    revision: Count | None = None
    """The latest by default. The resolved request names the one that was used."""
    origin: Name | None = None
    """Fit this fracture origin alone. Breaks from other origins count as censored."""
    flaw: Flaw | None = None
    """By default `volume` if `origin` has that word in it, and otherwise `surface`."""


Data = TypeAliasType("Data", Annotated[SpecimensData | CampaignData, Field(discriminator="kind")])


class FitOptions(Input):
    method: Method = "mle"
    unbias: Flag = True
    """Apply the ASTM C1239 unbiasing factor where it holds."""
    plotting_position: PlottingPosition = "hazen"
    """`hazen` is (i − 0.5)/n, `mean_rank` is i/(n + 1), and `median_rank` is exact."""


class SpecimensStrength(FitOptions, SpecimensData):
    """Strengths sent with the request, and how to fit them."""


class CampaignStrength(FitOptions, CampaignData):
    """A stored campaign, and how to fit it."""


class ParameterSetStrength(Input):
    """A stored parameter set. What the set lacks for its uncertainty can be supplied here."""

    kind: Literal["parameter_set"]
    id: Identifier
    specimen_count: Count | None = Field(None, le=10**6)
    geometry: Geometry | None = None


class ParametersStrength(WeibullParameters):
    """A two-parameter law: the modulus, and the strength in exactly one convention."""

    kind: Literal["parameters"]
    modulus: Modulus

    @model_validator(mode="after")
    def _has_one_convention(self) -> Self:
        self.check_convention()
        return self


class ThresholdStrength(Coupons, ThresholdParameters):
    """A three-parameter law, for the coupon in `geometry`."""

    kind: Literal["threshold"]


_OneLaw = (
    SpecimensStrength
    | CampaignStrength
    | ParameterSetStrength
    | ParametersStrength
    | ThresholdStrength
)
PopulationStrength = TypeAliasType(
    "PopulationStrength", Annotated[_OneLaw, Field(discriminator="kind")]
)


class CompetingFlawsStrength(Input):
    """Flaw populations whose risks add, such as each fracture origin of one campaign."""

    kind: Literal["competing_flaws"]
    populations: list[PopulationStrength] = Field(min_length=1, max_length=6)


Strength = TypeAliasType(
    "Strength", Annotated[_OneLaw | CompetingFlawsStrength, Field(discriminator="kind")]
)
