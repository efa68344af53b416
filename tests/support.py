"""Helpers that tests share."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

ROOT = Path(__file__).parents[1]
FRACTILE = (sys.executable, "-m", "fractile")


def codes(analysis):
    return {warning["code"] for warning in analysis["warnings"]}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def environment(database_url, **settings):
    """The environment of a child process: ours, with only the given FRACTILE_ settings."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("FRACTILE_")}
    given = {"database_url": database_url, **settings}
    return inherited | {f"FRACTILE_{k.upper()}": str(v) for k, v in given.items() if v is not None}


def run_command(database_url, *arguments):
    """Run the `fractile` command to its end."""
    return subprocess.run(
        [*FRACTILE, *map(str, arguments)],
        env=environment(database_url),
        capture_output=True,
        text=True,
        timeout=180,
        check=False,
    )


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log_path: Path

    @property
    def log(self):
        return self.log_path.read_text(encoding="utf-8")

    def client(self, **options):
        return httpx.Client(base_url=self.url, trust_env=False, timeout=120, **options)

    def wait_until_ready(self):
        deadline = time.monotonic() + 120
        with self.client() as client:
            while self.process.poll() is None and time.monotonic() < deadline:
                try:
                    if client.get("/health/ready").status_code == 200:
                        return
                except httpx.TransportError:
                    pass
                time.sleep(0.05)
        raise AssertionError(f"The server did not start:\n{self.log}")


@contextmanager
def serving(database_url, *arguments, command=FRACTILE, wait=True, cwd=None, env=None, **settings):
    """A real `fractile serve` on a free loopback port."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("w") as log:
        process = subprocess.Popen(
            [*command, "serve", "--port", str(port), *arguments],
            env=env or environment(database_url, **settings),
            cwd=cwd,
            stdout=log,
            stderr=log,
        )
        server = Server(f"http://127.0.0.1:{port}", process, Path(log.name))
        try:
            if wait:
                server.wait_until_ready()
            yield server
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
