"""The strengths of a set of coupons."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fractile.core.errors import NotIdentifiableError
from fractile.core.notices import Notice
from fractile.core.numerics import Array, Indices, Mask

ADEQUATE_COUNT = 30
LEAST_SCATTER = 1e-10
"""Relative differences below this are rounding noise, not scatter in strength."""


@dataclass(frozen=True, eq=False)
class Sample:
    """Strengths in ascending order. A censored specimen is known only to be at least as strong.

    `indices` gives each specimen's place in the caller's list.
    """

    strengths: Array
    failed: Mask
    indices: Indices
    count: int = field(init=False)
    failure_count: int = field(init=False)
    complete: bool = field(init=False)
    failures: Array = field(init=False)
    log_ratios: Array = field(init=False)
    """u = ln(σ/σmax). It is never positive, so no power of it overflows."""

    def __post_init__(self) -> None:
        failures = self.strengths[self.failed]
        vars(self).update(
            count=self.strengths.size,
            failure_count=failures.size,
            complete=failures.size == self.strengths.size,
            failures=failures,
            log_ratios=np.log(self.strengths / self.strengths[-1:]),
        )

    @classmethod
    def of(
        cls,
        strengths_mpa: ArrayLike,
        censored: ArrayLike | None = None,
        indices: ArrayLike | None = None,
    ) -> Self:
        strengths = np.asarray(strengths_mpa, dtype=float)
        unbroken = (
            np.zeros(strengths.size, bool) if censored is None else np.asarray(censored, bool)
        )
        order = _ascending(strengths, unbroken)
        places = order if indices is None else np.asarray(indices, dtype=np.intp)[order]
        return cls(strengths[order], ~unbroken[order], places)

    def without_weakest(self, count: int) -> "Sample":
        keep = ~self.failed | (np.cumsum(self.failed) > count)
        return Sample(self.strengths[keep], self.failed[keep], self.indices[keep])

    def require_scatter(self) -> None:
        """Refuse data whose likelihood has no maximum."""
        if self.failure_count == 0:
            raise NotIdentifiableError(
                "No specimen counts as broken, so the data give no strength law. "
                "Test some specimens to failure."
            )
        if self.failures[0] >= self.strengths[-1] * (1 - LEAST_SCATTER):
            raise NotIdentifiableError(
                f"Every break is at the highest stress in the sample ({self.strengths[-1]:g} MPa), "
                "so the likelihood grows without limit as the modulus does. A fit needs at least "
                "two different strengths, with a break below the highest."
            )


def _ascending(strengths: Array, unbroken: Mask) -> Indices:
    """At a tie a break comes first, as the unbroken specimen outlasted it; then the earlier."""
    if strengths.size < 1000:
        return np.lexsort((unbroken, strengths))
    # Positive doubles are ordered as their bits are, and NumPy sorts 16-bit keys in linear time.
    digits = np.ascontiguousarray(strengths, "<f8").view("<u2").reshape(-1, 4).T
    return np.lexsort((unbroken, *np.ascontiguousarray(digits)))


def small_sample_notices(failure_count: int) -> list[Notice]:
    if failure_count >= ADEQUATE_COUNT:
        return []
    return [
        Notice(
            "small_sample",
            f"The law rests on {failure_count} breaks; about {ADEQUATE_COUNT} are usual for "
            "design. Go by the predictive value or the bounds, not the best fit.",
        )
    ]
