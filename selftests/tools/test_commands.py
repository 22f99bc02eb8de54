# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What all of gnssctl's commands have in common."""
import os
import pty
import re
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from support import BIN, TOP, capture, gnssctl

COMMANDS = sorted(name for path in (TOP / "userspace/gnssctl").rglob("*.c")
                  for name in re.findall(r"^COMMAND\((\w+)", path.read_text(),
                                         re.MULTILINE))

# Those that work without a receiver. device/gnssctl_test.sh has the others.
STREAMING = ["epochs -", "epochs - --json", "frames -", "frames - --raw",
             "rinex - -o - --date 2022-12-13", "ephem -",
             "orbit - --gps-time 2022-12-13T01:10:00"]
RTCM3 = "rtcm3/oem729-msm7-all-eph.rtcm3"


def run(line, **options):
    return subprocess.run([BIN / "gnssctl", *line.split()], timeout=120,
                          stderr=subprocess.PIPE, **options)


def into_closed_pipe(line, **options):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as output:
        return run(line, stdout=output, **options)


def wait_until_asleep(process):
    """It has taken charge of SIGINT, and waits for something."""
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        status = Path(f"/proc/{process.pid}/status").read_text()
        caught = int(re.search(r"SigCgt:\s*(\w+)", status)[1], 16)
        if "sleeping" in status and caught >> (signal.SIGINT - 1) & 1:
            return
        time.sleep(0.01)
    pytest.fail("it never waited")


def test_overview_lists_every_command():
    listed = re.findall(r"^  (\w+)  ", gnssctl("--help").stdout.decode(),
                        re.MULTILINE)
    assert sorted(listed) == COMMANDS and "epochs" in listed
    assert re.fullmatch(rb"gnssctl \d\S*\n", gnssctl("--version").stdout)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    text = gnssctl(command, "--help").stdout.decode()
    assert text.startswith(f"Usage: gnssctl {command}")
    assert f"gnssctl {command}" in text.partition("\nExamples:\n")[2]
    assert max(map(len, text.splitlines())) <= 80
    assert into_closed_pipe(f"{command} --help").returncode == 0


@pytest.mark.parametrize("command", COMMANDS)
def test_unknown_option(command):
    done = run(f"{command} --colour")
    assert done.returncode == 2 and b"--colour" in done.stderr


@pytest.mark.parametrize("line, complaint", [
    ("", "Usage"), ("epoch", "unknown command"), ("epochs a b", "'b'"),
    ("epochs --count", "needs a value"), ("epochs --count 0", "from 1"),
    ("epochs --count 1x", "whole number"), ("epochs --timeout nan", "seconds"),
    ("epochs --date 2023-02-29", "YYYY-MM-DD"), ("send", "needs a MESSAGE"),
    ("epochs --protocol tsip", "unistar"), ("frames --type 10.1.2", "number"),
    ("frames --raw --json", "exclude")])
def test_wrong_usage(line, complaint):
    done = run(line, stdout=subprocess.PIPE)
    assert (done.returncode, done.stdout) == (2, b"")
    assert complaint in done.stderr.decode()


@pytest.mark.parametrize("line", STREAMING + ["send --list"])
def test_closed_pipe(line):
    done = into_closed_pipe(line, input=capture(RTCM3).read_bytes())
    assert done.returncode == 0 and b"pipe" not in done.stderr


@pytest.mark.parametrize("line", STREAMING + ["send --list"])
def test_full_disk(line):
    with open("/dev/full", "wb") as full:
        done = run(line, input=capture(RTCM3).read_bytes(), stdout=full)
    assert done.returncode == 1 and done.stderr.count(b"No space left") == 1


def start(line, **options):
    return subprocess.Popen([BIN / "gnssctl", *line.split()], bufsize=0,
                            **{"stdin": subprocess.PIPE,
                               "stdout": subprocess.PIPE,
                               "stderr": subprocess.PIPE, **options})


def test_reader_leaves_while_the_source_is_silent():
    with start("frames -") as process:
        process.stdin.write(b"$PSTMSRR*49\r\n")
        assert process.stdout.readline() == b"nmea PSTMSRR\n"
        process.stdout.close()
        assert process.wait(60) == 0


@pytest.mark.parametrize("line", STREAMING + ["assist - --dry-run"])
def test_interrupt_while_waiting(line):
    with start(line) as process:
        wait_until_asleep(process)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
        assert b"Interrupted" not in process.stderr.read()


def test_interrupt_while_the_reader_is_stalled():
    with start(f"epochs {capture(RTCM3)} --json") as process:
        process.stdout.read(1)
        wait_until_asleep(process)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT


def test_interrupt_still_gives_the_summary():
    with start("epochs - --summary") as process:
        wait_until_asleep(process)
        process.send_signal(signal.SIGINT)
        assert process.stdout.readline().split() == [b"epochs", b"0"]


def read_terminal(master):
    """All that was written; the end shows as an error."""
    shown = b""
    with open(master, "rb", buffering=0) as screen, suppress(OSError):
        while chunk := screen.read(4096):
            shown += chunk
    return shown


def test_progress_at_a_terminal():
    ours, theirs = pty.openpty()
    with start(f"epochs {capture(RTCM3)} --json", stderr=theirs) as process:
        os.close(theirs)
        # Progress starts after half a second, so hold it up for longer.
        process.stdout.read(1)
        time.sleep(0.6)
        process.stdout.read()
    assert re.search(rb"rtcm3: \d+%\r\x1b\[K$", read_terminal(ours))
