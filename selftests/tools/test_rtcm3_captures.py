# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Real RTCM3 streams against RTKLIB's convbin."""
import json
import math
import subprocess

import pytest

import peers
from framing import split_rtcm3
from support import (capture, capture_date, captures, epochs, gnssctl,
                     json_lines)

NAMES = captures("rtcm3/*.rtcm3", "teseo/*.rtcm3", "nmea/ublox-zed-f9r.log")
LIGHT = 299792458


def expected_values(name, date, directory):
    """convbin's observations, with its one known misreading undone."""
    path = peers.convbin(capture(name), "rtcm3", date, directory)
    values = peers.read_rinex(path).values if path.exists() else {}

    # This firmware stamps BeiDou in GPS time. convbin adds 14 s all the same,
    # which dates measurements after their own transmission.
    if "netr9-msm7-week" in name:
        return {key._replace(ms=key.ms - 14000 * (key.sv[0] == "C")): value
                for key, value in values.items()}
    return values


def weekless(values):
    return {key._replace(ms=key.ms % peers.WEEK_MS): value
            for key, value in values.items()}


@pytest.mark.parametrize("name", NAMES)
def test_observations_equal_convbin(name, tmp_path):
    known_date = capture_date(name)
    date = known_date or "2020-01-01"
    expected = expected_values(name, date, tmp_path)
    found = epochs(capture(name), "--date", date)
    ours = peers.observations(found)

    # GLONASS alone has no GPS time until the leap count is known.
    if found and "gps_tow" not in found[0]:
        found[0].update(gps_week=found[1]["gps_week"],
                        gps_tow=found[1]["gps_tow"] - 1)
        assert found[0]["utc_tod"] == found[1]["utc_tod"] - 1
        ours.update(peers.observations(found[:1]))
    if not known_date:
        expected, ours = weekless(expected), weekless(ours)

    # Until its channel is told, a GLONASS phase is a distance. convbin looks
    # ahead for the channel, as "gnssctl rinex" does.
    distances = {peers.Key(peers.gps_ms(e), o["sv"], o["sig"], "phase"):
                 o["phase_range"] for e in found for o in e.get("obs", [])
                 if "phase_range" in o and "gps_week" in e}
    for key, cycles, value in peers.differences(expected, ours):
        assert value is None and key in distances, (key, cycles, value)
        base, step = {"1": (1602e6, 562500), "2": (1246e6, 437500)}[key.sig[0]]
        assert any(abs(distances[key] * (base + k * step) / LIGHT - cycles)
                   < 0.001 for k in range(-7, 7))
    assert bool(ours) == bool(expected)


@pytest.mark.parametrize("name", [n for n in NAMES if "one-frame" not in n])
def test_rinex_equals_convbin(name, tmp_path):
    date = capture_date(name) or "2020-01-01"
    expected = expected_values(name, date, tmp_path)
    path = tmp_path / "ours.obs"
    done = gnssctl("rinex", capture(name), "--date", date, "-o", path,
                   check=False)
    if not expected:
        assert b"no observations" in done.stderr
        assert done.returncode == 1 and not path.exists()
        return

    assert done.returncode == 0
    assert peers.differences(expected, peers.read_rinex(path).values) == []


@pytest.mark.parametrize("name, count", [
    ("netr9-msm4-week-rollover", 658), ("netr9-msm7-week-rollover", 257),
    ("netr9-legacy-glo-day-rollover", 7), ("oem729-msm7-all-eph", 60)])
def test_boundaries_leave_one_epoch_a_second(name, count):
    name = f"rtcm3/{name}.rtcm3"
    found = epochs(capture(name), "--date", capture_date(name))
    times = [peers.gps_ms(epoch) for epoch in found]
    assert times == list(range(times[0], times[0] + 1000 * count, 1000))
    assert found[0]["utc"][:10] == capture_date(name)
    assert all({"G", "R"} <= {obs["sv"][0] for obs in epoch["obs"]}
               for epoch in found[1:-1])


def test_a_unicore_base_equals_gpsdecodes_reading():
    path = capture("rtcm3/unicore-um980-msm7.rtcm3")
    output = subprocess.run(["gpsdecode"], input=path.read_bytes(),
                            capture_output=True, timeout=600).stdout
    theirs = list(map(json.loads, output.splitlines()))
    assert ([frame["type"] for frame in json_lines("frames", path)]
            == [report["type"] for report in theirs])

    found = epochs(path)
    # The first two arrive while the first epoch waits to be published.
    stated = [report for report in theirs[1:] if report["type"] == 1005]
    assert {e["station_id"] for e in found} == {stated[0]["station_id"]}
    assert [[e["station"][axis] for axis in "xyz"]
            for e in found if "station" in e] == [
        [report[axis] for axis in "xyz"] for report in stated]


def test_a_change_of_receiver_splits_and_merges_nothing():
    name = "rtcm3/switch-legacy-msm.rtcm3"
    found = epochs(capture(name), "--date", capture_date(name))
    times = [peers.gps_ms(epoch) for epoch in found[1:]]
    assert times == sorted(set(times))


def test_joined_captures_keep_their_own_dates():
    streams = [capture(f"rtcm3/{name}.rtcm3").read_bytes() for name in (
        "oem729-msm7-all-eph", "legacy-1004-1012-eph", "leica-grx1200-legacy")]
    keys = ("gps_week", "gps_tow", "utc", "obs")

    def essence(stream):
        return [[epoch.get(key) for key in keys]
                for epoch in epochs("-", stdin=stream)]

    apart = [epoch for stream in streams for epoch in essence(stream)]
    joined = essence(b"".join(streams))
    assert len(joined) == len(apart)
    for together, alone in zip(joined, apart):
        assert all(a in (b, None) for a, b in zip(together, alone))
        assert together[3] and (together[0] or together[1])
    assert {epoch[0] for epoch in joined} == {epoch[0] for epoch in apart}


def test_messages_without_milliseconds_agree_with_the_full_ones():
    path = capture("rtcm3/one-frame-per-type.rtcm3")
    stream = gnssctl("frames", "--raw", path).stdout
    by_type = {int.from_bytes(frame[3:5], "big") >> 4: frame
               for frame in split_rtcm3(stream)}

    def ranges(number):
        return {(obs["sv"], obs["sig"]): obs["range"]
                for obs in epochs("-", stdin=by_type[number])[0]["obs"]
                if "range" in obs}

    for short, full in [(1003, 1004), (1009, 1010), (1011, 1012),
                        (1071, 1074), (1073, 1074), (1093, 1094)]:
        whole, cut = ranges(full), ranges(short)
        assert whole.keys() == cut.keys() and cut
        for key in cut:
            assert abs(math.remainder(whole[key] - cut[key],
                                      LIGHT / 1000)) < 0.001


@pytest.mark.parametrize("name", [
    "rtcm3/oem729-msm7-all-eph.rtcm3", "rtcm3/netr9-msm4-week-rollover.rtcm3"])
def test_damage_to_every_tenth_frame_costs_no_other(name):
    stream = gnssctl("frames", "--raw", capture(name)).stdout
    frames = list(split_rtcm3(stream))
    damaged = b"".join(f if i % 10 else f[:len(f) // 2] + f[len(f) // 2 + 3:]
                       for i, f in enumerate(frames))
    intact = b"".join(f for i, f in enumerate(frames) if i % 10)
    assert len(frames) > 700
    assert gnssctl("frames", "--raw", "-", stdin=damaged).stdout == intact
