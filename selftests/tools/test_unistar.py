# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""UniStar binary: Javad's captures against convbin, gpsd and physics."""
import statistics
from collections import defaultdict

import pytest
from pytest import approx

import peers
import physics
from support import capture, capture_date, captures, epochs, json_lines

LOGS = captures("greis/*.jps")
WITH_REPORTS = [name[:-4] for name in captures("greis/*.jps.chk")]
WITH_DATES = ["greis/alpha-2014-raw-eph.jps", "greis/bend-2018-default.jps",
              "greis/delta-2011-raw-eph.jps"]
DOUBLES = "greis/bend-2018-raw-doubles.jps"


def decode(name, *options):
    return epochs("--protocol", "unistar", *options, capture(name))


def dated(name):
    return decode(name, "--date", capture_date(name))


def reports(name, kind):
    return peers.gpsd_reports(capture(name + ".chk"), kind)


def gpsd_name(sat):
    if sat["gnssid"] == 1:
        return f"S{sat['svid'] + 19:02}"
    return f"{'G.E'[sat['gnssid']]}{sat['svid']:02}"


@pytest.mark.parametrize("name", LOGS)
def test_one_record_an_instant(name):
    physics.assert_one_record_an_instant(decode(name))
    summary, = json_lines("epochs", "--protocol", "unistar", "--summary",
                          capture(name))
    assert summary["malformed"] == 0


@pytest.mark.parametrize("name", WITH_DATES)
def test_observations_equal_convbin(name, tmp_path):
    rinex = peers.convbin(capture(name), "javad", capture_date(name), tmp_path)
    expected = peers.read_rinex(rinex).values
    assert len(expected) > 1500
    ours = peers.observations(decode(name))
    assert peers.differences(expected, ours) == []


@pytest.mark.parametrize("name", WITH_REPORTS)
def test_fixes_equal_gpsd(name):
    # gpsd's name, ours, and half a unit of the last decimal that it prints.
    pairs = [("lat", "lat", 1e-9), ("lon", "lon", 1e-9),
             ("altHAE", "alt_hae", 1e-4), ("speed", "speed", 1e-3),
             ("velN", "vel_north", 1e-3), ("velE", "vel_east", 1e-3),
             ("climb", "vel_up", 1e-3), ("track", "track", 1e-3),
             ("ecefpAcc", "sigma_position", 1e-4)]
    ours = {(round(e["fix"]["x"], 4), round(e["fix"]["y"], 4)): e
            for e in dated(name) if "x" in e.get("fix", {})}
    theirs = [r for r in reports(name, "TPV") if "ecefx" in r]
    assert len(theirs) >= len(ours) - 1 > 0
    for report in theirs:
        epoch = ours[report["ecefx"], report["ecefy"]]
        for key, our_key, limit in pairs:
            if key in report:
                assert epoch["fix"][our_key] == approx(report[key], rel=0,
                                                       abs=limit), key
        if "time" in report:
            assert epoch["utc"] == report["time"]


@pytest.mark.parametrize("name", [DOUBLES, "greis/bend-2018-reset.jps"])
def test_sky_equals_gpsd(name):
    ours = [[(s["sv"], s.get("az"), s.get("cn0"), s["used"])
             for s in epoch["sats"]]
            for epoch in decode(name) if "sats" in epoch]
    theirs = [[(gpsd_name(s), s.get("az"), s.get("ss"), s["used"])
               for s in report["satellites"]]
              for report in reports(name, "SKY") if "satellites" in report]
    assert len(theirs) > 80
    assert all(view in ours for view in theirs)


def test_full_ranges_equal_gpsd():
    """gpsd leaves the Doppler shift with the receiver's sign."""
    ours = {round(e["utc_tod"]): {(o["sv"], o["sig"]): o for o in e["obs"]}
            for e in dated(DOUBLES) if "obs" in e and "utc_tod" in e}
    compared = 0
    for report in reports(DOUBLES, "RAW"):
        found = ours[report["time"] % 86400]
        for raw in report["rawdata"]:
            sv = gpsd_name(raw)
            obs = found[sv, "1X" if sv[0] == "E" else "1C"]
            assert (obs["range"], obs["phase"], -obs["doppler"]) == approx(
                (raw["pseudorange"], raw["carrierphase"], raw["doppler"]),
                rel=0, abs=1e-5)
            compared += 1
    assert compared > 700


@pytest.mark.parametrize("name", WITH_DATES + [DOUBLES])
def test_phase_follows_doppler(name):
    errors = defaultdict(list)
    for sv, error in physics.doppler_errors(decode(name), "phase"):
        errors[sv[0]].append(abs(error))
    wrong = {s for s in errors if statistics.median(errors[s]) > 0.05}

    # That firmware has another scale for short Galileo ranges and does not
    # say so. convbin misreads them in the same way.
    assert wrong == ({"E"} if "default" in name else set())
    assert "G" in errors


def test_clock_bias_follows_its_drift():
    fixes = [e["fix"] for e in decode("greis/alpha-2014-raw-eph.jps")]
    rate = (fixes[-1]["clock_bias"] - fixes[0]["clock_bias"]) / 89
    assert len(fixes) == 90
    assert rate == approx(fixes[45]["clock_drift"], abs=0.5)
