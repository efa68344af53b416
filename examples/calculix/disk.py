"""Write the CalculiX input of a disk under pressure, on a support ring.

    python disk.py > disk.inp && ccx disk

A quarter of the disk is meshed, in mm and MPa: 15-node wedges around the axis, and 20-node
bricks beyond them. The pressure acts on the upper face, inside the ring.
"""

import math

SUPPORT_RADIUS, DISK_RADIUS, THICKNESS = 50.0, 55.0, 2.0
YOUNGS_MODULUS, POISSON_RATIO, PRESSURE = 380_000.0, 0.24, 0.5
RINGS_INSIDE, RINGS_OUTSIDE, SECTORS, LAYERS = 20, 2, 8, 2

# Nodes as half steps outwards, around and upwards from an element's first corner.
BRICK = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021"
WEDGE = "000 200 220 002 202 222 100 210 120 102 212 122 001 201 221"

Place = tuple[int, int, int]


def coordinates(place: Place) -> tuple[float, float, float]:
    ring, sector, layer = (half_steps / 2 for half_steps in place)
    overhang = max(ring - RINGS_INSIDE, 0) / RINGS_OUTSIDE * (DISK_RADIUS - SUPPORT_RADIUS)
    radius = min(ring / RINGS_INSIDE, 1) * SUPPORT_RADIUS + overhang
    angle = sector / SECTORS * math.pi / 2
    return radius * math.cos(angle), radius * math.sin(angle), layer / LAYERS * THICKNESS


def main() -> None:
    nodes: dict[Place, int] = {}
    elements: dict[str, list[str]] = {"C3D15": [], "C3D20": []}
    loads = []
    number = 0
    for ring in range(RINGS_INSIDE + RINGS_OUTSIDE):
        kind, pattern = ("C3D20", BRICK) if ring else ("C3D15", WEDGE)
        for sector in range(SECTORS):
            for layer in range(LAYERS):
                number += 1
                row = [number]
                for out, around, up in (map(int, digits) for digits in pattern.split()):
                    radial = 2 * ring + out
                    place = (radial, 2 * sector + around if radial else 0, 2 * layer + up)
                    row.append(nodes.setdefault(place, len(nodes) + 1))
                # CalculiX takes at most 16 numbers a line.
                lines = [",".join(map(str, part)) for part in (row[:16], row[16:]) if part]
                elements[kind].append(",\n".join(lines))
                if layer == LAYERS - 1 and ring < RINGS_INSIDE:
                    loads.append(f"{number},P2,{PRESSURE}")

    print("*NODE")
    for place, node in nodes.items():
        print(node, *(f"{value:.9f}" for value in coordinates(place)), sep=",")
    for kind, rows in elements.items():
        print(f"*ELEMENT,TYPE={kind},ELSET=DISK", *rows, sep="\n")
    print(f"*MATERIAL,NAME=ALUMINA\n*ELASTIC\n{YOUNGS_MODULUS},{POISSON_RATIO}")
    print("*SOLID SECTION,ELSET=DISK,MATERIAL=ALUMINA\n*BOUNDARY")
    for (radial, around, up), node in nodes.items():
        held = (
            radial == 0 or around == 2 * SECTORS,
            around == 0,
            radial == 2 * RINGS_INSIDE and up == 0,
        )
        for axis in (axis for axis, fixed in enumerate(held, 1) if fixed):
            print(f"{node},{axis},{axis}")
    print("*STEP\n*STATIC\n*DLOAD", *loads, "*EL FILE\nS\n*END STEP", sep="\n")


if __name__ == "__main__":
    main()
