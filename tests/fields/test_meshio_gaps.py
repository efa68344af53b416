"""Files written out here from each format's rules, where meshio alone misreads or refuses them."""

import io

import numpy as np
import pytest

from fractile.core.errors import InvalidInputError
from fractile.readers.fields.options import Budget, Options
from fractile.readers.fields.reader import read_field

CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1.0]])
GMSH_MIDDLES = ["01", "02", "03", "12", "14", "25", "34", "35", "45", "0143", "0253", "1254"]
WEDGE = np.vstack([CORNERS, [CORNERS[list(map(int, one))].mean(axis=0) for one in GMSH_MIDDLES]])
COMPONENTS = ["SXX", "SYY", "SZZ", "SXY", "SYZ", "SXZ"]


def regions(text, stress_unit="MPa"):
    options = Options(length_unit="mm", stress_unit=stress_unit)
    return read_field(io.BytesIO(text.encode()), options, Budget(2**28, 10**6))[0].regions


def numbered(rows):
    return "".join(f"{i} {' '.join(map(str, row))}\n" for i, row in enumerate(rows, 1))


def gmsh(nodes, cells, location):
    count = nodes if location == "Node" else len(cells)
    sections = {
        "MeshFormat": "2.2 0 8\n",
        "Nodes": f"{nodes}\n{numbered(WEDGE[:nodes])}",
        "Elements": f"{len(cells)}\n"
        + numbered([kind, 2, 1, 1, *range(1, size + 1)] for kind, size in cells),
        f"{location}Data": f'1\n"stress"\n1\n0\n3\n0\n9\n{count}\n'
        + numbered([[100] + [0] * 8] * count),
    }
    return "".join(f"${name}\n{body}$End{name}\n" for name, body in sections.items())


@pytest.mark.parametrize(
    "text",
    [
        gmsh(15, [(18, 15)], "Node"),
        gmsh(18, [(13, 18)], "Node"),
        gmsh(6, [(2, 3), (6, 6)], "Element"),
    ],
    ids=["15 nodes", "18 nodes", "cell data beside a face"],
)
def test_a_gmsh_wedge_is_half_a_cube(text):
    volume = regions(text)["volume"]
    assert (volume.size, volume.peak_mpa) == pytest.approx((0.5, 100))


def tecplot(zone="N=4, E=1, F=FEPOINT, ET=QUADRILATERAL", height="Z", last="SXZ"):
    names = ", ".join(f'"{name}"' for name in ["X", "Y", height, *COMPONENTS[:5], last])
    rows = "".join(f"{x} {y} {3 * x} 0 100 0 0 0 0\n" for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)])
    return f'TITLE = "Slope"\nVARIABLES = {names}\nZONE {zone}\n{rows}1 2 3 4\n'


def test_a_zone_header_as_tecplot_writes_it():
    zone = (
        'T="Roof"\n STRANDID=0, SOLUTIONTIME=0\n Nodes=4, Elements=1, ZONETYPE=FEQuadrilateral\n'
        f" DATAPACKING=POINT\n DT=({'SINGLE ' * 9})"
    )
    assert regions(tecplot(zone))["surface"].size == pytest.approx(10**0.5)


def avs(labels=COMPONENTS, ids=(1, 2, 3, 4)):
    mesh = f"4 1 6 0 0\n{numbered(CORNERS[:4])}1 1 tet 1 2 4 3\n6 1 1 1 1 1 1\n"
    return (
        mesh
        + "".join(f"{one}, Pa\n" for one in labels)
        + "".join(f"{i} 1e8 0 0 0 0 0\n" for i in ids)
    )


def test_an_avs_file_is_read_in_the_unit_that_it_states():
    assert regions(avs(), "Pa")["volume"].peak_mpa == pytest.approx(100)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (tecplot(height="Z(mm)"), "third coordinate"),
        (tecplot(height="CoordinateZ"), "third coordinate"),
        (tecplot(last="SXX"), "repeats a variable, SXX"),
        (avs(), "Give Pa"),
        (avs(labels=[*COMPONENTS[:5], "SXX"]), "repeats a label, SXX"),
        (avs(ids=(1, 2, 3, 3)), "repeats a node or cell, 3"),
    ],
    ids=["unit on z", "long z", "variable twice", "other unit", "label twice", "row twice"],
)
def test_what_would_be_misread_is_refused(text, cause):
    with pytest.raises(InvalidInputError, match=cause):
        regions(text)
