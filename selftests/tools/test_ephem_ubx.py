# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl ephem and assist on UBX, against RTKLIB and an AssistNow file."""
import math
import struct
from datetime import datetime

import pytest

from navdata import SOURCES_FIELD, orbits, position, read_navigation, records
from peers import convbin
from support import capture, capture_date, captures, gnssctl
from test_ephem import as_rinex, assert_same

ASSISTNOW = "ubx/mga-assistnow.ubx"
ISSUE, TOE = 3, 11
E1B_AND_E5B = 0b101


def split(data):
    """Class and id, and payload."""
    while data:
        length, = struct.unpack_from("<H", data, 4)
        yield data[2:4], data[6:6 + length]
        data = data[8 + length:]


def without_sbas(found):
    return {key: values for key, values in found.items() if key.sv[0] != "S"}


@pytest.mark.parametrize("name", captures(
    "ubx/*sfrb*.ubx", "ubx/*-eph.ubx", "ubx/*cold-start*.ubx"))
def test_ephemerides_equal_convbins(name, tmp_path):
    convbin(capture(name), "ubx", capture_date(name), tmp_path)
    theirs = without_sbas(
        read_navigation((tmp_path / "convbin.nav").read_text()))
    assert theirs
    assert_same(theirs, as_rinex(capture(name)), rtcm3=False)


@pytest.mark.parametrize("name", captures("ubx/*.nav"))
def test_ephemerides_equal_those_of_a_later_rtklib(name):
    theirs = without_sbas(read_navigation(capture(name).read_text()))
    ours = as_rinex(capture(name.replace(".nav", ".ubx")))
    assert theirs
    for key, values in theirs.items():
        # It names the one signal that it read I/NAV from; we name both.
        if key.sv[0] == "E":
            values[SOURCES_FIELD] = int(values[SOURCES_FIELD]) | E1B_AND_E5B
        # It makes an issue number of toc; we give the age as broadcast.
        if key.sv[0] == "C" and values[ISSUE] == values[TOE] // 720 % 240:
            values[ISSUE] = ours[key][ISSUE]
    # The time of transmission is of whichever signal completes a set first.
    assert_same(theirs, ours, rtcm3=True)


def test_assistnow_is_written_back_byte_for_byte():
    def orbit_or_ionosphere(frame):
        return frame[0] != b"\x13\x40" and frame[1][0] in (1, 2, 6)

    written = gnssctl("ephem", capture(ASSISTNOW), "--to", "ubx").stdout
    assert list(split(written)) == list(filter(
        orbit_or_ionosphere, split(capture(ASSISTNOW).read_bytes())))


def test_its_almanacs_agree_with_its_ephemerides(tmp_path):
    found = {}
    for kind in (1, 2):
        frames = capture(ASSISTNOW).read_bytes()
        kept = b""
        for name, payload in split(frames):
            size = len(payload) + 8
            if name == b"\x13\x40" or payload[0] == kind:
                kept += frames[:size]
            frames = frames[size:]
        (tmp_path / "part").write_bytes(kept)
        found[kind] = orbits(datetime(2021, 1, 31, 18, 35), tmp_path / "part")
    both = found[1].keys() & found[2].keys()
    assert {sv[0] for sv in both} == set("GREC")
    for sv in both:
        assert math.dist(position(found[1][sv]),
                         position(found[2][sv])) < 20e3, sv


def test_without_its_time_it_asks_for_a_date():
    orbits_only = capture(ASSISTNOW).read_bytes()[32:]
    assert b"give --date" in gnssctl("ephem", "-", stdin=orbits_only,
                                     check=False).stderr
    assert records("-", "--date", "2021-01-31", stdin=orbits_only) == \
        records(capture(ASSISTNOW))


def test_an_upload_starts_with_the_time_and_the_position():
    lines = gnssctl("assist", capture(ASSISTNOW), "--dry-run", "--protocol",
                    "ubx", "--time", "2021-01-31T18:34:26.5", "--position",
                    "55.8392940,12.2707060,39.70").stdout.decode()
    sent = list(split(bytes.fromhex(lines)))
    theirs = list(split(capture(ASSISTNOW).read_bytes()))
    assert sent[0] == (b"\x06\x8a", bytes.fromhex("000100002500111001"))
    assert sent[1][1][:12] == theirs[0][1][:12]
    assert sent[2][1][:16] == theirs[1][1][:16]
    assert len(sent) > 100 and set(sent[3:]) <= set(theirs)
