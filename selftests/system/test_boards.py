# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The test boards pass on what they should, and fail when they should."""
import os
import re
from pathlib import Path

import pytest

from commands import TOP, VM, run

BOARD_FAILED = 125
CAPTURE = Path(os.environ.get("CAPTURES", TOP / "../shared/captures")) / \
    "rtcm3/oem729-msm7-all-eph.rtcm3"


def vm(*args, **keywords):
    return run(*VM, *args, **keywords)


def test_arguments_streams_and_status_pass_through(tmp_path):
    words = ["it's", "", "$HOME \"two\"\nlines\\", "*"]
    kept = tmp_path / "kept"
    kept.write_text("host\n")
    done = vm("--", "sh", "-c", f"""printf '[%s]' "$@"; cat - {kept}
              echo guest >{kept}; echo oops >/dev/stderr; sleep 999 & exit 7
              """, "sh", *words, stdin="in\n", status=7)
    assert done.stdout == "".join(f"[{w}]" for w in words) + "in\nhost\n"
    assert done.stderr.endswith("oops\n")
    assert kept.read_text() == "host\n"


def test_a_kernel_backtrace_fails_the_run():
    done = vm("--append", "ignore_loglevel", "--", "sh", "-c",
              "echo c >/proc/sysrq-trigger", status=BOARD_FAILED)
    assert "Kernel panic" in done.stderr


def test_a_warning_fails_a_command_that_succeeds():
    done = vm("--", "sh", "-c", "echo '<4>WARNING: a test' >/dev/kmsg; "
              "dmesg --clear", status=BOARD_FAILED)
    assert "WARNING: a test" in done.stderr


def test_a_guest_that_hangs_is_stopped():
    vm("--timeout", 1, "--", "sleep", 999, status=124)


def test_a_board_that_is_not_ready_in_time_starts_anew():
    done = vm("--boot-timeout", 0, "--", "cat", stdin="kept\n")
    assert done.stderr.count("starting it anew") == 3
    assert done.stdout == "kept\n"


@pytest.mark.parametrize("options, message", [
    (["--board", "vax"], "no board 'vax'"),
    (["--kernel", "2.6"], "kernels are"),
    (["--baud", "fast"], "needs a whole number"),
    (["--max-baud", "0"], "takes 9600 to"),
    (["--property", "a b"], "not NAME or NAME=VALUE"),
    (["--receiver", 'a"b'], "not a compatible string"),
    (["--receiver", "none"] * 4, "has 3 UART"),
])
def test_bad_options_are_named(options, message):
    assert message in vm(*options, "--", "true", status=BOARD_FAILED).stderr


def test_demo_shows_epochs_pulses_and_a_setting():
    shown = run("make", "demo").stdout
    assert shown.count("sequence:") >= 3
    assert "fix_period_ms\n200\n" in shown
    assert re.search(r":\d\d\.[2468]00Z", shown)
    assert "MOD=ZED-F9P" in shown
    assert re.search(r"survey +done after 3 s", shown)


@pytest.mark.skipif(not CAPTURE.exists() and not os.environ.get("CI"),
                    reason=f"no {CAPTURE}")
def test_demo_shows_a_captures_epochs():
    assert "statistics/epochs:60\n" in \
        run("make", "demo", f"CAPTURE={CAPTURE}").stdout
