"""Slow crack growth: life under load, proof tests, and design strength."""
