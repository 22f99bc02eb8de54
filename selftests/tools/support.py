# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Runs the built tools, and finds the captures."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any, Optional

import pytest

TOP = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("GNSS_BIN", TOP / "build/bin"))
CAPTURES = Path(os.environ.get("CAPTURES", TOP / "../shared/captures"))

Json = dict[str, Any]


def capture(name: str) -> Path:
    """The path of a capture. Without it the test skips, or under CI fails."""
    path = CAPTURES / name
    if not path.exists():
        reason = f"no {path}: set CAPTURES to the directory of captures"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return path


def captures(*patterns: str) -> list[str]:
    """Names to parametrize by. A pattern without a match stands for itself."""
    names = []
    for pattern in patterns:
        paths = sorted(CAPTURES.glob(pattern))
        names += [str(p.relative_to(CAPTURES)) for p in paths] or [pattern]
    return names


def capture_date(name: str) -> Optional[str]:
    """YYYY-MM-DD from the captures' manifest, if it knows."""
    header, *rows = capture("MANIFEST.tsv").read_text().splitlines()
    column = header.split("\t").index("utc_date")
    for row in (r.split("\t") for r in rows):
        if row[0] == name and row[column][4:5] == "-":
            return row[column][:10]
    return None


def gnssctl(*args: object, stdin: Optional[bytes] = None,
            check: bool = True) -> subprocess.CompletedProcess[bytes]:
    done = subprocess.run([BIN / "gnssctl", *map(str, args)], input=stdin,
                          capture_output=True, timeout=600)
    if check:
        assert done.returncode == 0, done.stderr.decode()
    return done


def json_lines(*args: object, stdin: Optional[bytes] = None) -> list[Json]:
    output = gnssctl(*args, "--json", stdin=stdin).stdout
    return [json.loads(line) for line in output.splitlines()]


def epochs(*args: object, stdin: Optional[bytes] = None) -> list[Json]:
    return json_lines("epochs", *args, stdin=stdin)
