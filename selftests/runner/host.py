# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The suites that need no guest."""
import os
import subprocess
import sys
from pathlib import Path

from .jobs import DEADLINE_S, TOP, Job, count_one, count_pytest
from .plan import Plan, Suite, make, program


def unit(tests: list[Path]) -> Plan:
    return Plan(["check"], [make(*map(program, tests))],
                [Job(test.name, [program(test)]) for test in tests])


def big_endian(tests: list[Path]) -> Plan:
    programs = [program(test, "build/s390x") for test in tests]
    return Plan(["big-endian"], [make(*programs, arch="s390x")],
                [Job(test.name, ["qemu-s390x", path])
                 for test, path in zip(tests, programs)])


def pytest_jobs(tests: list[Path]) -> list[Job]:
    pytest = [sys.executable, "-m", "pytest", "-q", "-rs", "--tb=short",
              "-p", "no:cacheprovider"]
    return [Job(test.name, [*pytest, str(test)], count_pytest)
            for test in tests]


def tools(tests: list[Path]) -> Plan:
    return Plan(["check"], [make("tools", "examples")], pytest_jobs(tests))


def system(tests: list[Path]) -> Plan:
    jobs = pytest_jobs(tests)
    # From an empty cache, some build a kernel or a Debian root.
    for job in jobs:
        job.deadline_s *= 2
        job.real_time = job.name == "test_debian.py"
    return Plan(["system", "pc", "arm", "check", "deb"],
                [["scripts/fetch", "kernel-source"], make("tools")],
                jobs)


def fuzz(targets: list[Path]) -> Plan:
    deadline = DEADLINE_S + int(os.environ.get("FUZZ_SECONDS") or 0)
    return Plan(["fuzz"], [make(*map(program, targets))],
                [Job(target.name, ["selftests/fuzz/run", program(target)],
                     count_one, deadline_s=deadline) for target in targets])


def lint(_: list[Path]) -> Plan:
    checks = subprocess.check_output([TOP / "scripts/lint", "--list"],
                                     text=True).split()
    return Plan(["lint", "docs"], [],
                [Job(check, ["scripts/lint", check], count_one, {"JOBS": "1"})
                 for check in checks])


def coverage(_: list[Path]) -> Plan:
    return Plan(["check", "coverage"], [],
                [Job("driver/portable", ["scripts/coverage"], count_one)])


SUITES = {
    "unit": Suite("the portable code, under ASan and UBSan",
                  ["unit/*_test.c"], unit),
    "big-endian": Suite("the unit tests on s390x, in qemu-user",
                        ["unit/*_test.c"], big_endian),
    "tools": Suite("the tools against captures and other programs",
                   ["tools/test_*.py"], tools),
    "system": Suite("installation, packages, overlays and the test boards",
                    ["system/test_*.py"], system),
    "fuzz": Suite("a short run of each fuzzer, or one of FUZZ_SECONDS",
                  ["fuzz/*_fuzz.c"], fuzz),
    "lint": Suite("style, static analysis, warnings and the manual", [], lint),
    "coverage": Suite("the decoder's line coverage", [], coverage),
}
