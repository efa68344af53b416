"""Simulate the pivots of a Weibull fit and write them to the core as a table.

    python scripts/make_pivot_table.py

The run is seeded and takes a few minutes.
"""

import textwrap
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from fractile.core.estimation.anderson_darling import statistic_of_complete
from fractile.core.estimation.likelihood import fit_rows
from fractile.core.numerics import Array

TARGET = Path(__file__).parents[1] / "app/fractile/core/estimation/pivot_table.py"
COUNTS = [*range(3, 21), 22, 25, 30, 35, 40, 50, 60, 80, 100, 150, 250, 500, 1000]
SCORES = np.arange(-14, 15) / 4
SEED = 1239

HEADER = '''"""Quantiles of three pivots of a complete Weibull sample, by its size n.

Written by scripts/make_pivot_table.py; do not edit. The columns are at the normal scores in SCORES.
"""

# fmt: off
'''


def simulate(count: int, samples: int) -> Array:
    """Rows of √n·ln q, √n·t and the Anderson-Darling statistic, at the probabilities of SCORES."""
    generator = np.random.default_rng([SEED, count])
    block = 50_000 // count
    pivots = []
    for _ in range(-(-samples // block)):
        logs = np.sort(np.log(generator.standard_exponential((block, count))), axis=1)
        modulus, log_characteristic = fit_rows(logs)
        residuals = modulus[:, None] * (logs - log_characteristic[:, None])
        scaled = np.sqrt(count) * np.array([np.log(modulus), modulus * log_characteristic])
        pivots.append(np.vstack([scaled, statistic_of_complete(residuals)]))
    return np.asarray(np.quantile(np.hstack(pivots), ndtr(SCORES), axis=1).T)


def literal(values: Array, indent: str) -> str:
    text = "(" + ", ".join(f"{value:.5g}" for value in values) + "),"
    return textwrap.fill(text, 99, initial_indent=indent, subsequent_indent=indent + " ")


def main() -> None:
    rows = [simulate(count, 2_000_000 if count <= 40 else 400_000) for count in COUNTS]
    text = HEADER
    for name, values in [("COUNTS", np.array(COUNTS)), ("SCORES", SCORES)]:
        text += f"{name} = (\n{literal(values, '    ')[:-1]}\n)\n"
    for index, name in enumerate(["ROOT_N_LOG_Q", "ROOT_N_T", "ANDERSON_DARLING"]):
        body = "\n".join(literal(row[index], "    ") for row in rows)
        text += f"{name} = (\n{body}\n)\n"
    TARGET.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
