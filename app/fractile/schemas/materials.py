"""Materials."""

from fractile.schemas.base import Identifier, Input, Name, Page, PoissonRatio, Positive, Text
from fractile.schemas.records import RevisedRecord


class SourcedValue(Input):
    value: Positive
    source: Text | None = None


class SourcedRatio(Input):
    value: PoissonRatio
    source: Text | None = None


class MaterialContent(Input):
    name: Name
    formula: Name | None = None
    youngs_modulus_gpa: SourcedValue | None = None
    poisson_ratio: SourcedRatio | None = None
    toughness_mpa_sqrt_m: SourcedValue | None = None
    notes: Text | None = None


class NewMaterial(MaterialContent):
    id: Identifier | None = None
    """A readable id such as `sapphire`. Left out, it is made from the name."""


class Material(MaterialContent, RevisedRecord):
    model_config = RevisedRecord.model_config


class MaterialPage(Page[Material]):
    """Materials, oldest first."""
