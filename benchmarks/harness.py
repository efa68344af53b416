"""What the service benchmarks share: a lean client, fresh data, and tables of results."""

import http.client
import json
import os
import platform
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from fractile.services.analyses.examples import DISK

GENERATOR = np.random.default_rng(8806)


class Client:
    """One kept-alive connection of the standard library. Its JSON work counts as the call's."""

    def __init__(self, url: str) -> None:
        self.connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=600)

    def send(
        self,
        method: str,
        path: str,
        body: bytes | None = None,
        media_type: str = "application/json",
    ) -> tuple[http.client.HTTPResponse, bytes]:
        self.connection.request(method, path, body, {"Content-Type": media_type})
        reply = self.connection.getresponse()
        return reply, reply.read()

    def call(self, path: str, document: object = None, method: str | None = None) -> Any:
        body = None if document is None else json.dumps(document).encode()
        reply, content = self.send(method or ("POST" if body else "GET"), path, body)
        if reply.status >= 300:
            raise RuntimeError(f"{path}: {reply.status} {content[:300]!r}")
        return json.loads(content)


def strengths(count: int) -> list[float]:
    return list((100 * GENERATOR.weibull(10, count)).round(3).tolist())


def sample(values: list[float]) -> dict[str, Any]:
    return {"kind": "specimens", "strengths_mpa": values, "geometry": DISK}


def multipart(name: str, content: bytes, **fields: str) -> tuple[bytes, str]:
    """A form's body and its media type."""
    head = "--part\r\nContent-Disposition: form-data; name="
    text = "".join(f'{head}"{key}"\r\n\r\n{value}\r\n' for key, value in fields.items())
    text += f'{head}"file"; filename="{name}"\r\n\r\n'
    return text.encode() + content + b"\r\n--part--\r\n", "multipart/form-data; boundary=part"


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


@contextmanager
def scratch_database() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        yield f"sqlite:///{folder}/bench.sqlite3"


def memory_mib(pid: int, which: str = "VmRSS") -> float:
    """A process's resident memory, or with VmHWM its peak. Linux only."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(which)) / 1024


class Table:
    """Prints Markdown as it goes, and remembers whether a requirement was missed."""

    def __init__(self, title: str, columns: Sequence[str]) -> None:
        self.missed = False
        machine = (
            f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
        )
        print(f"\n{title} ({machine})\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")

    def row(self, *cells: str, holds: bool = True) -> None:
        self.missed |= not holds
        print(f"| {' | '.join(cells)}{'' if holds else ' MISSED'} |", flush=True)
