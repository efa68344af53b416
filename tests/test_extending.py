"""The architecture page's new analysis, added to a service in a process of its own."""

import re
import subprocess
import sys

from tests.support import ROOT, environment

USE = """
from fastapi.testclient import TestClient
from fractile.api.app import create_app

with TestClient(create_app(), "http://127.0.0.1") as client:
    request = {"strength_mpa": 60, "stress_mpa": 40}
    stored = client.post("/v1/analyses/margin?store=true", json=request).json()
    items = [{"kind": "margin", "request": request}]
    batch = client.post("/v1/analyses/batch", json={"items": items})
    print(stored["result"], batch.json()["items"][0]["analysis"]["result"])
    print(client.post(f"/v1/analyses/{stored['id']}/replay").json()["agrees"])
    print("Margin" in client.get(f"/v1/analyses/{stored['id']}/report").text)
"""


def test_an_analysis_needs_only_its_models_and_its_function(database_url, tmp_path):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    [example] = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    script = tmp_path / "extended.py"
    script.write_text(example + USE, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, script],
        env=environment(database_url),
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.stdout == "{'margin': 0.5} {'margin': 0.5}\nTrue\nTrue\n", done.stderr
