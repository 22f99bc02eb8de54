# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Reads navigation and SP3 files without the code under test."""
import json
from datetime import datetime
from pathlib import Path
from typing import NamedTuple, Optional

from support import Json, gnssctl

Vector = tuple[float, float, float]
SOURCES_FIELD = 20
FNAV = 0x102


class Key(NamedTuple):
    sv: str
    epoch: datetime
    fnav: bool


def read_navigation(text: str) -> dict[Key, list[Optional[float]]]:
    """The numbers of each record of a RINEX 3 navigation file."""
    records: list[list[str]] = []
    for line in text.split("END OF HEADER")[1].splitlines()[1:]:
        if line[0] != " ":
            records.append([])
        records[-1].append(line.ljust(80))

    result = {}
    for lines in records:
        cells = [line[4 + 19 * i:23 + 19 * i]
                 for line in lines for i in range(4)]
        values = [float(c.replace("D", "E")) if c.strip() else None
                  for c in cells[1:]]
        sv = lines[0][:3]
        fnav = sv[0] == "E" and bool(int(values[SOURCES_FIELD] or 0) & FNAV)
        epoch = datetime(*map(int, cells[0].split()))
        result[Key(sv, epoch, fnav)] = values
    return result


def read_sp3(path: Path) -> dict[datetime, dict[str, tuple[Vector, float]]]:
    """Positions in metres and clocks in seconds, by GPS time and satellite."""
    epochs: dict[datetime, dict[str, tuple[Vector, float]]] = {}
    for line in path.read_text().splitlines():
        if line.startswith("* "):
            now = epochs[datetime(*map(int, line.split()[1:6]))] = {}
        elif line.startswith("P"):
            x, y, z, clock = map(float, line[4:60].split())
            if x:
                now[line[1:4]] = (x * 1e3, y * 1e3, z * 1e3), clock * 1e-6
    return epochs


def records(*args: object, stdin: Optional[bytes] = None) -> list[Json]:
    output = gnssctl("ephem", *args, "--to", "json", stdin=stdin).stdout
    return [json.loads(line) for line in output.splitlines()]


def orbits(time: datetime, *args: object) -> dict[str, Json]:
    output = gnssctl("orbit", *args, "--json", "--gps-time",
                     time.isoformat()).stdout
    return {s["sv"]: s for s in map(json.loads, output.splitlines())}


def position(state: Json) -> Vector:
    return state["x"], state["y"], state["z"]
