# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What a suite wants done: commands to prepare, and then its jobs."""
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Optional

from .jobs import CORES, Job


@dataclass
class Plan:
    purposes: list[str]     # for scripts/setup
    builds: list[list[str]] = field(default_factory=list)
    jobs: list[Job] = field(default_factory=list)


@dataclass
class Suite:
    summary: str
    patterns: list[str]     # of its test files, below selftests/
    plan: Callable[[list[Path]], Plan]
    routine: Optional[list[str]] = None     # if not all: those run unasked


def make(*targets: str, arch: Optional[str] = None) -> list[str]:
    command = ["scripts/cross-make", arch] if arch else ["make"]
    return [*command, "-s", f"-j{CORES}", *targets]


def program(source: Path, build: str = "build") -> str:
    """selftests/unit/x_test.c is built as build/unit/x_test."""
    return f"{build}/{source.parent.name}/{source.stem}"
