# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Runs the project's scripts from the top of the tree."""
import re
import subprocess
from pathlib import Path
from typing import Optional

TOP = Path(__file__).resolve().parents[2]
# Well within a job's deadline, so that a guest that hangs shows its console.
VM = ["selftests/vm/run", "--timeout", 900]


def run(*args: object, status: Optional[int] = 0, stdin: str = ""
        ) -> subprocess.CompletedProcess[str]:
    done = subprocess.run([str(arg) for arg in args], cwd=TOP, input=stdin,
                          capture_output=True, text=True)
    assert status in (None, done.returncode), done.stdout + done.stderr
    return done


def output(*args: object) -> str:
    return run(*args).stdout.strip()


def fetch(*item: str) -> Path:
    return Path(output("scripts/fetch", *item))


def module() -> Path:
    """The module as built for the pc board."""
    run("selftests/vm/run", "--build-only")
    return TOP / "build/modules/pc-6.1/gnss-epoch.ko"


def compatibles() -> set[str]:
    """Those that the module binds to."""
    aliases = output("/sbin/modinfo", "-F", "alias", module())
    return set(re.findall(r"^of:N\*T\*C(.*[^*])$", aliases, re.M))
