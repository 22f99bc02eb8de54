# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Installs and builds what the chosen tests need, and runs them."""
import argparse
import os
import re
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

from . import guest, host
from .jobs import SLOTS, STEADY_SLOTS, TOP, Job, Result, Tally, describe
from .plan import Plan, Suite

SUITES = guest.SUITES | host.SUITES
DEFAULT_SUITES = ["pc", "unit", "tools"]
LOGS = TOP / "build/logs"


def parse_arguments() -> argparse.Namespace:
    suites = "".join(f"  {name:12}{suite.summary}\n"
                     for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        prog="selftests/run", description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog=f"suites:\n{suites}\nexample:\n"
        "  selftests/run -v arm selftests/device/node_test.c")
    parser.add_argument(
        "what", nargs="*", metavar="SUITE|FILE",
        help=f"default: {' '.join(DEFAULT_SUITES)}; files narrow the suites")
    parser.add_argument("-v", "--verbose", action="store_true",
                        help="show the output of tests that pass too")
    parser.add_argument("--all", action="store_true",
                        help="every device test that the suites can run")
    parser.add_argument("-k", metavar="TEXT", default="",
                        help="only the jobs with TEXT in their names")
    arguments = parser.parse_intermixed_args()
    for word in arguments.what:
        if word not in SUITES and not Path(word).is_file():
            parser.error(f"{word} is neither a suite nor a file")
    return arguments


def tests_of(suite: Suite) -> list[Path]:
    return sorted(path.relative_to(TOP) for pattern in suite.patterns
                  for path in (TOP / "selftests").glob(pattern))


def choose(words: list[str], everything: bool) -> dict[str, Plan]:
    names = [word for word in words if word in SUITES]
    files = {Path(word).resolve() for word in words if word not in SUITES}
    if not names:
        names = DEFAULT_SUITES + (["system", "fuzz"] if files else [])

    plans = {}
    unclaimed = set(files)
    for name in names:
        routine = SUITES[name].routine
        tests = [test for test in tests_of(SUITES[name])
                 if (TOP / test in files if files else
                     everything or not routine or test.stem in routine)]
        unclaimed -= {TOP / test for test in tests}
        if tests or not SUITES[name].patterns:
            plan = plans[name] = SUITES[name].plan(tests)
            if not (files or everything):
                plan.jobs = [job for job in plan.jobs if job.routine]
    if unclaimed:
        raise SystemExit(f"run: {min(unclaimed)} is not a test of: "
                         + " ".join(names))
    return plans


def set_environment() -> None:
    """Tests find the captures by CAPTURES, and other programs by PATH."""
    captures = Path(os.environ.get("CAPTURES") or TOP / "../shared/captures")
    os.environ["CAPTURES"] = str(captures.resolve())
    if not captures.is_dir():
        if os.environ.get("CI"):
            raise SystemExit(f"run: no captures in {captures}; set CAPTURES")
        print(f"No captures in {captures.resolve()}: tests that need them "
              "are skipped. Set CAPTURES to run them.")

    peers = subprocess.check_output([TOP / "scripts/fetch", "peers"],
                                    text=True).strip()
    os.environ["PATH"] = f"{peers}/bin:{os.environ['PATH']}"
    for name in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL"):
        os.environ.pop(name, None)


def build(name: str, plan: Plan) -> bool:
    print(f"Building for {name}", flush=True)
    return all(subprocess.run(command, cwd=TOP).returncode == 0
               for command in plan.builds)


def report(result: Result, verbose: bool) -> None:
    log = LOGS / (re.sub(r"[^\w.,-]+", "_", result.name)[:200] + ".log")
    log.write_text(result.output)
    failed = result.tally["failed"]
    shown = result.output.splitlines() if failed or verbose else []
    print("".join(f"    {line}\n" for line in shown)
          + f"{'FAIL' if failed else 'ok':4} {result.seconds:4.0f} s "
          f"{result.cpu_seconds:4.0f} s CPU  "
          f"{result.name} ({describe(result.tally)})\n", end="", flush=True)


def run(plans: dict[str, Plan], only: str, verbose: bool) -> list[Result]:
    """One suite's jobs run while the next is being built.

    Guests in real time come last, as the others' load would starve them.
    """
    def run_job(job: Job) -> Result:
        result = job.run()
        report(result, verbose)
        return result

    LOGS.mkdir(parents=True, exist_ok=True)
    pools = {False: ThreadPoolExecutor(SLOTS),
             True: ThreadPoolExecutor(STEADY_SLOTS)}
    unbuilt = []
    futures = []
    last = []
    try:
        for name, plan in plans.items():
            if not build(name, plan):
                unbuilt.append(Result(f"{name}: build", Counter(failed=1)))
                continue
            jobs = [replace(job, name=f"{name}: {job.name}")
                    for job in plan.jobs if only in job.name]
            last += [job for job in jobs if job.real_time]
            futures += [pools[job.steady].submit(run_job, job)
                        for job in jobs if not job.real_time]
        wait(futures)
        futures += [pools[False].submit(run_job, job) for job in last]
        return unbuilt + [future.result() for future in futures]
    finally:
        for pool in pools.values():
            pool.shutdown(wait=False, cancel_futures=True)


def main() -> int:
    arguments = parse_arguments()
    plans = choose(arguments.what, arguments.all)
    purposes = {p for plan in plans.values() for p in plan.purposes}
    subprocess.check_call([TOP / "scripts/setup", *purposes])
    set_environment()

    results = run(plans, arguments.k, arguments.verbose)
    total: Tally = sum((result.tally for result in results), Counter())
    for result in results:
        if result.tally["failed"]:
            print(f"Failed: {result.name}")
    print(describe(total))
    return 1 if total["failed"] or not total else 0
