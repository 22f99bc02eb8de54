# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Device tests. Each gets a freshly booted board."""
import re
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

from .jobs import DEADLINE_S, TOP, Job
from .plan import Plan, Suite, make, program

DIRECTIVE = re.compile(r"^\s*(?://|#|/?\*)\s*guest:(.*?)(?:\*/)?\s*$")
HEAD_LINES = 30
PC_OPTIONS = {"--modprobe", "--acpi-table", "--sleeping-gpio"}


def directives(test: Path) -> list[list[str]]:
    """The options of each "guest:" line, or one default guest."""
    head = (TOP / test).read_text().splitlines()[:HEAD_LINES]
    matches = filter(None, map(DIRECTIVE.match, head))
    return [shlex.split(match[1]) for match in matches] or [[]]


def take_board(options: list[str]) -> Optional[str]:
    """Remove --only; return the one board that can run these options."""
    if "--only" in options:
        at = options.index("--only")
        _, board = options.pop(at), options.pop(at)
        if board not in ("pc", "arm", "rpi"):
            raise SystemExit(f"run: --only takes pc, arm or rpi, not {board}")
        return board
    if options.count("--receiver") > 1 or PC_OPTIONS.intersection(options):
        return "pc"
    return "arm" if "--no-ptp" in options else None


@dataclass
class Guest:
    name: str
    summary: str
    board: str
    kernel: str = "6.1"
    arch: Optional[str] = None      # of the test programs, if not the host's
    scripts: bool = True            # whether it runs the shell tests too
    routine: str = ""               # the tests that it runs unasked, or all
    long: Optional[bool] = None     # unasked: only with, or without, --long
    strict: bool = False            # whether the build may not warn
    clock: str = "steady"           # "host" brings a second CPU, and races

    @property
    def build(self) -> str:
        return f"build/{self.arch}" if self.arch else "build"

    @property
    def boot(self) -> list[str]:
        return ["selftests/vm/run", "--board", self.board,
                "--kernel", self.kernel, *["--strict"] * self.strict]

    def jobs(self, test: Path) -> Iterator[Job]:
        command = ([program(test, self.build)] if test.suffix == ".c"
                   else ["sh", str(test)])
        for options in directives(test):
            long = "--long" in options
            if long:
                options.remove("--long")
            if take_board(options) not in (None, self.board):
                continue
            clock = [] if "--clock" in options else ["--clock", self.clock]
            boot = [*self.boot, *clock, *options]
            yield Job(" ".join([test.name, *options]),
                      [*boot, "--timeout", str(DEADLINE_S - 60), "--", "env",
                       f"GNSS_BUILD={TOP / self.build}", *command],
                      routine=self.long in (None, long),
                      steady="steady" in boot, real_time="steady" not in boot)

    def plan(self, tests: list[Path]) -> Plan:
        programs = [program(t, self.build) for t in tests if t.suffix == ".c"]
        plan = Plan([self.board, "check"],
                    [make("examples", *programs, arch=self.arch),
                     [*self.boot, "--build-only"]],
                    [job for test in tests for job in self.jobs(test)])
        if self.arch == "i386":
            plan.purposes.append("i386")
        return plan

    def suite(self) -> Suite:
        patterns = ["device/*_test.c"]
        if self.scripts:
            patterns.append("device/*_test.sh")
        routine = [f"{name}_test" for name in self.routine.split()]
        if routine and self.board != "pc":
            # No other suite would run these.
            routine += [test.stem for pattern in patterns
                        for test in (TOP / "selftests").glob(pattern)
                        if self.board in map(take_board, directives(test))]
        return Suite(self.summary, patterns, self.plan, routine)


# Every test runs on pc or pc-long. The others repeat what they can break.
CORE = "node records lifetime pps"

SUITES = {guest.name: guest.suite() for guest in [
    Guest("pc", "device tests on Linux 6.1", "pc", long=False),
    Guest("pc-long", "those of them that are marked --long", "pc", long=True),
    Guest("pc-5.10", "the device tests in C on Linux 5.10", "pc", "5.10",
          scripts=False, strict=True),
    Guest("pc-6.12", "device tests on Linux 6.12", "pc", "6.12",
          routine=CORE, strict=True),
    Guest("pc-newest", "the device tests in C on the newest Linux", "pc",
          "newest", scripts=False, strict=True),
    Guest("pc-rt", "the device tests in C on PREEMPT_RT", "pc", "rt",
          scripts=False, routine="node pps", clock="host"),
    Guest("pc-i386", "32-bit device tests on a 64-bit kernel", "pc",
          arch="i386", scripts=False, routine="node records command"),
    Guest("arm", "device tests on ARM, with the kernel's sanitizers", "arm",
          arch="armhf", clock="host",
          routine=f"{CORE} fault stress time ttys"),
    Guest("rpi", "the overlay on a Raspberry Pi, in arm64", "rpi",
          arch="arm64", routine="overlay", strict=True, clock="host"),
]}
