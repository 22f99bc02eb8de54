# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A job is one test program: how to run it, and how to count its results."""
import os
import re
import subprocess
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

TOP = Path(__file__).resolve().parents[2]
CORES = int(os.environ.get("JOBS") or len(os.sched_getaffinity(0)))
# One more than the cores, since a guest mostly waits for its receiver.
SLOTS = int(os.environ.get("JOBS") or CORES + 1)
# Beside those: guests with a steady clock, which load cannot harm.
STEADY_SLOTS = int(os.environ.get("JOBS") or 2 * CORES)
DEADLINE_S = 1200
KSFT_SKIP = 4

Tally = Counter[str]


def count_tap(output: str) -> Tally:
    """A plan that is not kept counts as a failure."""
    tally: Tally = Counter()
    for line in re.findall(r"^(?:not )?ok\b.*", output, re.M):
        if line.startswith("not"):
            tally["failed"] += 1
        elif re.search(r"#\s*SKIP", line, re.I):
            tally["skipped"] += 1
        else:
            tally["passed"] += 1
    plans = [int(n) for n in re.findall(r"^1\.\.(\d+)", output, re.M)]
    if plans == [0]:
        tally["skipped"] += 1
    elif plans and sum(plans) != tally.total():
        tally["failed"] += 1
    return tally


def count_pytest(output: str) -> Tally:
    tally: Tally = Counter()
    names = {"error": "failed", "xfailed": "skipped"}
    summary = output.rstrip().rpartition("\n")[2]
    for number, word in re.findall(
            r"(\d+) (passed|failed|skipped|error|xfailed)", summary):
        tally[names.get(word, word)] += int(number)
    return tally


def count_one(output: str) -> Tally:
    """For a program that speaks through its exit status alone."""
    return Counter(passed=1)


def describe(tally: Tally) -> str:
    text = f"{tally['passed']} passed, {tally['failed']} failed"
    if tally["skipped"]:
        text += f", {tally['skipped']} skipped"
    return text


@dataclass
class Result:
    name: str
    tally: Tally
    output: str = ""
    seconds: float = 0
    cpu_seconds: float = 0


@dataclass
class Job:
    name: str
    command: list[str]
    count: Callable[[str], Tally] = count_tap
    environment: dict[str, str] = field(default_factory=dict)
    deadline_s: int = DEADLINE_S
    routine: bool = True    # whether its suite runs it unasked
    steady: bool = False    # whether it is a guest with a steady clock
    real_time: bool = False     # a guest that sees the host's load

    def run(self) -> Result:
        start = time.monotonic()
        child = subprocess.Popen(
            ["timeout", "--foreground", "--verbose", str(self.deadline_s),
             *self.command],
            cwd=TOP, env=os.environ | self.environment,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT)
        assert child.stdout
        with child.stdout:
            output = child.stdout.read().decode(errors="replace")
        _, ending, usage = os.wait4(child.pid, 0)
        status = child.returncode = os.waitstatus_to_exitcode(ending)
        tally = self.count(output)

        if self.count is count_tap and status == KSFT_SKIP:
            tally = tally or Counter(skipped=1)
        elif status:
            output += f"exit status {status}\n"
            if self.count is count_one:
                tally.clear()
            tally["failed"] = max(tally["failed"], 1)
        elif not tally:
            output += "no test result was printed\n"
            tally["failed"] = 1
        return Result(self.name, tally, output, time.monotonic() - start,
                      usage.ru_utime + usage.ru_stime)
