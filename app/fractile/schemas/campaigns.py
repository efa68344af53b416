"""Campaigns: the coupon tests that a lab sends."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fractile.core.errors import InvalidInputError
from fractile.schemas.base import (
    Flag,
    Identifier,
    Input,
    Length,
    Metadata,
    Name,
    Page,
    Positive,
    SearchQuery,
    Text,
)
from fractile.schemas.geometry import Geometry
from fractile.schemas.records import Conditions, RevisedRecord

Status = Literal["valid", "censored", "excluded"]
MEASUREMENTS = ("strength_mpa", "force_n", "pressure_mpa")
DIMENSIONS = ("thickness_mm", "width_mm", "diameter_mm")


class _SpecimenFields(Input):
    strength_mpa: Positive | None = None
    """The peak stress at the break. The service fills it in from a force or a pressure."""
    force_n: Positive | None = None
    pressure_mpa: Positive | None = None
    label: Name | None = None
    thickness_mm: Length | None = None
    """This specimen's own, in place of the campaign geometry's. Likewise width and diameter."""
    width_mm: Length | None = None
    diameter_mm: Length | None = None
    origin: Name | None = None
    """The fracture origin, as free text."""


class Specimen(_SpecimenFields):
    """One coupon, with its strength or the force or pressure that broke it."""

    status: Status = "valid"
    """A `censored` specimen bore its stress unbroken. An `excluded` one is in no fit."""
    reason: Text | None = None
    """Why the specimen was excluded or corrected."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.force_n is not None or self.pressure_mpa is not None:
            self.exactly_one_of("force_n", "pressure_mpa")
        elif self.strength_mpa is None:
            self.exactly_one_of(*MEASUREMENTS)
        if self.status == "excluded" and not (self.reason or "").strip():
            raise InvalidInputError("Say why the specimen is excluded.", field="reason")
        return self


class SpecimenCorrection(_SpecimenFields):
    """The fields to change. Null clears a field; a new measurement replaces the old one."""

    status: Status | None = None
    reason: Text = Field(min_length=1)

    @model_validator(mode="after")
    def _has_a_reason(self) -> Self:
        if not self.reason.strip():
            raise InvalidInputError("Say why the specimen is changed.", field="reason")
        return self


class NewSpecimens(Input):
    specimens: list[Specimen] = Field(min_length=1, fail_fast=True)


class _CampaignFields(Conditions):
    geometry: Geometry | None = None
    stress_rate_mpa_per_s: Positive | None = None
    inert: Flag | None = None
    """Whether the strengths were measured without slow crack growth. Null if not known."""
    notes: Text | None = None
    metadata: Metadata = Field(default_factory=dict)


class CampaignDetails(_CampaignFields):
    name: Name


class CampaignChange(_CampaignFields):
    """The details to change. Strengths that came from a load follow a new geometry."""

    name: Name | None = None


class CampaignContent(CampaignDetails):
    specimens: list[Specimen] = Field(default_factory=list, fail_fast=True)


class CampaignSummary(CampaignDetails, RevisedRecord):
    model_config = RevisedRecord.model_config

    specimen_count: int
    """All specimens, excluded ones too."""
    external_key: str | None
    """The campaign's key in a lab's own database, if it was sent under one."""


class Campaign(CampaignSummary):
    specimens: list[Specimen]


class CampaignPage(Page[CampaignSummary]):
    """Campaigns without their specimens, oldest first."""


class CampaignQuery(SearchQuery):
    material_id: Identifier | None = None
