"""Pieces of the working examples in the API's documentation. The figures are Harris's."""

from typing import Any

DISK: dict[str, Any] = {
    "kind": "ring_on_ring",
    "load_radius_mm": 8,
    "support_radius_mm": 16,
    "disk_radius_mm": 19,
    "thickness_mm": 2,
    "poisson_ratio": 0.3,
}
TEN_DISKS: dict[str, Any] = {
    "kind": "specimens",
    "strengths_mpa": [66.1, 75.0, 77.9, 81.9, 84.8, 87.9, 89.0, 91.9, 92.9, 101.1],
    "geometry": DISK,
}
ALUMINA: dict[str, Any] = {"kind": "parameter_set", "id": "alumina-2016-21c"}
WINDOW_OUTLINE: dict[str, Any] = {
    "kind": "pressure_on_ring",
    "support_radius_mm": 50,
    "disk_radius_mm": 55,
    "poisson_ratio": 0.24,
}
WINDOW = WINDOW_OUTLINE | {"thickness_mm": 2}

STORED_FIT_ID = "ID-OF-A-STORED-FIT"
"""A placeholder: stored analyses get their ids when they are made."""
