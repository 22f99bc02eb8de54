# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Sentences as makers bend them, and cycles that start without a time."""
import gzip

import pytest

from cases import case
from framing import sentence
from support import capture, captures, epochs, gnssctl

PLACE = "4712.3456,N,00834.5678,E"
GGA = f"GPGGA,101500.00,{PLACE},4,08,1.1,410.0,M,48.0,M,2.0,0042"
RMC = f"GPRMC,101500.00,A,{PLACE},0.5,90.0,120624,,,A"


def decode(*bodies):
    return epochs("-", stdin=b"".join(map(sentence, bodies)))


def used(epoch):
    return [sat["sv"] for sat in epoch["sats"] if sat["used"]]


def test_later_parts_of_gsv_need_no_totals():
    epoch, = epochs(case("gsv-null-total.nmea"))
    assert len(epoch["sats"]) == 9


def test_a_series_without_totals_may_grow():
    bodies = []
    for second, parts in enumerate([2, 2, 2, 2, 3]):
        bodies += [RMC.replace("1500", f"150{second}"),
                   f"GLGSV,{parts},1,{parts:02},65,10,100,40,1"]
        bodies += [f"GLGSV,,{n},,{64 + n},10,100,40,1"
                   for n in range(2, parts + 1)]
    assert [len(e["sats"]) for e in decode(*bodies)] == [2, 2, 2, 2, 3]


def test_degrees_need_no_leading_zeros():
    assert [(round(e["fix"]["lat"], 5), round(e["fix"]["lon"], 5))
            for e in epochs(case("unpadded-longitude.nmea"))] == [
        (47.20576, 8.57613)] * 3


@pytest.mark.parametrize("place, expected", [
    ("130.0,S,10345.0,E", (-1.5, 103.75)), ("5130.0,N,7.5,W", (51.5, -0.125)),
    ("30.0,S,7830,W", (-0.5, -78.5)), ("530.0,N,015.0,W", (5.5, -0.25)),
    ("-3330.0,S,-0215.0,W", (-33.5, -2.25)),
    ("47.20576,N,8.57613,E", None), ("37.5,N,122.25,W", None),
    ("-3330.0,N,00215.0,W", None), ("4712.3,N,000834.5,E", None)])
def test_other_spellings_of_a_position(place, expected):
    found = decode(GGA.replace(PLACE, place))
    assert [(e["fix"]["lat"], e["fix"]["lon"]) for e in found] == (
        [expected] if expected else [])


def test_a_fourth_dop_is_no_system_id():
    epoch, = epochs(case("gsa-extra-dop.nmea"))
    assert used(epoch) == ["G02", "G04", "G06", "G09"]
    assert (epoch["fix"]["pdop"], epoch["fix"]["vdop"]) == (2.4, 2.0)


@pytest.mark.parametrize("tail, satellites", [
    (",2.4,1.0,2.0,3.00", ["G02"]), (",2.4,1.0,2.0,1.4,3", ["E02"]),
    (",2.4,1.0,2.0,", ["G02"]), (",2.4,1.0,2.0,1.4,", ["G02"]),
    (",13,2.4,1.0,2.0", ["G02", "G13"])])
def test_other_endings_of_gsa(tail, satellites):
    epoch, = decode("GNGSA,A,3,02" + "," * 11 + tail)
    assert used(epoch) == satellites
    assert [epoch["fix"][k] for k in ("pdop", "hdop", "vdop")] == [2.4, 1, 2]


@pytest.mark.parametrize("body, sound, odd, lost", [
    (GGA, "0042", "R42A", {"correction_station"}),
    (GGA, "2.0,", "-1,", {"correction_age"}), (GGA, "1.1", "nan", {"hdop"}),
    (GGA, ",08,", ",8.0,", {"sats_used"}), (GGA, "48.0", "-.-", {"alt_hae"}),
    (GGA, "48.0,M", "157.5,F", {"alt_hae"}),
    (RMC, "90.0", "655.35", {"track"}),
    (RMC, "0.5", "-1.0", {"speed"}), (RMC, ",,,A", ",,,X", set()),
    (RMC, "120624", "000080", set())])
def test_an_odd_optional_field_costs_only_itself(body, sound, odd, lost):
    whole, = decode(body)
    found, = decode(body.replace(sound, odd))
    assert found["fix"] == {key: value for key, value in whole["fix"].items()
                            if key not in lost}
    assert found["utc_tod"] == whole["utc_tod"]
    assert found.get("utc") in (None, whole.get("utc"))


def test_an_odd_strength_costs_no_satellite():
    epoch, = decode("GPGSV,1,1,02,04,40,083,255,05,10,100,40")
    assert [(s["sv"], s["el"], s.get("cn0")) for s in epoch["sats"]] == [
        ("G04", 40, None), ("G05", 10, 40)]


@pytest.mark.parametrize("body", [GGA, RMC])
def test_a_lost_or_added_comma_never_moves_the_fix(body):
    """Such damage passes the checksum once in 256 times."""
    whole, = decode(body)
    commas = [i for i, c in enumerate(body) if c == ","]
    damaged = [body[:i] + body[i + 1:] for i in commas]
    damaged += [body[:i] + "," + body[i:] for i in commas]
    for text in damaged:
        for epoch in decode(text):
            for key in "lat", "lon", "alt_msl":
                assert epoch["fix"].get(key) in (None, whole["fix"].get(key))


def cycle(n, order, telling=False):
    """Each untimed sentence gives its second away, as a number or a value."""
    hdop, track = (1 + n / 10, 10 + n) if telling else (1.0, 10)
    bodies = {
        "GGA": [f"GPGGA,1015{n:02},{PLACE},1,08,{hdop},410.0,M,48.0,M,,"],
        "RMC": [f"GPRMC,1015{n:02},A,{PLACE},0.5,{track},120624,,,A"],
        "VTG": [f"GPVTG,{track},T,,M,0.5,N,0.9,K,A"],
        "GSA": [f"GPGSA,A,3,{n + 1},,,,,,,,,,,,2.4,{hdop},2.0"],
        "GSV": [f"GPGSV,2,{part},02,{n + 1},40,083,46" for part in (1, 2)],
    }
    return [sentence(body) for name in order.split() for body in bodies[name]]


def log(order, telling=False, count=8):
    return [line for n in range(count) for line in cycle(n, order, telling)]


def strays(data):
    """Satellites in another second's epoch, but for the first and the last."""
    found = [e for e in epochs("-", stdin=data) if "utc_tod" in e]
    assert len(found) >= 7 and not any("late" in e for e in found)
    return [e["seq"] for e in found[1:-1]
            if [(s["sv"], s.get("el"), s.get("used")) for s in e["sats"]]
            != [(f"G{e['utc_tod'] % 60 + 1:02.0f}", 40, True)]]


ORDERS = ["GSA GSV GGA RMC", "GSV GSA VTG RMC GGA", "GSV GGA GSA RMC",
          "GSV RMC GGA GSA", "GSA GSV RMC GGA VTG", "GSV GSA RMC",
          "RMC VTG GGA GSA GSV", "GGA GSA GSV RMC VTG", "GGA GSV GSA"]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("telling", [False, True])
def test_untimed_sentences_land_in_their_own_epoch(order, telling):
    data = b"".join(log(order, telling))
    assert strays(data) == strays(gzip.compress(data)) == []
    assert [len(e["sats"]) for e in epochs("-", stdin=data)] == [1] * 8


@pytest.mark.parametrize("order", ["GSA GSV GGA RMC", "RMC VTG GGA GSA GSV",
                                   "GSV GSA VTG RMC GGA"])
def test_values_tell_wherever_the_file_was_cut(order):
    lines = log(order, telling=True, count=9)
    for start in range(len(lines) // 9):
        for end in range(len(lines) // 9):
            found = strays(b"".join(lines[start:len(lines) - end]))
            # Whole cycles from there on are just what another order gives.
            alike = start + end - len(lines) // 9 in (0, 1)
            assert not found or alike, (start, end)


def test_a_file_that_starts_in_mid_cycle_is_not_misjudged():
    lines = log("RMC VTG GGA GSA GSV", count=9)
    for start in range(6):
        assert strays(b"".join(lines[start:])) == []


def test_another_receiver_may_follow():
    lines = log("GSV GSA RMC GGA", count=60) * 9 + log("GGA GSV GSA RMC")
    found = epochs("-", stdin=b"".join(lines))
    assert [len(e["sats"]) for e in found[-6:]] == [1] * 6


@pytest.mark.parametrize("name", ["com-1289", "quectellc79d-1"])
def test_real_files_that_only_seem_to_lead_with_the_sky(name):
    """Each starts with it, but its GSA counts as the GGA before it does."""
    found = epochs(capture(f"nmea/{name}.log"))[1:-1]
    counts = [e["fix"]["sats_used"] for e in found]
    assert [len(used(e)) for e in found] == counts and len(set(counts)) > 1


@pytest.mark.parametrize("name", captures("nmea/ublox-*.log"))
def test_real_receivers_that_end_with_the_sky_stay_so(name):
    """u-blox documents its order: RMC opens a cycle."""
    lines = gnssctl("frames", "--raw", "--protocol", "nmea",
                    capture(name)).stdout.splitlines(True)
    starts = [i for i, line in enumerate(lines) if line[3:6] == b"RMC"]
    alone, = epochs("-", stdin=b"".join(lines[starts[2]:starts[3]]))
    for cut in range(starts[0], starts[1]):
        assert alone.get("sats") in [
            e.get("sats") for e in epochs("-", stdin=b"".join(lines[cut:]))
            if e.get("utc_tod") == alone.get("utc_tod")]
