"""Meshes of a bar in pure bending, and files of them."""

import io
import math

import numpy as np
from scipy.spatial.transform import Rotation

from fractile.core.fields.assessment import Assessment
from fractile.core.fields.cells import CELL_TYPES
from fractile.core.fields.criteria import IndependentAction
from fractile.core.fields.loading import Service
from fractile.core.strength import Strength, WeibullPopulation
from fractile.core.weibull import WeibullLaw
from fractile.readers.fields.options import Budget, Options
from fractile.readers.fields.reader import read_field

LENGTH, WIDTH, DEPTH, PEAK, SCALE = 20.0, 4.0, 3.0, 300.0, 400.0
UNITS = {"length_unit": "mm", "stress_unit": "MPa"}
TURN = Rotation.from_rotvec([0.4, -1.1, 0.7]).as_matrix()

_CUBE = CELL_TYPES["hexahedron"].nodes
_SPLITS = {
    "hexahedron": [range(8)],
    "wedge": [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]],
    "tetra": [[0, a, b, 6] for a, b in [(1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1)]],
}


def bar(kind="hexahedron", cells=(2, 1, 2), turn=None):
    """Points, connectivity and nodal tensors of a bar whose stress is PEAK·z/(DEPTH/2)."""
    linear = kind.rstrip("0123456789")
    shape = CELL_TYPES[linear].values(CELL_TYPES[kind].nodes).T
    places = np.array(
        [
            shape @ (corner + _CUBE[list(split)])
            for corner in np.ndindex(cells)
            for split in _SPLITS[linear]
        ]
    )
    points, nodes = np.unique(places.round(9).reshape(-1, 3), axis=0, return_inverse=True)
    points = points / cells * [LENGTH, WIDTH, DEPTH] - [0, 0, DEPTH / 2]
    turn = np.eye(3) if turn is None else turn
    direction = np.outer(turn[:, 0], turn[:, 0])[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    stress = np.outer(PEAK * points[:, 2] / (DEPTH / 2), direction)
    return points @ turn.T, nodes.reshape(len(places), -1), stress


def bar_risk(m, flaw):
    """The closed form: Ve = L·w·h/(2(m+1)) and Ae = L·(w + h/(m+1))."""
    volume = LENGTH * WIDTH * DEPTH / (2 * (m + 1)) / 1000
    area = LENGTH * (WIDTH + DEPTH / (m + 1)) / 100
    return (volume if flaw == "volume" else area) * (PEAK / SCALE) ** m


def data_array(name, values, labels=()):
    values = np.asarray(values)
    width = values.shape[1] if values.ndim == 2 else 1
    named = "".join(f' ComponentName{i}="{label}"' for i, label in enumerate(labels))
    kind = "Float64" if values.dtype.kind == "f" else "Int64"
    numbers = " ".join(map(repr, values.ravel().tolist()))
    attributes = f'type="{kind}" Name="{name}" NumberOfComponents="{width}"{named}'
    return f"<DataArray {attributes}>{numbers}</DataArray>"


def piece(points, nodes, stress, kind="hexahedron", *, labels=(), at="PointData", more=""):
    count, width = nodes.shape
    number = CELL_TYPES[kind].vtk_number if kind in CELL_TYPES else kind
    return (
        f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{count}">'
        f"<Points>{data_array('Points', points)}</Points><Cells>"
        + data_array("connectivity", nodes.ravel())
        + data_array("offsets", width * np.arange(1, count + 1))
        + data_array("types", np.full(count, number))
        + f"</Cells><{at}>{data_array('S', stress, labels)}</{at}>{more}</Piece>"
    )


def vtu(*pieces):
    body = f"<UnstructuredGrid>{''.join(pieces)}</UnstructuredGrid>"
    return f'<?xml version="1.0"?><VTKFile type="UnstructuredGrid">{body}</VTKFile>'.encode()


def read(data, *, max_bytes=2**26, max_elements=10**6, **options):
    data = data.encode() if isinstance(data, str) else data
    return read_field(io.BytesIO(data), Options(**UNITS | options), Budget(max_bytes, max_elements))


def risk_of(points, m, flaw, criterion=None):
    strength = Strength((WeibullPopulation(WeibullLaw(m, math.log(SCALE), flaw)),))
    criteria = {flaw: criterion or IndependentAction()}
    count = int(points.elements.max()) + 1
    return math.exp(Assessment.of(strength, {flaw: points}, criteria, Service(), count).log_risk)


def is_the_bar(field, within=1e-4):
    errors = [
        risk_of(field.regions[flaw].points, 10, flaw) / bar_risk(10, flaw) - 1
        for flaw in ("volume", "surface")
    ]
    return np.abs(errors).max() < within


def notices(reading):
    return {notice.code for notice in reading.notices}


def law(flaw, modulus=10):
    return {"kind": "parameters", "modulus": modulus, "scale_mpa": SCALE, "flaw": flaw}


def upload(client, data, filename="part.vtu", **form):
    return client.post("/v1/fields", files={"file": (filename, data)}, data=UNITS | form)
