# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl orbit against precise orbits, and against what receivers saw."""
import json
import math
from collections import defaultdict
from datetime import datetime, timedelta
from statistics import median

import pytest

from navdata import orbits, position, read_sp3, records
from peers import GPS_START
from support import capture, epochs, gnssctl

MIXED = "nav/2020-177-esbc-v305.rnx"
PRECISE = "nav/2020-177-iac.sp3"
PAIRS = [("nav/2009-091-brdc-glo-v2.09g", "nav/2009-091-igl.sp3", "R"),
         ("nav/2010-182-brdc-gps-v2.10n", "nav/2010-182-igs.sp3", "G"),
         (MIXED, PRECISE, "GERCcJ")]
# Metres. "c" is geostationary BeiDou, whose precise orbits are poor too.
LIMITS = {"G": 3, "E": 3, "R": 6, "C": 6, "c": 30, "J": 6}
NOON = datetime(2020, 6, 25, 12)


def group(sv):
    return "c" if sv[0] == "C" and not 5 < int(sv[1:]) < 59 else sv[0]


@pytest.mark.parametrize("via", [None, "json", "rinex", "pstm", "rtcm3",
                                 "sbp"])
@pytest.mark.parametrize("name, precise, groups", PAIRS)
def test_positions_match_sp3(name, precise, groups, via, tmp_path):
    source = capture(name)
    if via:
        gnssctl("ephem", source, "--to", via, "-o", tmp_path / via)
        source = tmp_path / via
    errors = defaultdict(list)
    for time, truth in list(read_sp3(capture(precise)).items())[3::11]:
        for sv, state in orbits(time, source).items():
            if sv in truth and state["healthy"]:
                errors[group(sv)].append(
                    math.dist(position(state), truth[sv][0]))

    medians = {g: round(median(e), 2) for g, e in errors.items()}
    print(name, via, medians)
    assert set(medians) == set(groups) - ({"J"} if via == "pstm" else set())
    assert all(medians[g] < LIMITS[g] for g in medians)


def test_clocks_and_velocities_match_sp3():
    precise = read_sp3(capture(PRECISE))
    step = timedelta(minutes=15)
    clocks, speeds = defaultdict(list), defaultdict(list)
    for sv, state in orbits(NOON, capture(MIXED)).items():
        if sv not in precise[NOON] or not state["healthy"]:
            continue
        clocks[sv[0]].append(state["clock"] - state["relativity"]
                             - precise[NOON][sv][1])
        weights = {1: 4 / 5, 2: -1 / 5, 3: 4 / 105, 4: -1 / 280}
        velocity = [sum(w * (precise[NOON + k * step][sv][0][axis]
                             - precise[NOON - k * step][sv][0][axis])
                        for k, w in weights.items()) / step.seconds
                    for axis in range(3)]
        speeds[sv[0]].append(math.dist(
            velocity, (state["vx"], state["vy"], state["vz"])))
        if sv[0] != "R":
            radial = sum(p * v for p, v in zip(position(state), velocity))
            assert state["relativity"] == pytest.approx(
                -2 * radial / 299792458 ** 2, abs=5e-10)

    for system in "GERC":
        # Each system's time scale has its own offset from the file's.
        offset = median(clocks[system])
        # BeiDou's clocks refer to B3, and lack a group delay that SP3's have.
        assert median(abs(c - offset) for c in clocks[system]) < (
            30e-9 if system == "C" else 10e-9)
        assert median(speeds[system]) < 0.005


def test_look_angles_match_a_receivers():
    log = capture("nmea/ublox-zed-f9r.log")
    epoch = [e for e in epochs(log, "--protocol", "nmea")
             if e.get("sats") and "lat" in e.get("fix", {})][-1]
    time = datetime.fromisoformat(epoch["utc"][:19]) + timedelta(seconds=18)
    place = "{lat},{lon},{alt_msl}".format(**epoch["fix"])
    ours = orbits(time, log, f"--position={place}")
    seen = [s for s in epoch["sats"] if s["sv"] in ours and "az" in s]
    assert len(seen) >= 15
    for sat in seen:
        assert ours[sat["sv"]]["el"] == pytest.approx(sat["el"], abs=1.5)
        assert abs((ours[sat["sv"]]["az"] - sat["az"] + 180) % 360 - 180) < 2


def as_lines(found):
    return "".join(json.dumps(record) + "\n" for record in found)


@pytest.mark.parametrize("via", ["json", "pstm", "rtcm3", "sbp"])
def test_almanacs_agree_with_ephemerides(via, tmp_path):
    log = capture("greis/alpha-2014-raw-eph.jps"), "--protocol", "unistar"
    found = records(*log)
    almanacs = tmp_path / "almanacs"
    gnssctl("ephem", "-", "--to", via, "-o", almanacs, stdin=as_lines(
        r for r in found if r["kind"] == "almanac").encode())

    errors = defaultdict(list)
    times = {GPS_START + timedelta(weeks=r["gps_week"], seconds=r["toe"])
             for r in found if r["kind"] == "ephemeris"}
    for time in times:
        rough = orbits(time, almanacs)
        for sv, state in orbits(time, *log).items():
            if state["kind"] == "ephemeris" and sv in rough:
                errors[sv[0]].append(
                    math.dist(position(state), position(rough[sv])))
    print(via, {system: round(median(e)) for system, e in errors.items()})
    assert median(errors["G"]) < 3000 and median(errors["R"]) < 5000


def test_an_almanac_without_a_clock_gives_none(tmp_path):
    found = records(capture("greis/alpha-2014-raw-eph.jps"), "--protocol",
                    "unistar")
    gnssctl("ephem", "-", "--to", "sbp", "-o", tmp_path / "sbp",
            stdin=as_lines(r for r in found
                           if r["kind"] == "almanac").encode())
    states = orbits(datetime(2014, 8, 29), tmp_path / "sbp")
    assert states["G01"].keys() - states["R01"].keys() == {"clock",
                                                           "clock_drift"}
    row = gnssctl("orbit", tmp_path / "sbp", "--gps-time", "2014-08-29",
                  "--sv", "R01").stdout
    assert row.split()[-2:] == [b"-", b"almanac"]


@pytest.mark.parametrize("name, metres", [("yuma-gps-week1890.alm", 5e3),
                                          ("sem-gps-week1886.al3", 1e5)])
def test_text_almanacs_agree_with_later_ephemerides(name, metres):
    time = datetime(2016, 4, 6, 21)
    exact = orbits(time, capture("rtcm3/javad-tre-g3th-msm7.rtcm3"))
    rough = orbits(time, capture("nav/" + name))
    assert len(rough) == 31
    assert median(math.dist(position(state), position(exact[sv]))
                  for sv, state in rough.items() if sv in exact) < metres


@pytest.mark.parametrize("name, time, sv, longitude", [
    (MIXED, NOON, "S23", 31.5),         # Astra 5B
    (MIXED, NOON, "C05", 58.75),
    ("rtcm3/oem729-msm7-all-eph.rtcm3", datetime(2022, 12, 13, 1), "I09", 55),
])
def test_geosynchronous_satellites_are_on_station(name, time, sv, longitude):
    x, y, z = position(orbits(time, capture(name), "--sv", sv)[sv])
    assert math.hypot(x, y, z) == pytest.approx(42164e3, rel=0.005)
    assert math.degrees(math.atan2(y, x)) == pytest.approx(
        longitude, abs=5 if sv[0] == "I" else 0.3)


def test_a_time_out_of_reach_is_refused():
    done = gnssctl("orbit", capture(MIXED), "--gps-time", "2021-01-01",
                   check=False)
    assert done.returncode == 1 and not done.stdout
    assert b"the nearest record is of 2020-06-2" in done.stderr


@pytest.mark.parametrize("options", [
    [], ["--gps-time", "2020-02-30"], ["--gps-time", "2020-06-25T12:00Z"],
    ["--gps-time", "2020-06-25", "--position", "91,0"],
    ["--gps-time", "2020-06-25", "--sv", "G5"]])
def test_bad_options_are_usage_errors(options):
    assert gnssctl("orbit", "-", *options, stdin=b"",
                   check=False).returncode == 2
