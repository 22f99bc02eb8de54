# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl monitor, as tmux shows it."""
import os
import re
import shlex
import subprocess
import time

import pytest

from simulator import record, truth
from support import BIN, capture, gnssctl

DEADLINE = 60
TESEO = "st,teseo-vi"
MONITOR = f"{shlex.quote(str(BIN / 'gnssctl'))} monitor"
NAME = r"[A-Za-z]\d\d"


class Terminal:
    def __init__(self, directory):
        self.directory = directory

    def tmux(self, *args):
        return subprocess.run(
            ["tmux", "-u", "-f", os.devnull, "-S", "tmux", *map(str, args)],
            cwd=self.directory, env={**os.environ, "LC_ALL": "C.UTF-8"},
            check=True, capture_output=True, encoding="utf-8").stdout

    def run(self, command):
        """Afterwards the screen has its status, and if the tty is sane."""
        (self.directory / "script").write_text(
            f"trap : INT; before=$(stty -g); {command}; echo status $?\n"
            '[ "$before" = "$(stty -g)" ] && echo restored; read -r _\n')
        self.tmux("new-session", "-d", "-x", 80, "-y", 24, "sh script")

    def screen(self):
        return self.tmux("capture-pane", "-p")

    def wait(self, pattern):
        end = time.monotonic() + DEADLINE
        while not re.search(pattern, screen := self.screen()):
            assert time.monotonic() < end, screen
            time.sleep(0.02)
        return screen

    def whole_screen(self, pattern):
        """Once the pattern is there and the drawing has come to rest."""
        last, screen = None, self.wait(pattern)
        while screen != last:
            time.sleep(0.05)
            last, screen = screen, self.wait(pattern)
        return screen

    def resize(self, columns, rows):
        self.tmux("resize-window", "-x", columns, "-y", rows)


@pytest.fixture
def terminal(tmp_path):
    terminal = Terminal(tmp_path)
    yield terminal
    terminal.tmux("kill-server")


def test_shows_the_last_epoch_in_80_by_24(terminal, tmp_path):
    record(tmp_path / "in", TESEO, "rtcm3", "--set", "antenna=short",
           "--set", "jamming=1")
    last = truth(TESEO)[-1]
    terminal.run(f"{MONITOR} in --speed 1000")
    screen = terminal.whole_screen("end of capture")

    for row in ("Time +2027-03-04 05:06:12.000 UTC", "Fix +3d, single",
                f"Satellites +{last['fix']['sats_used']} used",
                "Antenna +short", "Jamming +detected", "Spoofing +none"):
        assert re.search(row, screen), screen
    latitude = float(re.search(r"Latitude +(\S+) N", screen)[1])
    assert latitude == pytest.approx(last["fix"]["lat"], abs=2e-7)

    # Each bar has its name beneath it, written downwards.
    names = ["".join(c) for c in zip(*screen.splitlines()[-3:])][4::2]
    assert names == [sat["sv"] if sat["used"] else sat["sv"].lower()
                     for sat in last["sats"]]


def test_follows_a_resize_and_places_satellites(terminal, tmp_path):
    record(tmp_path / "in", TESEO, "rtcm3")
    sats = {sat["sv"]: sat for sat in truth(TESEO)[-1]["sats"]}
    terminal.run(f"{MONITOR} in --speed 1000")
    terminal.wait("end of capture")
    for size in (1, 1), (45, 5), (30, 40):
        terminal.resize(*size)
    terminal.resize(200, 70)
    rows = terminal.whole_screen(f"dB( {NAME})+").splitlines()
    assert len(rows[0].rstrip()) == 199

    north = next(i for i, row in enumerate(rows) if " N " in row[41:])
    south = next(i for i, row in enumerate(rows) if " S " in row[41:])
    middle, centre = (north + south) // 2, rows[north].index(" N ", 41) + 1
    places = {match[0].upper(): (middle - i, match.start() + 1 - centre)
              for i, row in enumerate(rows[:south + 1])
              for match in re.compile(NAME).finditer(row, 41)}
    assert places.keys() == sats.keys()
    for sv, (up, right) in places.items():
        if sats[sv]["el"] < 60 and 20 < sats[sv]["az"] % 90 < 70:
            assert (up > 0) == (not 90 < sats[sv]["az"] < 270), sv
            assert (right > 0) == (sats[sv]["az"] < 180), sv


@pytest.mark.parametrize("key, status", [("q", 0), ("C-c", 130)])
def test_leaves_the_terminal_as_it_was(terminal, tmp_path, key, status):
    record(tmp_path / "in", TESEO, "rtcm3", count=600)
    terminal.run(f"{MONITOR} - <in")
    terminal.wait("3d, single")
    terminal.tmux("send-keys", key)
    assert "Latitude" not in terminal.wait(f"status {status}\nrestored")
    assert terminal.tmux("display", "-p", "#{cursor_flag}") == "1\n"


def test_replays_at_the_pace_of_the_capture(terminal, tmp_path):
    record(tmp_path / "in", "gnss-epoch,generic", "nmea", count=5)
    began = time.monotonic()
    terminal.run(f"{MONITOR} in --speed 4")
    terminal.wait("end of capture")
    assert time.monotonic() - began > 0.95


def test_ascii_and_a_name_with_control_characters(terminal, tmp_path):
    name = "a\x1b[2Jb"
    record(tmp_path / name, "swift-nav,piksi-multi", "sbp")
    terminal.run(f"LC_ALL=C {MONITOR} '{name}' --speed 1000")
    screen = terminal.whole_screen("end of capture")
    assert screen.isascii() and "# # #" in screen and "a?[2Jb" in screen


def test_observations_alone_give_bars(terminal):
    path = shlex.quote(str(capture("rtcm3/polarx5-msm7.rtcm3").resolve()))
    terminal.run(f"{MONITOR} - --speed 1000 <{path}")
    screen = terminal.whole_screen("end of capture")
    assert re.search("Fix +-", screen) and re.search("dB G ?G", screen)


def test_an_error_outlives_the_screen(terminal, tmp_path):
    (tmp_path / "in").write_text("nothing of the kind\n")
    terminal.run(f"{MONITOR} in")
    assert "no frames found" in terminal.wait("status 1\nrestored")


def test_needs_a_terminal(tmp_path):
    done = gnssctl("monitor", record(tmp_path / "in", TESEO, "rtcm3"),
                   check=False)
    assert done.returncode == 1 and b"needs a terminal" in done.stderr
