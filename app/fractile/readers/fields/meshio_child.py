"""Run as a program: read a mesh with meshio, and write its arrays beside it.

Arguments are the format, the file, the archive to write and a limit on memory in bytes. A reason
to refuse the file goes to standard error.
"""

import importlib
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np

OUT_OF_MEMORY = 3


def _check_gmsh(text: str) -> None:
    """meshio takes values in file order, whatever their tags, and keeps only the last step."""
    version, binary = text.partition("$MeshFormat")[2].split(maxsplit=2)[:2]
    if binary != "0" or version not in ("2.2", "4.1"):
        raise ValueError("only versions 2.2 and 4.1 as text are read")
    tags, seen = {}, set()
    for section, body in re.findall(r"(?ms)^\$(\w+)\s*$(.*?)^\$End\1", text):
        rows = [line.split() for line in body.strip().splitlines()]
        if section in ("Nodes", "Elements"):
            tags[section] = _tags(rows, section) if version == "4.1" else [r[0] for r in rows[1:]]
        elif section in ("NodeData", "ElementData"):
            name, start = " ".join(rows[1]), 0
            for _ in range(3):
                start += int(rows[start][0]) + 1
            if name in seen:
                raise ValueError(f"{name} has more than one step or part")
            if [row[0] for row in rows[start:]] != tags[section.replace("Data", "s")]:
                raise ValueError(f"{name} does not list every node or element, in the mesh's order")
            seen.add(name)
    if not re.search(r"\$End\w+\s*\Z", text[-200:]):
        raise ValueError("its last section is cut short")


def _tags(rows: list[list[str]], section: str) -> list[str]:
    tags, at = [], 1
    while at < len(rows):
        count = abs(int(rows[at][3]))
        tags += [row[0] for row in rows[at + 1 : at + 1 + count]]
        at += 1 + count * (2 if section == "Nodes" else 1)
    return tags


def _check_tecplot(text: str) -> None:
    """meshio reads the first zone alone."""
    if len(re.findall(r"(?im)^\s*ZONE\b", text)) > 1:
        raise ValueError("it has more than one zone")


class _EndingText:
    """meshio's Tecplot reader would wait for ever at the end of a file that is cut short."""

    def __init__(self, file: Any) -> None:
        self._file, self.tell, self.seek, self.read = file, file.tell, file.seek, file.read

    def readline(self) -> str:
        if not (line := str(self._file.readline())):
            raise ValueError("it is cut short")
        return line


def _read(form: str, path: Path) -> Any:
    reader = importlib.import_module(f"meshio.{form}").read
    if form == "gmsh":
        _check_gmsh(path.read_text("latin-1"))
    if form != "tecplot":
        return reader(str(path))
    _check_tecplot(path.read_text("latin-1"))
    with path.open(encoding="latin-1") as file:
        return reader(_EndingText(file))


def main(form: str, source: str, target: str, memory: str) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
    try:
        mesh = _read(form, Path(source))
        arrays = {"points": mesh.points}
        arrays |= {f"cells:{i}:{block.type}": block.data for i, block in enumerate(mesh.cells)}
        names = [f"point:{name}" for name in mesh.point_data]
        names += [f"cell:{name}" for name in mesh.cell_data]
        values = [*mesh.point_data.values(), *map(np.concatenate, mesh.cell_data.values())]
        arrays |= {f"data:{i}": np.asarray(one, float) for i, one in enumerate(values)}
        np.savez(target, names=np.array(names, str), **arrays)
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
    except Exception as error:  # meshio lets through whatever its parsing meets.
        known = isinstance(error, ValueError) and str(error)
        sys.exit(known or f"it is cut short, or has an unknown cell or section ({error!r})")


if __name__ == "__main__":
    main(*sys.argv[1:])
