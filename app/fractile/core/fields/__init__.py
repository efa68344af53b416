"""Stress fields from finite elements, as loadings of the one model of risk."""
