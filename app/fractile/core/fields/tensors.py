"""Stress tensors in bulk. The first axis holds xx, yy, zz, xy, yz and xz."""

import math

import numpy as np

from fractile.core.numerics import Array

COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "xz")
_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
_MATRIX = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])

_ROUNDING = 1e-7
"""The closed forms lose half their digits where two principal stresses meet."""


def norm(tensors: Array) -> Array:
    """The Frobenius norm, which bounds every principal stress."""
    squares = tensors**2
    return np.asarray(np.sqrt(squares[:3].sum(axis=0) + 2 * squares[3:].sum(axis=0)))


def von_mises(tensors: Array) -> Array:
    deviator = tensors.copy()
    deviator[:3] -= tensors[:3].mean(axis=0)
    return math.sqrt(1.5) * norm(deviator)


def principal_stresses(tensors: Array) -> Array:
    """The three principal stresses, largest first, from the Lode angle."""
    mean = tensors[:3].mean(axis=0)
    radius = von_mises(tensors) / 3
    unit = np.divide(1, radius, out=np.zeros_like(radius), where=radius > 1e-100)
    xx, yy, zz = (tensors[:3] - mean) * unit
    xy, yz, xz = tensors[3:] * unit
    determinant = xx * (yy * zz - yz**2) - xy * (xy * zz - 2 * yz * xz) - yy * xz**2
    cosine = np.cos(np.arccos(np.clip(determinant / 2, -1, 1)) / 3)
    along, across = radius * cosine, radius * np.sqrt(3 * (1 - cosine**2))
    middle = np.minimum(across - along, 2 * along)
    return _without_noise(mean + np.array([2 * along, middle, -along - across]))


def projected(tensors: Array, normals: Array) -> Array:
    """The part of each tensor that lies in the plane with this unit normal."""
    traction = (tensors[_MATRIX] * normals).sum(axis=1)
    lever = traction - normals * (traction * normals).sum(axis=0) / 2
    return np.asarray(tensors - normals[_ROWS] * lever[_COLUMNS] - lever[_ROWS] * normals[_COLUMNS])


def plane_principal_stresses(tensors: Array) -> Array:
    """The two principal stresses, larger first, of tensors that each lie in a plane."""
    mean = tensors[:3].sum(axis=0) / 2
    radius = np.sqrt(np.maximum(norm(tensors) ** 2 / 2 - mean**2, 0))
    return _without_noise(np.array([mean + radius, mean - radius]))


def descending(principal: Array) -> Array:
    return np.sort(principal, axis=0)[::-1]


def _without_noise(principal: Array) -> Array:
    """Rounding must not put a point in pure compression under a trace of tension."""
    principal[np.abs(principal) < _ROUNDING * np.maximum(principal[0], -principal[-1])] = 0
    return principal
