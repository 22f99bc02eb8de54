# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Independent results: convbin's RINEX, libsbp's fields, gpsd's reports."""
import json
import subprocess
from datetime import datetime
from pathlib import Path
from typing import Iterable, NamedTuple, Optional

from support import Json, capture

GPS_START = datetime(1980, 1, 6)
WEEK_MS = 604800000
RINEX_KINDS = {"C": "range", "L": "phase", "D": "doppler", "S": "cn0"}


class Key(NamedTuple):
    ms: int         # GPS time since 1980
    sv: str
    sig: str
    kind: str       # as in the JSON: range, phase, doppler or cn0


class Rinex(NamedTuple):
    header: list[tuple[str, str]]       # label and contents
    values: dict[Key, float]
    lli: dict[Key, int]


def convbin(source: Path, fmt: str, date: str, out: Path) -> Path:
    """Write out/convbin.obs and out/convbin.nav; return the former."""
    subprocess.run(["convbin", "-r", fmt, "-v", "3.04", "-od", "-os",
                    "-f", "7", "-scan", "-tr", date.replace("-", "/"),
                    "12:00:00", "-o", out / "convbin.obs",
                    "-n", out / "convbin.nav", source],
                   capture_output=True, timeout=600)
    return out / "convbin.obs"


def read_rinex(path: Path) -> Rinex:
    """Read RINEX 3 observations."""
    rinex = Rinex([], {}, {})
    types: dict[str, list[str]] = {}
    lines = iter(path.read_text().splitlines())
    for line in lines:
        label = line[60:].strip()
        rinex.header.append((label, line[:60]))
        if label == "SYS / # / OBS TYPES":
            if line[0] != " ":
                current = types.setdefault(line[0], [])
            current += line[7:60].split()
        if label == "END OF HEADER":
            break

    for line in lines:
        # convbin leaves out the ">" of an event.
        assert line[0] == ">" or int(line[31]) > 1
        body = [next(lines) for _ in range(int(line[32:35]))]
        if int(line[31]) > 1:
            continue
        minute = datetime(*map(int, line[2:18].split())) - GPS_START
        ms = round((minute.total_seconds() + float(line[18:29])) * 1000)
        for row in body:
            for i, code in enumerate(types[row[0]]):
                field = row[3 + 16 * i:19 + 16 * i].ljust(16)
                if field[:14].strip():
                    key = Key(ms, row[:3], code[1:], RINEX_KINDS[code[0]])
                    rinex.values[key] = float(field[:14])
                    rinex.lli[key] = int(field[14].strip() or 0)
    return rinex


def gps_ms(epoch: Json) -> int:
    return epoch["gps_week"] * WEEK_MS + round(epoch["gps_tow"] * 1000)


def observations(epochs: Iterable[Json]) -> dict[Key, float]:
    """Our observations, keyed as read_rinex() keys them."""
    return {Key(gps_ms(epoch), obs["sv"], obs["sig"], kind): obs[kind]
            for epoch in epochs if "gps_week" in epoch
            for obs in epoch.get("obs", [])
            for kind in RINEX_KINDS.values() if kind in obs}


def differences(expected: dict[Key, float], ours: dict[Key, float]
                ) -> list[tuple[Key, float, Optional[float]]]:
    """The expected values that we lack, or miss by 0.001 of their unit."""
    return [(key, value, ours.get(key)) for key, value in expected.items()
            if key not in ours or abs(ours[key] - value) > 0.001001]


def read_json_lines(name: str) -> list[Json]:
    """libsbp's results, from among the captures."""
    return list(map(json.loads, capture(name).read_text().splitlines()))


def gpsd_reports(chk: Path, kind: str) -> list[Json]:
    """The reports of one class, such as TPV, in a gpsd regression file."""
    start = f'{{"class":"{kind}"'
    return [json.loads(line[line.index(start):])
            for line in chk.read_text(errors="replace").splitlines()
            if start in line]
