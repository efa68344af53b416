"""Gmsh, Tecplot and AVS UCD meshes, through meshio.

Of meshio's other formats, these hold stresses and cannot name another file. XDMF, Abaqus input
and the formats built on HDF5 can. meshio trusts the counts in a file, so it runs in a process of
its own, with limits on memory and time.
"""

import os
import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from fractile.core.fields.cells import CELL_TYPES
from fractile.core.fields.mesh import Block
from fractile.readers.fields import meshio_child
from fractile.readers.fields.mesh_file import SUPPORTED, DataArray, MeshFile, Values, whole_numbers
from fractile.readers.fields.options import Budget, OverLimitError, Reading, bad_file

_HEIGHT = re.compile(r"(?i)^z(?![a-z])|(coord|pos|point|loc)[a-z]*[\W_]*[z3]")
_SECONDS = 300
_INTERPRETER_BYTES = 2**30


def read_other(form: str, data: bytes, budget: Budget) -> MeshFile:
    found = _run_meshio(form, data, _INTERPRETER_BYTES + 2 * budget.max_bytes)
    points, blocks, count = found["points"], [], 0
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise bad_file(f"The {form} file has no nodes with two or three coordinates.")
    for key in (key for key in found if key.startswith("cells:")):
        name, nodes = key.split(":")[2], whole_numbers(found[key], "the cells")
        kind = CELL_TYPES.get(name)
        if kind and nodes.shape[1:] == (len(kind.nodes),):
            blocks.append(Block(kind, nodes, np.arange(count, count + len(nodes), dtype=np.int32)))
        elif not name.startswith(("vertex", "line")):
            raise bad_file(f"Cell {count} is a {name}, which is not supported. Use {SUPPORTED}.")
        count += len(nodes)
    budget.require_elements(count)
    arrays = []
    for index, label in enumerate(found["names"].tolist()):
        location, _, name = label.partition(":")
        values = np.column_stack([found[f"data:{index}"]])
        arrays.append(DataArray(name, location, values.shape[1], partial(np.asarray, values)))
    heights = [one.name for one in arrays if _HEIGHT.search(one.name)]
    if points.shape[1] == 2 and heights:  # meshio knows a third coordinate only as Z.
        raise bad_file(f"{heights[0]!r:.60} seems to be the third coordinate. Name it Z.")
    points = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
    return MeshFile(Reading(form), points, count, blocks, arrays)


def _run_meshio(form: str, data: bytes, memory: int) -> dict[str, Values]:
    too_much = OverLimitError(
        f"Reading this {form} file takes too much memory or time. Convert it to VTU.", field="file"
    )
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "mesh"), Path(folder, "arrays.npz")
        source.write_bytes(data)
        # -P keeps this package's modules from standing in for meshio's imports.
        command = [sys.executable, "-P", meshio_child.__file__, form, source, target, memory]
        try:
            done = subprocess.run(
                list(map(str, command)),
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise too_much from None
        if done.returncode == meshio_child.OUT_OF_MEMORY or done.returncode < 0:
            raise too_much
        if done.returncode:
            reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise bad_file(f"This {form} file cannot be read: {reason:.300}. Convert it to VTU.")
        with np.load(target) as archive:
            return dict(archive)
