"""Keep one campaign in step with each lot of a lab's table. Safe to repeat and to interrupt.

Reads FRACTILE_URL and FRACTILE_KEY. Prints what became of each lot, and what others have changed
since the last run. A lot that someone else changed is not overwritten, and the exit status is 1.
"""

import argparse
import csv
import json
import os
import sys
from pathlib import Path
from time import sleep
from typing import Any
from urllib.parse import quote

import httpx

Json = dict[str, Any]

ATTEMPTS = 6
FIXTURE = {
    "kind": "ring_on_ring",
    "load_radius_mm": 8,
    "support_radius_mm": 16,
    "disk_radius_mm": 19,
    "thickness_mm": 2,
    "poisson_ratio": 0.3,
}


def read_lots(table: Path) -> dict[str, Json]:
    lots: dict[str, Json] = {}
    with table.open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            new = {"name": f"Lot {row['lot']}", "geometry": FIXTURE, "specimens": []}
            measured = {name: float(row[name]) for name in ("thickness_mm", "force_n")}
            specimen = {"label": row["label"], "status": "valid", **measured}
            lots.setdefault(row["lot"], new)["specimens"].append(specimen)
    return lots


def send(client: httpx.Client, method: str, path: str, **options: Any) -> httpx.Response:
    """Retry through outages. A conditional PUT is safe to repeat even if the first one arrived."""
    for attempt in range(ATTEMPTS):
        pause_s = 0.25 * 2**attempt
        try:
            reply = client.request(method, path, **options)
        except httpx.TransportError as error:
            cause = str(error)
        else:
            if reply.is_success or reply.status_code in (409, 412):
                return reply
            cause = reply.text
            if reply.status_code not in (502, 503, 504):
                break
            pause_s = float(reply.headers.get("Retry-After", pause_s))
        if attempt + 1 < ATTEMPTS:
            sleep(pause_s)
    sys.exit(f"{method} {path} failed: {cause}")


def holds(stored: Any, sent: Any) -> bool:
    """Whether all that was sent is stored. The service adds fields, such as the strengths."""
    if isinstance(stored, dict) and isinstance(sent, dict):
        return all(holds(stored.get(name), value) for name, value in sent.items())
    if isinstance(stored, list) and isinstance(sent, list):
        return len(stored) == len(sent) and all(map(holds, stored, sent))
    return bool(stored == sent)


def push(client: httpx.Client, lot: str, content: Json, known: Json, *, overwrite: bool) -> str:
    """Send one lot, and note in `known` what the service now has."""
    if content == known.get("content") and not overwrite:
        return "unchanged"
    path, revision = f"/v1/campaigns/external/{quote(lot, safe='')}", known.get("revision", 0)
    condition = {"If-Match": f'"{revision}"'} if revision else {"If-None-Match": "*"}
    reply = send(client, "PUT", path, json=content, headers={} if overwrite else condition)
    if reply.status_code == 409:
        return "archived"
    stored = reply.json()
    if reply.status_code == 412:
        # The change that came first may be this very one, from an attempt whose reply was lost.
        stored = send(client, "GET", path).json()
        if stored["revision"] != revision + 1 or not holds(stored, content):
            return "conflict"
    known.update(id=stored["id"], revision=stored["revision"], content=content)
    return "created" if stored["revision"] == 1 else "updated"


def changes_by_others(client: httpx.Client, state: Json) -> list[Json]:
    ours = {known["id"]: (lot, known["revision"]) for lot, known in state["lots"].items() if known}
    found, more = [], True
    while more:
        query = {"resource": "campaigns", "cursor": state["cursor"]}
        page = send(client, "GET", "/v1/changes", params=query).json()
        for change in page["items"]:
            if change["id"] in ours:
                lot, revision = ours[change["id"]]
                if change["revision"] > revision or change["action"] in ("archived", "restored"):
                    found.append(
                        {"lot": lot, "action": change["action"], "by": change["changed_by"]}
                    )
        state["cursor"], more = page["next_cursor"], page["has_more"]
    return found


def sync(client: httpx.Client, table: Path, overwrite: list[str]) -> Json:
    """The revisions last written, and the feed's cursor, are kept in a file beside the table."""
    state_file = table.with_suffix(".sync.json")
    state: Json = {"cursor": "0", "lots": {}}
    if state_file.exists():
        state = json.loads(state_file.read_text(encoding="utf-8"))

    def save() -> None:
        draft = state_file.with_suffix(".draft")
        draft.write_text(json.dumps(state), encoding="utf-8")
        draft.replace(state_file)

    lots = {}
    for lot, content in read_lots(table).items():
        known = state["lots"].setdefault(lot, {})
        lots[lot] = push(client, lot, content, known, overwrite=lot in overwrite)
        if lots[lot] != "unchanged":
            save()
    changes = changes_by_others(client, state)
    save()
    return {"lots": lots, "changed_by_others": changes}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="a CSV file like lab_table.csv")
    parser.add_argument(
        "--overwrite", action="append", default=[], metavar="LOT", help="let the table win"
    )
    arguments = parser.parse_args()
    url = os.environ.get("FRACTILE_URL", "http://127.0.0.1:8000")
    key = os.environ.get("FRACTILE_KEY")
    headers = {"Authorization": f"Bearer {key}"} if key else {}
    with httpx.Client(base_url=url, headers=headers, timeout=120) as client:
        report = sync(client, arguments.table, arguments.overwrite)
    print(json.dumps(report, indent=2))
    sys.exit(bool({"conflict", "archived"} & set(report["lots"].values())))


if __name__ == "__main__":
    main()
