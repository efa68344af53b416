import numpy as np

from fractile.core.sample import Sample


def test_a_large_sample_is_ordered_as_pythons_sort_orders_it():
    generator = np.random.default_rng(5)
    strengths, censored = generator.integers(50, 90, 3000) / 2, generator.random(3000) < 0.3
    expected = sorted(range(3000), key=lambda i: (strengths[i], censored[i], i))
    assert Sample.of(strengths, censored).indices.tolist() == expected
