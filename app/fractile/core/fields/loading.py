"""A stress field as a loading, so that the model of risk answers for it as for any part."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from fractile.core.fatigue.exposure import Exposure
from fractile.core.fields.criteria import Criterion, IndependentAction
from fractile.core.fields.points import DIMENSION, MM_PER_UNIT_SIZE
from fractile.core.fields.spectrum import Levels, Spectrum
from fractile.core.fields.tensors import descending
from fractile.core.geometry import Flaw, Geometry
from fractile.core.loading import Loading
from fractile.core.numerics import Array


@dataclass(frozen=True)
class Service:
    """A time under load. Without an exposure the load is brief."""

    exposure: Exposure | None = None
    time_s: float = 0.0

    def log_strength_needed(self, log_stresses: Array) -> Array:
        if self.exposure is None:
            return log_stresses
        return self.exposure.log_lasting_strength(log_stresses, self.time_s)


@dataclass(frozen=True, eq=False)
class FlawDemand:
    """What a field asks of one kind of flaw, under a criterion."""

    flaw: Flaw
    criterion: Criterion
    levels: Levels
    spectrum: Spectrum
    _spectra: dict[Geometry | None, tuple[Spectrum, ...]] = field(default_factory=dict, repr=False)

    def log_uniaxial(self, m: Array) -> Array:
        """Every criterion is scaled to agree with the others in uniaxial tension."""
        if None not in self._spectra:
            tension = np.eye(DIMENSION[self.flaw], 1)
            self._spectra[None] = (self.criterion.spectrum(np.ones(1), tension, self.levels),)
        return self._spectra[None][0].log_demand(m)

    def log_coupon_ratio(self, coupon: Geometry, m: Array) -> Array:
        """ln of a coupon's effective size under this criterion over that by independent action."""
        if coupon not in self._spectra:
            self._spectra[coupon] = self._coupon_spectra(coupon)
        if not self._spectra[coupon]:
            return np.zeros_like(m, dtype=float)
        own, independent = self._spectra[coupon]
        return own.log_demand(m) - self.log_uniaxial(m) - independent.log_demand(m)

    def _coupon_spectra(self, coupon: Geometry) -> tuple[Spectrum, ...]:
        if self.criterion == IndependentAction() or coupon.stress_state == "uniaxial":
            return ()
        if (profile := coupon.profile(self.flaw)) is None:
            return ()
        principal = np.zeros((DIMENSION[self.flaw], profile.sizes.size))
        principal[: profile.ratios.shape[1]] = profile.ratios.T
        return tuple(
            criterion.spectrum(profile.sizes, descending(principal), self.levels)
            for criterion in (self.criterion, IndependentAction())
        )


@dataclass(frozen=True, eq=False)
class FieldLoading(Loading):
    demands: Mapping[Flaw, FlawDemand]
    service: Service = field(default_factory=Service)
    log_factor: float = 0.0
    """ln of a factor on every stress."""

    def scaled(self, log_factor: float) -> Self:
        return replace(self, log_factor=log_factor)

    def strengths_needed(self, flaw: Flaw) -> Spectrum:
        """The inert strength that just lasts at each stress, with sizes in cm² or cm³."""
        spectrum = self.demands[flaw].spectrum
        return Spectrum(
            self.service.log_strength_needed(spectrum.log_stresses + self.log_factor),
            spectrum.sizes / MM_PER_UNIT_SIZE[flaw],
        )

    def log_demand(self, m: Array, flaw: Flaw) -> Array:
        return self.strengths_needed(flaw).log_demand(m) - self.demands[flaw].log_uniaxial(m)

    def log_coupon_size(self, coupon: Geometry, m: Array, flaw: Flaw) -> Array:
        ratio = self.demands[flaw].log_coupon_ratio(coupon, m)
        return super().log_coupon_size(coupon, m, flaw) + ratio

    def effective_size(self, modulus: float, flaw: Flaw, peak_mpa: float) -> float:
        """The size in uniaxial tension at the peak stress with the same risk under a brief load."""
        if peak_mpa <= 0:
            return 0.0
        brief = FieldLoading(self.demands, log_factor=-math.log(peak_mpa))
        return float(np.exp(brief.log_demand(np.array(modulus), flaw)))
