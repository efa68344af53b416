"""The critical flaw: KIC = Y·σ·√a (Salamin Eq. 3-2)."""

import math

SURFACE_CRACK_FACTOR = 1.12 * math.sqrt(math.pi)
"""Y in Klein Eq. 19."""


def critical_flaw_m(toughness: float, stress_mpa: float, geometry_factor: float) -> float:
    return (toughness / (geometry_factor * stress_mpa)) ** 2


def breaking_stress_mpa(toughness: float, flaw_m: float, geometry_factor: float) -> float:
    return toughness / (geometry_factor * math.sqrt(flaw_m))


def buried_breaking_stress_mpa(toughness: float, flaw_m: float, interface_mpa: float) -> float:
    """Klein Eq. 20: under a coating, a surface flaw is an inner crack of half its depth."""
    return breaking_stress_mpa(toughness, flaw_m / 2, math.sqrt(math.pi)) - interface_mpa
