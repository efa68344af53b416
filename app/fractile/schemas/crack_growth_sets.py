"""Crack growth sets: stored laws, each with its environment and source."""

from fractile.schemas.base import Page
from fractile.schemas.crack_growth import GrowthLaw
from fractile.schemas.records import LawDescription, NewLaw, Promotion, StoredLaw


class NewCrackGrowthSet(NewLaw):
    law: GrowthLaw


class CrackGrowthPromotion(Promotion):
    """A stored `crack-growth-fit` to keep as a set."""


class CrackGrowthSet(LawDescription, StoredLaw):
    model_config = StoredLaw.model_config

    law: GrowthLaw


class CrackGrowthSetPage(Page[CrackGrowthSet]):
    """Crack growth sets, oldest first."""
