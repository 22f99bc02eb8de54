# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A recording made in one guest, replayed in another."""
import json

from commands import VM, output

BOARD = [*VM, "--clock", "steady", "--receiver", "quectel,l26-t"]
PREPARE = "echo 200000000 >/sys/class/gnss/gnss0/time/tolerance_ns"

RECORD = f"""{PREPARE}
gnssctl record -o - >/tmp/first &
recorder=$!
until [ -s /tmp/first ]; do sleep 0.1; done
gnss-sim --receiver quectel,l26-t --rate 1 --start 2027-03-04T05:06:07 \\
    --count 16 &
gnssctl epochs --count 2 >/dev/null
gnssctl config pulse_width_us=50000
wait $!
kill $recorder
wait $recorder || :
cat /tmp/first"""

REPLAY = f"""{PREPARE}
gnssctl record -o - >/tmp/second &
until [ -s /tmp/second ]; do sleep 0.1; done
gnss-sim --play "$1"
kill $!
wait $! || :
cat /tmp/second"""


def events(text, word):
    return [(fields[0], fields[2]) for fields in map(str.split,
                                                     text.splitlines()[1:])
            if fields[1] == word]


def labels(text):
    """By the number of the pulse."""
    pulses = [at for at, level in events(text, "edge") if level == "1"]
    return {pulses.index(at): int(utc) for at, utc in events(text, "label")}


def received(text):
    return "".join(data for _, data in events(text, "in"))


def test_a_replay_gives_the_same_labels(tmp_path):
    first = output(*BOARD, "--", "sh", "-ec", RECORD)
    (tmp_path / "first").write_text(first + "\n")
    second = output(*BOARD, "--", "sh", "-ec", REPLAY, "-", tmp_path / "first")

    assert b"$PSTMPPS" in bytes.fromhex(events(first, "out")[0][1])
    assert len(labels(first)) >= 8
    assert labels(second) == labels(first)
    assert received(second) == received(first)

    offline = json.loads(output("build/bin/gnssctl", "status", "--json",
                                tmp_path / "first"))
    assert offline["labels"] == offline["driver_labels"] == len(labels(first))
