# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Finds the small made-up inputs."""
from pathlib import Path

from support import TOP


def case(name: str) -> Path:
    return TOP / "selftests/cases" / name
