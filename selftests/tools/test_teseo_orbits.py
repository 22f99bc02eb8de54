# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A Teseo's GLONASS and Galileo records, as ST's own library encodes them."""
import json
import time
from datetime import datetime

import pytest

from cases import case
from framing import split_rtcm3
from navdata import orbits, records
from support import capture, gnssctl
from test_simulator import start  # noqa: F401

AS_ST = "glonass-as-st-encodes.nmea"
STREAM = "rtcm3/oem729-msm7-all-eph.rtcm3"
STATE = "gps_week toe x y z vx vy vz ax ay az af0 af1 tgd channel".split()

# Half of the coarsest step in the structures.
STEPS = {"x": 0.25, "y": 0.25, "z": 0.25, "vx": 5e-4, "vy": 5e-4, "vz": 5e-4,
         "af0": 5e-10, "e": 5e-7, "i0": 1e-4, "omega": 3e-3, "lambda": 1e-4}


def states(found):
    return {r["sv"]: [r[key] for key in STATE] for r in found}


def images(text):
    """The structures in sentences, by satellite id, as integers."""
    rows = [line[:-3].split(",") for line in text.decode().split()]
    return {(row[0], int(row[1])): int.from_bytes(bytes.fromhex(row[3]),
                                                  "little") for row in rows}


def signed(image, at, width):
    value = image >> at & (1 << width) - 1
    return value - (value >> width - 1 << width)


def invented():
    return list(map(json.loads, case("orbits.json").read_text().splitlines()))


def written(to, found):
    text = "\n".join(map(json.dumps, found)).encode()
    return gnssctl("ephem", "-", "--to", to, stdin=text).stdout


def assert_holds_the_invented(data):
    found = records("-", "--date", "2024-06-12", stdin=data)
    assert [r["sv"] for r in found] == [r["sv"] for r in invented()]
    for ours, given in zip(found[:-1], invented()):
        for key, value in given.items():
            assert ours[key] == pytest.approx(
                value, rel=1e-12, abs=STEPS.get(key, 0)), (given["sv"], key)
    assert (found[-1]["gps_week"], found[-1]["toe"]) == (2318, 302400)


def test_sts_sentences_hold_the_orbits_of_the_stream():
    found = records(case(AS_ST))
    first = found[0]
    assert (first["sv"], first["x"], first["toe"]) == ("R01", -24778750,
                                                       188100 - 10800 + 18)
    assert first["vx"] == pytest.approx(-614.114, abs=1e-3)
    assert states(found) == states(records(capture(STREAM), "--sv", "R"))


def test_we_write_what_st_does():
    ours = images(gnssctl("ephem", capture(STREAM), "--sv", "R", "--to",
                          "pstm").stdout)
    theirs = images(case(AS_ST).read_bytes())
    # The stream repeats each orbit, with another time of transmission.
    sent = 0xfff << 12 * 32 + 16
    assert ({key: image & ~sent for key, image in ours.items()}
            == {key: image & ~sent for key, image in theirs.items()})


def test_a_dump_goes_back_unchanged():
    assert (gnssctl("ephem", case(AS_ST), "--to", "pstm").stdout.split()
            == case(AS_ST).read_bytes().split())


def test_weeks_turn_at_moscows_midnight():
    late_saturday = invented()[2]
    image, = images(written("pstm", [late_saturday])).values()
    toe = (image >> 16 & 0xffff) * 16 + (image >> 32 & 15)
    assert (image & 0xffff, toe) == (2319, 596718 - 18 + 10800 - 604800)


def test_almanacs_are_in_twos_complement_in_both_protocols():
    almanac = invented()[4]
    period = (40544 - 43200) * 512
    image, = images(written("pstm", [almanac])).values()
    assert signed(image, 6 * 32, 22) == period
    assert image >> 32 & 0xfffff == 260000 - 18 + 10800

    frame, = split_rtcm3(written("rtcm3", [almanac]))
    assert signed(int.from_bytes(frame, "big"),
                  8 * len(frame) - 24 - 44 - 6 * 32 - 22, 22) == period


def test_galileo_has_the_gps_week():
    image, = images(written("pstm", invented()[-1:])).values()
    assert image & 0xffff == 2318


def test_every_signed_value_survives_a_trip():
    assert_holds_the_invented(written("pstm", invented()))
    assert_holds_the_invented(written("rtcm3", invented()))


@pytest.mark.parametrize("name", ["orbits-by-release-1.nmea",
                                  "orbits-by-release-1.rtcm3"])
def test_files_of_release_1_are_read_right(name):
    assert_holds_the_invented(case(name).read_bytes())


def test_files_of_release_1_go_out_as_st_has_them():
    assert (gnssctl("ephem", case("orbits-by-release-1.nmea"), "--to",
                    "pstm").stdout == written("pstm", invented()))


def test_a_real_dump_that_release_1_saved_is_read_right():
    """It kept the receiver's signs, and wrote its own toe over them."""
    saved = states(records(case("glonass-resaved-by-release-1.nmea")))
    assert saved and saved.items() <= states(records(case(AS_ST))).items()
    assert orbits(datetime(2022, 12, 13, 1, 20), case(AS_ST)).keys() >= set(
        saved)


def upload(rx, text):
    rx.wait("has_fix=1")
    rx.tell("warm_ttff_ms=2000000000", "restart=warm")
    rx.wait("has_fix=0")
    for line in text.split():
        rx.send(line + b"\r\n")
        rx.expect(line)
        time.sleep(0.025)       # the pace that the receiver asks for


@pytest.mark.parametrize("systems", ["R", "E"])
def test_the_simulator_fixes_by_our_upload(start, systems):  # noqa: F811
    rx = start("quectel,l89", "--start", "2022-12-13T01:10:00")
    sent = gnssctl("assist", "--dry-run", "--protocol", "nmea", "--time",
                   "2022-12-13T01:10:00", "--sv", systems, capture(STREAM))
    upload(rx, sent.stdout.split(maxsplit=1)[1])
    rx.wait("has_fix=1")


def test_the_simulator_fixes_by_sts_upload(start):  # noqa: F811
    rx = start("quectel,l89", "--start", "2022-12-13T01:10:00")
    upload(rx, case(AS_ST).read_bytes())
    rx.wait("has_fix=1")


def test_the_simulator_has_no_use_for_gps_time(start):  # noqa: F811
    rx = start("quectel,l89", "--start", "2022-12-13T01:10:00")
    upload(rx, case("glonass-resaved-by-release-1.nmea").read_bytes())
    rx.wait(f"epochs>={int(rx.get('epochs')[0]) + 10}")
    assert rx.get("has_fix") == ["0"]
