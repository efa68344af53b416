"""The service under load, on loopback: start-up, large work, overload, and 64 clients.

    python -m benchmarks.load

With FRACTILE_TEST_POSTGRES_URL set, the 64 clients also run on a scratch database of that server.
It takes about five minutes, and reads memory as Linux reports it.
"""

import argparse
import io
import json
import random
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks import harness
from benchmarks.harness import Client, Table, memory_mib, sample, scratch_database, strengths, timed
from fractile.services.analyses import examples
from tests.conftest import POSTGRES_URL, new_database
from tests.support import serving

CLIENTS = 64
QUICK_MS = 100


def start_up(table: Table) -> None:
    with scratch_database() as url:
        for name in ("Start to ready, empty database", "Start to ready, existing database"):
            with ExitStack() as stack:
                seconds, server = timed(lambda: stack.enter_context(serving(url)))
                table.row(
                    name, f"{seconds:.1f} s, then {memory_mib(server.process.pid):.0f} MiB idle"
                )


def probed(url: str, work: Callable[[], Any]) -> tuple[str, bool, Any]:
    """Readiness while `work` runs: its description, whether it was quick, and the result."""
    client, times = Client(url), []
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(timed, work)
        while not running.done():
            times.append(1000 * timed(lambda: client.call("/health/ready"))[0])
            time.sleep(0.01)
    seconds, result = running.result()
    p99 = float(np.quantile(times, 0.99))
    text = f"median {median(times):.1f} ms, p99 {p99:.0f} ms, worst {max(times):.0f} ms"
    return f"{text}, over {seconds:.1f} s", p99 <= QUICK_MS, result


def large_field(table: Table, elements: int = 2_000_000) -> None:
    rows = np.column_stack([np.ones(elements), harness.GENERATOR.normal(0, 40, (elements, 6))])
    content = io.BytesIO()
    np.savetxt(content, rows, "%.3f", ",", header="volume,sxx,syy,szz,sxy,syz,sxz", comments="")
    form = harness.multipart("field.csv", content.getvalue(), length_unit="mm", stress_unit="MPa")
    with scratch_database() as url, serving(url) as server:
        client = Client(server.url)
        text, quick, (_, reply) = probed(
            server.url, lambda: client.send("POST", "/v1/fields", *form)
        )
        table.row(f"Readiness while {elements:,} elements upload", text, holds=quick)
        request = {
            "strength": sample(strengths(30)) | {"flaw": "volume"},
            "field": {"kind": "stored", "id": json.loads(reply)["id"]},
            "criterion": {"kind": "batdorf", "shear_constant": 0.82, "poisson_ratio": 0.25},
        }
        text, quick, _ = probed(
            server.url,
            lambda: [client.call("/v1/analyses/field-survival", request) for _ in range(10)],
        )
        table.row("Readiness while they are analysed ten times", text, holds=quick)


def large_batch(table: Table, count: int = 10_000) -> None:
    items = [{"kind": "fit", "request": {"data": sample(strengths(30))}} for _ in range(count)]
    body = json.dumps({"items": items}).encode()
    with scratch_database() as url, serving(url) as server:
        text, quick, (reply, _) = probed(
            server.url, lambda: Client(server.url).send("POST", "/v1/analyses/batch", body)
        )
    holds = quick and reply.status == 200
    table.row(f"Readiness during a batch of {count:,} fits", text, holds=holds)


def overload(table: Table) -> None:
    body = json.dumps({"data": sample(strengths(100_000))}).encode()

    def send(url: str) -> tuple[int, bool]:
        reply, _ = Client(url).send("POST", "/v1/analyses/fit", body)
        return reply.status, reply.getheader("Retry-After") is not None

    peaks = []
    for callers in (20, 200):
        with scratch_database() as url, serving(url) as server, ThreadPoolExecutor(callers) as pool:
            replies = Counter(pool.map(send, [server.url] * callers))
            peaks.append(memory_mib(server.process.pid, "VmHWM"))
            recovered = send(server.url) == (200, False)
        table.row(
            f"{callers} fits of 100,000 specimens at once",
            f"{replies[200, False]} answered, {replies[503, True]} got 503 with Retry-After; "
            f"peak {peaks[-1]:.0f} MiB",
            holds=recovered
            and set(replies) == {(200, False), (503, True)}
            and peaks[-1] < 1.5 * peaks[0],
        )


def mixed_calls(url: str, number: int, stop: threading.Event) -> tuple[list[float], int]:
    """One client's latencies and errors. A third each are reads, writes and analyses."""
    client, choices = Client(url), random.Random(number)

    def values() -> list[float]:
        return [choices.weibullvariate(100, 10) for _ in range(30)]

    def lot() -> dict[str, Any]:
        specimens = [{"strength_mpa": value} for value in values()]
        return {"name": f"Lot {number}", "geometry": examples.DISK, "specimens": specimens}

    synced = f"/v1/campaigns/external/lot-{number}"
    own = {"kind": "campaign", "id": client.call(synced, lot(), "PUT")["id"]}
    window = {"part": examples.WINDOW, "load": {"pressure_mpa": 0.05}}
    calls = [
        lambda: client.call(synced),
        lambda: client.call("/v1/campaigns?limit=20"),
        lambda: client.call("/v1/parameter-sets/alumina-2016-21c"),
        lambda: client.call("/v1/campaigns", lot()),
        lambda: client.call(synced, lot(), "PUT"),
        lambda: client.call("/v1/analyses/fit?store=true", {"data": own}),
        lambda: client.call("/v1/analyses/fit", {"data": sample(values())}),
        lambda: client.call("/v1/analyses/survival", window | {"strength": own}),
        lambda: client.call("/v1/analyses/survival", window | {"strength": examples.ALUMINA}),
    ]
    latencies, errors = [], 0
    while not stop.is_set():
        try:
            latencies.append(timed(choices.choice(calls))[0])
        except (OSError, RuntimeError) as error:
            errors += 1
            print(error, file=sys.stderr)
            client.connection.close()
    return latencies, errors


def soak(table: Table, name: str, url: str, workers: int, seconds: float) -> None:
    stop = threading.Event()
    with serving(url, "--workers", str(workers)) as server, ThreadPoolExecutor(CLIENTS) as pool:
        while server.log.count("startup complete") < workers and server.process.poll() is None:
            time.sleep(0.1)
        clients = [pool.submit(mixed_calls, server.url, number, stop) for number in range(CLIENTS)]
        time.sleep(seconds)
        stop.set()
        latencies, errors = zip(*(client.result() for client in clients), strict=True)
    times = 1000 * np.concatenate(latencies)
    table.row(
        f"{CLIENTS} clients for {seconds:g} s, {name}, {workers} worker{'s' * (workers > 1)}",
        f"{times.size / seconds:.0f} requests/s, median {np.median(times):.0f} ms, "
        f"p99 {np.quantile(times, 0.99):.0f} ms, {sum(errors)} errors",
        holds=not any(errors),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="how long the clients run")
    seconds = parser.parse_args().seconds
    table = Table("Load", ["What", "Measured"])
    start_up(table)
    large_field(table)
    large_batch(table)
    overload(table)
    for workers in (1, 2):
        with scratch_database() as url:
            soak(table, "SQLite", url, workers, seconds)
        if POSTGRES_URL:
            with TemporaryDirectory() as folder, new_database(Path(folder)) as url:
                soak(table, "PostgreSQL", url, workers, seconds)
    if not POSTGRES_URL:
        print("\nPostgreSQL was not measured. Set FRACTILE_TEST_POSTGRES_URL.")
    return int(table.missed)


if __name__ == "__main__":
    sys.exit(main())
