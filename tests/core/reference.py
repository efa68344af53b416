"""Slow, plain versions of the mathematics that share no code with the package."""

import numpy as np
from scipy import special, stats
from scipy.optimize import brentq

TEN_DISKS = [66.1, 75.0, 77.9, 81.9, 84.8, 87.9, 89.0, 91.9, 92.9, 101.1]  # Harris Fig. 4
ZINC_SULFIDE = [62, 69, 73, 76, 87, 89, 90, 93, 100, 107, 110, 125, 126]  # Salamin §5


def weibull(seed, count, modulus=10.0, scale=100.0):
    return scale * np.random.default_rng(seed).weibull(modulus, count)


def stopped_at_break(strengths, breaks):
    """The stresses and censoring flags of a test that ends at a given break."""
    stop = np.sort(strengths)[breaks - 1]
    return np.minimum(strengths, stop), strengths > stop


def scipy_log_likelihood(strengths, censored, modulus, scale, threshold=0.0):
    law = stats.weibull_min(modulus, threshold, scale)
    strengths, censored = np.asarray(strengths), np.asarray(censored)
    return law.logpdf(strengths[~censored]).sum() + law.logsf(strengths[censored]).sum()


def assert_rate(hits, expected):
    """Hold a simulated frequency to 3.5 binomial standard errors."""
    error = np.sqrt(expected * (1 - expected) / len(hits))
    assert abs(np.mean(hits) - expected) < 3.5 * error, (np.mean(hits), expected, error)


def assert_rate_at_most(hits, limit):
    error = np.sqrt(limit * (1 - limit) / len(hits))
    assert np.mean(hits) < limit + 3.5 * error, (np.mean(hits), limit, error)


class BruteForce:
    """The posterior of m by the midpoint rule, on a fine grid that spans all of its mass.

    `ratio(m)` is the part's effective size over the coupon's.
    """

    def __init__(
        self, strengths, censored=None, prior="invariant", ratio=np.ones_like, nodes=40000
    ):
        strengths = np.asarray(strengths, float)
        broken = np.ones(strengths.size, bool) if censored is None else ~np.asarray(censored)
        self.top, r = strengths.max(), broken.sum()
        logs, counts = np.unique(np.log(strengths / self.top), return_counts=True)
        broken_sum = np.log(strengths[broken] / self.top).sum()

        def at(log_m):
            m = np.exp(log_m)
            blocks = np.array_split(m, 1 + m.size * logs.size // 10**6)
            log_sum = np.log(np.concatenate([np.exp(np.outer(b, logs)) @ counts for b in blocks]))
            if prior == "invariant":
                return (r - 1) * log_m + m * broken_sum - r * log_sum, r + 0 * m, log_sum
            shape = r - 1 / m
            gamma = special.gammaln(shape) - shape * log_sum
            return r * log_m + m * broken_sum + gamma, shape, log_sum

        low, high = (np.log(2 / r) if prior == "flat" else -35.0), 25.0
        for _ in range(3):
            grid = np.linspace(low, high, 200)
            density = at(grid)[0]
            held = np.flatnonzero(density > density.max() - 120)
            low, high = grid[max(held[0] - 1, 0)], grid[min(held[-1] + 1, 199)]
        self.edges = np.linspace(low, high, nodes + 1)
        log_m = (self.edges[1:] + self.edges[:-1]) / 2
        density, self.shape, self.log_sum = at(log_m)
        self.m, self.weight = np.exp(log_m), special.softmax(density)
        self.log_ratio = np.log(ratio(self.m))

    def log_factor(self, stress):
        return self.log_ratio + self.m * np.log(stress / self.top) - self.log_sum

    def predictive(self, stress):
        return self.weight @ -np.expm1(-self.shape * np.logaddexp(0, self.log_factor(stress)))

    def chance_below(self, log_risk, stress):
        scaled = np.exp(np.minimum(log_risk - self.log_factor(stress), 700))
        return self.weight @ special.gammainc(self.shape, scaled)

    def probability_bound(self, stress, level):
        log_risk = brentq(lambda x: self.chance_below(x, stress) - level, -1e5, 1e5, xtol=1e-7)
        return -np.expm1(-np.exp(min(log_risk, 700)))

    def modulus_quantile(self, level):
        return np.exp(np.interp(level, np.cumsum(self.weight), self.edges[1:]))

    def draw_risks(self, stress, count, generator):
        nodes = generator.choice(self.m.size, count, p=self.weight)
        return generator.gamma(self.shape[nodes]) * np.exp(self.log_factor(stress)[nodes])
