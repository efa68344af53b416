"""Fractile: the strength of brittle materials, from coupon tests to design answers."""

__version__ = "0.1.0"
