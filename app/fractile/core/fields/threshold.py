"""A three-parameter law on a stress field."""

import math
from dataclasses import dataclass

import numpy as np

from fractile.core.fields.loading import FieldLoading
from fractile.core.fields.spectrum import Spectrum
from fractile.core.geometry import Flaw, Geometry, StressProfile
from fractile.core.loading import Loading, PartLoading
from fractile.core.numerics import Array
from fractile.core.strength import Population
from fractile.core.threshold import ThresholdPopulation


@dataclass(frozen=True, eq=False)
class SpectrumPart(Geometry):
    """A spectrum in the guise of a part, whose stress profile is all that a threshold needs."""

    spectrum: Spectrum

    def effective_size(self, m: Array, flaw: Flaw) -> Array:
        return np.asarray(np.exp(self.spectrum.log_demand(m) - m * self.spectrum.log_stresses[0]))

    def profile(self, flaw: Flaw) -> StressProfile:
        logs = self.spectrum.log_stresses
        return StressProfile(self.spectrum.sizes, np.exp(logs - logs[0])[:, None])


@dataclass(frozen=True, eq=False)
class ThresholdOnField(Population):
    population: ThresholdPopulation

    @property
    def flaw(self) -> Flaw:
        return self.population.flaw

    def log_risk(self, loading: Loading) -> float:
        assert isinstance(loading, FieldLoading)
        spectrum = loading.strengths_needed(self.flaw)
        top = float(spectrum.log_stresses.max(initial=-math.inf))
        if math.isinf(top):
            return top
        return self.population.log_risk(PartLoading(SpectrumPart(spectrum), top))
