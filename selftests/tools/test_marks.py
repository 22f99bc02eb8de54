# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Event marks as RINEX's external events."""
import struct

import pytest

from framing import sbp
from support import capture, epochs, gnssctl

RISING, TIMED = 1, 2


@pytest.fixture(name="flight", scope="module")
def flight_fixture():
    """A real stream, and then the marks of two exposures that lie within."""
    path = capture("sbp/piksi-2018-gps-glo.sbp")
    observed = [epoch for epoch in epochs(path) if epoch.get("obs")]
    stream = path.read_bytes() + sbp(0x101, struct.pack("<HIiBB", 0, 0, 0,
                                                        RISING, 0))
    for epoch in observed[2], observed[5]:
        tow_ms = round(epoch["gps_tow"] * 1000)
        for after_ms, edge in (10, RISING), (20, 0):
            stream += sbp(0x101, struct.pack(
                "<HIiBB", epoch["gps_week"], tow_ms + after_ms, 123400,
                edge | TIMED, 0))
    return stream


@pytest.mark.parametrize("edges, places, offsets", [
    ("first", [3, 7], [0.0101234] * 2),
    ("falling", [3, 7], [0.0201234] * 2),
    ("both", [3, 4, 8, 9], [0.0101234, 0.01, 0.0101234, 0.01]),
    ("none", [], []),
])
def test_events_stand_between_their_epochs(flight, edges, places, offsets):
    done = gnssctl("rinex", "-", "--marks", edges, stdin=flight)
    lines = [line for line in done.stdout.decode().splitlines()
             if line.startswith(">")]
    assert [i for i, line in enumerate(lines) if line[31] == "5"] == places
    assert [(float(lines[i][18:29]) - float(lines[i - 1][18:29])) % 60
            for i in places] == pytest.approx(offsets, abs=1e-8)
    assert (b"left out 1 event marks" in done.stderr) == (
        edges in ("first", "both"))
