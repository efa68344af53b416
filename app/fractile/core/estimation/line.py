"""A straight line by least squares, with Student-t bounds on its slope."""

import math
from dataclasses import dataclass

from scipy.special import stdtrit

from fractile.core.numerics import Array


@dataclass(frozen=True)
class Line:
    slope: float
    x_mean: float
    y_mean: float
    r_squared: float
    slope_error: float
    degrees_of_freedom: int

    def at(self, x: float) -> float:
        return self.y_mean + self.slope * (x - self.x_mean)

    def slope_bounds(self, confidence: float) -> tuple[float, float] | None:
        """None when two points leave no scatter to judge by."""
        if self.degrees_of_freedom < 1:
            return None
        half = float(stdtrit(self.degrees_of_freedom, (1 + confidence) / 2)) * self.slope_error
        return self.slope - half, self.slope + half


def fit_line(x: Array, y: Array) -> Line:
    """Regress y on x. The caller makes sure that x varies."""
    dx, dy = x - x.mean(), y - y.mean()
    sxx, syy = float(dx @ dx), float(dy @ dy)
    slope = float(dx @ dy) / sxx
    residual = float(((dy - slope * dx) ** 2).sum())
    return Line(
        slope=slope,
        x_mean=float(x.mean()),
        y_mean=float(y.mean()),
        r_squared=1 - residual / syy if syy > 0 else 0.0,
        slope_error=math.sqrt(residual / max(x.size - 2, 1) / sxx),
        degrees_of_freedom=x.size - 2,
    )
