"""Finite-element results, read into stress fields."""
