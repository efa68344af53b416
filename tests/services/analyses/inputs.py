"""Builders of the requests that these tests share."""

from tests.api.support import DISK
from tests.core.reference import TEN_DISKS

OUTLINE = {
    "kind": "pressure_on_ring",
    "support_radius_mm": 50,
    "disk_radius_mm": 55,
    "poisson_ratio": 0.24,
}
WINDOW = OUTLINE | {"thickness_mm": 6}


def specimens(strengths=TEN_DISKS, geometry=DISK, **more):
    values = [float(value) for value in strengths]
    return {"kind": "specimens", "strengths_mpa": values, "geometry": geometry, **more}


def parameters(modulus, **more):
    return {"kind": "parameters", "modulus": modulus, **more}


def stored(set_id, **more):
    return {"kind": "parameter_set", "id": set_id, **more}


def campaign(campaign_id, **more):
    return {"kind": "campaign", "id": campaign_id, **more}


def competing(*populations):
    return {"kind": "competing_flaws", "populations": list(populations)}


def area(area_cm2):
    return {"kind": "effective_size", "area_cm2": area_cm2}


def biaxial(area_cm2):
    return {"kind": "equibiaxial", "area_cm2": area_cm2}


def posted(client, path, **body):
    reply = client.post(f"/v1/{path}", json=body)
    assert reply.is_success, reply.text
    return reply.json()
