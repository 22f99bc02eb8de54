# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""RTCM3 as casters deliver it: several stations, replays and rollovers."""
import pytest

import peers
from base_streams import (DATE, LIGHT, TOW, antenna, legacy, msm4, position,
                          station_of)
from cases import case
from framing import sentence
from support import capture, epochs, gnssctl


class File:
    """What gnssctl rinex makes of a stream."""

    def __init__(self, directory, stream, *options):
        self.path = directory / "ours.obs"
        self.notices = gnssctl("rinex", "-", *DATE, *options, "-o", self.path,
                               stdin=stream).stderr.decode()
        self.rinex = peers.read_rinex(self.path)
        self.header = dict(self.rinex.header)
        lines = self.path.read_text().splitlines()
        self.seconds = [float(line[18:29]) for line in lines
                        if line[0] == ">" and line[31] == "0"]
        self.events = {
            float(line[18:29]): {row[60:]: row[:60].split()
                                 for row in lines[i + 1:][:int(line[32:])]}
            for i, line in enumerate(lines)
            if line[0] == ">" and line[31] == "3"}

    def column(self, kind, sig="1C"):
        return [value for key, value in self.rinex.values.items()
                if (key.kind, key.sig) == (kind, sig)]

    def stations(self):
        return list(map(station_of, self.column("range")))

    def slips(self):
        return [flag & 1 for key, flag in self.rinex.lli.items()
                if (key.kind, key.sig) == ("phase", "1C")]


def test_a_change_of_station_starts_a_new_site(tmp_path):
    path = case("station-change.rtcm3")
    assert [e["station_id"] for e in epochs(path)] == [1, 1, 2, 2]
    file = File(tmp_path, path.read_bytes())
    assert file.seconds == [0, 1, 2, 3] and list(file.events) == [2]
    assert file.header["APPROX POSITION XYZ"].split()[0] == "4300000.0000"
    assert file.events[2]["APPROX POSITION XYZ"] == [
        "4310000.0000", "670000.0000", "4638000.0000"]
    assert file.slips() == [0, 0, 0, 0, 1, 1, 0, 0]
    assert "new site" in file.notices


def test_a_site_has_its_own_description_however_late_it_comes(tmp_path):
    file = File(tmp_path, b"".join([
        msm4(1, 0), msm4(1, 1), msm4(2, 2), msm4(2, 3), antenna(2, "TWO"),
        position(2, 4.32e6), msm4(1, 4), position(1, 4.31e6),
        antenna(1, "ONE"), msm4(1, 5)]))
    assert file.stations() == [1, 1, 2, 2, 1, 1]
    assert file.header["ANT # / TYPE"].split() == ["ONE"]
    assert {second: (event["ANT # / TYPE"], event["APPROX POSITION XYZ"][0])
            for second, event in file.events.items()} == {
        2: (["TWO"], "4320000.0000"), 4: (["ONE"], "4310000.0000")}


@pytest.mark.parametrize("metres, events", [(25000, [3]), (0.5, [])])
def test_a_move_under_one_number_is_a_new_site(metres, events, tmp_path):
    stream = b"".join(position(0, 4.3e6 + metres * (n >= 3)) + msm4(0, n)
                      for n in range(6))
    assert list(File(tmp_path, stream).events) == events


def test_a_handover_may_overlap(tmp_path):
    file = File(tmp_path, b"".join([msm4(1, n) for n in range(4)]
                                   + [msm4(2, n) for n in range(2, 6)]))
    assert file.stations() == [1, 1, 1, 1, 2, 2] and list(file.events) == [4]


def test_a_real_stream_of_four_stations(tmp_path):
    gnssctl("rinex", capture("rtcm3/switch-legacy-msm.rtcm3"), "--date",
            "2018-05-23", "-o", tmp_path / "obs")
    assert [line.split()[1] for line in (tmp_path / "obs").open()
            if line.startswith("STATION")] == ["1014", "59", "0"]


def test_the_antennas_height_may_follow_the_position(tmp_path):
    stream = capture("rtcm3/polarx5-one-of-each.rtcm3").read_bytes()
    header = File(tmp_path, stream).header
    assert header["ANTENNA: DELTA H/E/N"].split()[0] == "0.0343"


def test_two_stations_are_kept_apart(tmp_path):
    path = case("two-stations.rtcm3")
    assert [(e["station_id"], {o["sig"] for o in e["obs"]})
            for e in epochs(path)] == [(1, {"1C"}), (2, {"2W"})] * 3

    file = File(tmp_path, path.read_bytes())
    assert {key.sig for key in file.rinex.values} == {"1C"}
    assert "2W" not in file.header["SYS / # / OBS TYPES"] and not file.events
    assert "3 epochs of station 2; --station 2" in file.notices

    file = File(tmp_path, path.read_bytes(), "--station", 2)
    assert {key.sig for key in file.rinex.values} == {"2W"}
    assert file.seconds == [0, 1, 2]


def test_a_station_that_is_not_there_is_an_error():
    done = gnssctl("rinex", case("two-stations.rtcm3"), *DATE, "--station", 3,
                   check=False)
    assert done.returncode == 1 and not done.stdout
    assert b"station 3" in done.stderr and b"--station 1" in done.stderr


def pair(station, second):
    return [msm4(station, second, more=True), msm4(station, second, 1094)]


ARRANGEMENTS = {
    "in turn": lambda n: pair(1, n) + pair(2, n),
    "interleaved": lambda n: [*sum(zip(pair(1, n), pair(2, n)), ())],
    "lagging": lambda n: pair(1, n) + pair(2, n - 3),
    "far behind": lambda n: pair(1, n) + pair(2, n - 15),
    "offset": lambda n: pair(1, n) + pair(2, n + 0.5),
    "three": lambda n: pair(1, n) + pair(2, n) + pair(3, n),
    "changing order": lambda n: pair(1 + n % 2, n) + pair(2 - n % 2, n),
}


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
def test_stations_side_by_side(arrangement, tmp_path):
    stream = b"".join(position(2, 4.32e6) + position(1, 4.31e6)
                      + b"".join(ARRANGEMENTS[arrangement](n))
                      for n in range(20, 28))
    found = epochs("-", *DATE, stdin=stream)
    for epoch in found:
        assert ([station_of(o["range"]) for o in epoch["obs"]]
                == [epoch["station_id"]] * 2)
        assert epoch.get("station", {}).get("id") in (None,
                                                      epoch["station_id"])
    assert len(found) == 8 * len({e["station_id"] for e in found})

    for station, options in (1, []), (2, ["--station", 2]):
        file = File(tmp_path, stream, *options)
        assert file.stations() == [station] * 16 and not file.events
        assert file.header["INTERVAL"].strip() == "1.000"
        assert file.header["APPROX POSITION XYZ"].split()[0] == (
            f"43{station}0000.0000")
    assert len(File(tmp_path, stream, "--count", 3).seconds) in (
        (2, 3) if arrangement in ("offset", "far behind", "changing order")
        else (3,))


def test_the_fix_and_the_sky_stay_with_the_first_station():
    stream = b"".join(
        msm4(1, n)
        + sentence(f"GPGGA,1119{42 + n},4712.3,N,00834.5,E,1,08,1,4,M,4,M,,")
        + msm4(2, n) + sentence("GPGSV,1,1,01,04,40,083,46")
        for n in range(6))
    assert [(e["station_id"], "fix" in e, "sats" in e)
            for e in epochs("-", stdin=stream)] == [
        (1, True, True), (2, False, False)] * 6


def test_a_rover_that_passes_on_its_base():
    found = epochs(capture("ubx/f9p-rtcm.ubx"), "--protocol", "rtcm3")
    assert [e["station_id"] for e in found] == [0, 278] * 2
    assert not any(o["sig"] == "2L" for o in found[1]["obs"])


def test_a_description_under_another_number_still_serves(tmp_path):
    stream = b"".join(position(0, 4.3e6) + msm4(7, n) for n in range(5))
    assert epochs("-", stdin=stream)[-1]["station"]["x"] == 4.3e6
    header = File(tmp_path, stream).header
    assert header["APPROX POSITION XYZ"].split()[0] == "4300000.0000"


def test_replayed_epochs_are_written_once(tmp_path):
    file = File(tmp_path, case("replayed-epochs.rtcm3").read_bytes())
    assert file.seconds == [0, 1, 2, 3, 4] and not any(file.slips())
    assert "2 repeated epochs" in file.notices


@pytest.mark.parametrize("seconds, notice", [
    ([0, 1, 2, 2, 3], "1 repeated"), ([0, 1, 2, 3, 0, 1], "2 repeated"),
    ([0, 1, 3, 2, 3, 4], "1 repeated"), ([0, 1, 30, 2, 3], "time goes back"),
    ([0, 1, 2, -7200, -7199], "time goes back")])
def test_epochs_come_in_order_whatever_the_stream_did(seconds, notice,
                                                      tmp_path):
    file = File(tmp_path, b"".join(msm4(1, n) for n in seconds))
    assert file.seconds == [n % 60 for n in sorted(set(seconds))]
    assert notice in file.notices
    assert (float(file.header["TIME OF LAST OBS"].split()[5])
            == max(seconds))


def test_a_replay_completes_an_epoch_that_was_cut(tmp_path):
    frames = pair(1, 0) + pair(1, 1)[:1] + pair(1, 0) + pair(1, 1)
    assert len(File(tmp_path, b"".join(frames)).column("range")) == 4


def test_a_rollover_is_undone_as_convbin_does(tmp_path):
    path = case("legacy-rollover.rtcm3")
    file = File(tmp_path, path.read_bytes())
    assert file.column("phase")[2] == 110358173.717 and not any(file.slips())
    theirs = peers.read_rinex(peers.convbin(path, "rtcm3", DATE[1], tmp_path))
    assert theirs.values
    assert peers.differences(theirs.values, file.rinex.values) == []


def phases(stream, station=1):
    """Each band's cycles, from those of the first epoch."""
    rows = [[o["phase"] for o in e["obs"]] for e in epochs("-", stdin=stream)
            if e["station_id"] == station]
    return [[round(now - first) for now, first in zip(row, rows[0])]
            for row in rows]


def drifting(second, step, hertz):
    """Metres, for @step cycles a second kept within 750 of the range."""
    return [((second * step * sign + 750) % 1500 - 750) * LIGHT / hz
            for sign, hz in zip((1, -1), hertz)]


GPS, GLONASS = (1575.42e6, 1227.6e6), (1603.6875e6, 1247.3125e6)


@pytest.mark.parametrize("glonass", [False, True])
@pytest.mark.parametrize("step", [400, -400])
def test_rollovers_in_each_direction_and_band(glonass, step):
    hertz = GLONASS if glonass else GPS
    stream = b"".join(legacy(1, n, drifting(n, step, hertz), glonass)
                      + legacy(2, n, drifting(n, -step, hertz), glonass)
                      for n in range(12))
    assert phases(stream) == [[n * step, -n * step] for n in range(12)]
    assert phases(stream, 2) == [[-n * step, n * step] for n in range(12)]


def test_a_replay_keeps_the_count_of_rollovers():
    seconds = [0, 1, 2, 3, 4, 3, 4, 5]
    stream = b"".join(legacy(1, n, drifting(n, 300, GPS), lock=10 + n)
                      for n in seconds)
    assert [row[0] for row in phases(stream)] == [300 * n for n in seconds]


def test_a_loss_of_lock_is_no_rollover():
    stream = legacy(1, 0, [250, 250]) + legacy(1, 1, [0, 0], lock=0)
    assert phases(stream)[1] == [round(-250 * hz / LIGHT) for hz in GPS]


def test_beidous_time_may_be_negative():
    found = epochs(case("beidou-negative-tow.rtcm3"), "--date", "2024-06-16")
    assert [(e["gps_week"], e["gps_tow"], len(e["obs"])) for e in found] == [
        (2319, second, 4) for second in (12, 13, 14)]


def test_beidou_alone_crosses_the_end_of_the_week():
    stream = b"".join(msm4(1, n, 1124, tow=0) for n in (
        604785, -14, -13.5, -0.001, 0, -15, TOW * 3))
    found = epochs("-", "--date", "2024-06-15", stdin=stream)
    assert [(e["gps_week"], e["gps_tow"]) for e in found] == [
        (2318, 604799), (2319, 0), (2319, 0.5), (2319, 13.999), (2319, 14)]
