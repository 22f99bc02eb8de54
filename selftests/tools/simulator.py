# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Runs gnss-sim on the host."""
import json
import subprocess
from pathlib import Path
from typing import Any

from support import BIN, Json

START = "2027-03-04T05:06:07"


def gnss_sim(*args: object,
             check: bool = True) -> subprocess.CompletedProcess[bytes]:
    done = subprocess.run([BIN / "gnss-sim", *map(str, args)],
                          capture_output=True, timeout=600)
    if check:
        assert done.returncode == 0, done.stderr.decode()
    return done


def speak(receiver: str, protocol: str, *args: object, start: str = START,
          count: int = 6) -> bytes:
    """What a receiver sends in its first epochs, at 1 Hz by default."""
    return gnss_sim("--receiver", receiver, "--protocol", protocol,
                    "--start", start, "--count", count, "--rate", 1,
                    "--no-wait", "--output", "-", *args).stdout


def truth(receiver: str, *args: object, **when: Any) -> list[Json]:
    lines = speak(receiver, "json", *args, **when).splitlines()
    return [json.loads(line) for line in lines]


def record(path: Path, *args: Any, **when: Any) -> Path:
    path.write_bytes(speak(*args, **when))
    return path
