# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""UBX captures against gpsd's fixes and RTKLIB's observations."""
import gzip
import math
import statistics
import subprocess
from datetime import datetime

import pytest

import peers
from support import capture, capture_date, captures, gnssctl, json_lines

RAW = ["2008-raw-sfrb", "antaris4-aek-4t", "f9-one-of-each",
       "f9p-all-systems-eph", "f9p-cold-start-everything", "f9p-rawx-nmea",
       "m8t-rawx-tp"]

ERA = 1024 * 604800

# gpsd's name, ours, and the rounding of the coarser of two sources.
FIX = [("lat", "lat", 1.1e-7), ("lon", "lon", 1.1e-7),
       ("altHAE", "alt_hae", 0.011), ("ecefx", "x", 0.0051),
       ("ecefy", "y", 0.0051), ("ecefz", "z", 0.0051),
       ("ecefvx", "vel_x", 0.001), ("ecefvy", "vel_y", 0.001),
       ("ecefvz", "vel_z", 0.001), ("speed", "speed", 0.011),
       ("velN", "vel_north", 0.011), ("velE", "vel_east", 0.011)]


def epochs(name):
    return json_lines("epochs", capture(f"ubx/{name}.ubx"))


def instant(text):
    """Within 1024 weeks: gpsd moves old dates on by that much."""
    return round(datetime.fromisoformat(text).timestamp() % ERA, 2)


def gpsd_fixes(path, scratch):
    """The last report of each instant, which is the fullest."""
    reports = path.with_suffix(".ubx.chk")
    if not reports.exists():
        reports = scratch / "gpsd"
        reports.write_bytes(subprocess.run(
            ["gpsdecode"], input=path.read_bytes(), capture_output=True,
            check=True).stdout)
    return {instant(report["time"]): report
            for report in peers.gpsd_reports(reports, "TPV")
            if "time" in report and report["mode"] >= 2 and "lat" in report}


def disowned(path):
    """The instants of the fixes without gnssFixOK, which gpsd reports."""
    tows = {frame["fields"]["iTOW"] for frame in
            json_lines("frames", "-t", "NAV-PVT,NAV-SOL", path)
            if not frame["fields"]["flags"] & 1}
    return {instant(epoch["utc"]) for epoch in epochs(path.stem)
            if round(epoch["gps_tow"] * 1000) in tows}


@pytest.mark.parametrize("name", [
    "2008-raw-sfrb", "antaris4-aek-4t", "f9-one-of-each",
    "f9p-all-systems-eph", "f9p-cold-start-everything", "f9p-hp",
    "f9p-rawx-nmea", "f9p-rtcm", "f9p-ubx-nmea-rtcm", "m10-glonass-sfrbx",
    "m8-sol-pvt-mixed", "m8f-ack-nak", "m8p-relposned", "m8t-time-svin",
    "m8u-esf", "m9v-pvat", "u7-gr701w", "x20p-nav"])
def test_fixes_equal_gpsds(name, tmp_path):
    path = capture(f"ubx/{name}.ubx")
    ours = {instant(epoch["utc"]): epoch.get("fix", {})
            for epoch in epochs(name)
            if "utc" in epoch and "late" not in epoch}
    theirs = gpsd_fixes(path, tmp_path)
    if name in ("m10-glonass-sfrbx", "u7-gr701w"):
        for when in disowned(path):
            assert ours[when]["mode"] == "none"
            theirs.pop(when, None)
    if name == "antaris4-aek-4t":   # gpsd guesses the first's leap count.
        del theirs[min(theirs)]
    if name == "m8t-time-svin":     # It sends no speed: gpsd works one out.
        for report in theirs.values():
            report.pop("speed", None)

    # Debian's older gpsd reports the rest as it was in the epoch before.
    values = FIX if path.with_suffix(".ubx.chk").exists() else FIX[:3]
    assert theirs
    assert not [(when, key, report[key], ours.get(when, {}).get(our_key))
                for when, report in theirs.items()
                for key, our_key, margin in values if key in report
                and not abs(ours.get(when, {}).get(our_key, math.inf)
                            - report[key]) <= margin][:5]
    assert all(ours[when]["mode"] == f"{report['mode']}d"
               for when, report in theirs.items())


def our_rinex(name, scratch):
    gnssctl("rinex", capture(f"ubx/{name}.ubx"), "-o", scratch / "ours.obs")
    return scratch / "ours.obs"


def convbin(name, scratch):
    name = f"ubx/{name}.ubx"
    return peers.convbin(capture(name), "ubx",
                         capture_date(name) or "2020-01-01", scratch)


@pytest.mark.parametrize("name", RAW)
def test_observations_equal_convbins(name, tmp_path):
    ours = peers.read_rinex(our_rinex(name, tmp_path))
    theirs = peers.read_rinex(convbin(name, tmp_path))

    assert theirs.values
    assert not peers.differences(theirs.values, ours.values)[:5]


def test_observations_and_slips_equal_rtklib_exs(tmp_path):
    expected = tmp_path / "expected.obs"
    expected.write_bytes(gzip.decompress(
        capture("ubx/m8t-rawx-tp.obs.gz").read_bytes()))
    theirs = peers.read_rinex(expected)
    ours = peers.read_rinex(our_rinex("m8t-rawx-tp", tmp_path))

    assert len(theirs.values) > 50000
    assert not peers.differences(theirs.values, ours.values)[:5]
    assert not [(key, lli, ours.lli[key]) for key, lli in theirs.lli.items()
                if key.kind == "phase" and lli & ~ours.lli[key]][:5]


@pytest.mark.parametrize("name", ["2008-raw-sfrb", "f9p-all-systems-eph",
                                  "f9p-cold-start-everything"])
def test_rnx2rtkp_lands_on_the_receivers_fix(name, tmp_path):
    convbin(name, tmp_path)
    (tmp_path / "conf").write_text("pos1-ionoopt=brdc\npos1-tropopt=saas\n")
    solved = subprocess.run(
        ["rnx2rtkp", "-k", tmp_path / "conf", "-p", "0", "-sys", "G",
         our_rinex(name, tmp_path), tmp_path / "convbin.nav"],
        capture_output=True, text=True, check=True)
    rows = [list(map(float, line.split()[2:5]))
            for line in solved.stdout.splitlines() if line[0] != "%"]
    lat, lon, height = map(statistics.median, zip(*rows))
    fixes = [epoch["fix"] for epoch in epochs(name)
             if "lat" in epoch.get("fix", {})]
    own = [statistics.median(fix[key] for fix in fixes)
           for key in ("lat", "lon", "alt_hae")]

    metres = math.hypot((lat - own[0]) * 111e3, height - own[2],
                        (lon - own[1]) * 111e3 * math.cos(math.radians(lat)))
    print(f"{name}: {metres:.1f} m from {len(rows)} solutions")
    assert len(rows) >= 5 and metres < 10


@pytest.mark.parametrize("name, count, protocols", [
    ("f9p-all-systems-eph", 36, ["nmea", "ubx"]),
    ("2008-raw-sfrb", 242, ["nmea", "ubx"]),
    ("f9p-cold-start-everything", 264, ["ubx"]),
    ("m8t-rawx-tp", 900, ["ubx"]), ("x20p-nav", 3, ["ubx"])])
def test_each_instant_is_one_epoch(name, count, protocols):
    assert [e["protocols"] for e in epochs(name)] == [protocols] * count


def test_three_protocols_make_one_epoch():
    epoch = epochs("f9p-ubx-nmea-rtcm")[-1]
    assert epoch["protocols"] == ["nmea", "rtcm3", "ubx"]
    assert len(epoch["obs"]) == 51 and epoch["fix"]["sats_used"] == 31


@pytest.mark.parametrize("name, lead", [("m8t-rawx-tp", 0),
                                        ("m8t-time-svin", 18)])
def test_a_pulses_error_is_in_its_own_seconds_epoch(name, lead):
    told = {frame["fields"]["towMS"] // 1000 + lead: frame["fields"]["qErr"]
            for frame in json_lines("frames", "-t", "TIM-TP",
                                    capture(f"ubx/{name}.ubx"))}
    assert all(round(epoch["health"]["pulse_error"] * 1e12)
               == told[round(epoch["gps_tow"])] for epoch in epochs(name)[1:])


def test_a_cold_start_has_no_time_before_the_receiver_does():
    start = epochs("f9p-cold-start-everything")
    assert not any({"gps_tow", "utc_tod"} & e.keys() for e in start[:12])
    assert {e["utc"][:10] for e in start if "utc" in e} == {"2025-04-25"}
    assert [e["health"].get("leap_confirmed") for e in start[12:]] == (
        [False] * 38 + [True] * 214)


def test_sky_views_equal_gpsds():
    letters = {0: "G", 1: "S", 2: "E", 3: "C", 5: "J", 6: "R"}
    for name in "m8p-relposned", "u7-gr701w":
        views = [{sat["sv"]: sat for sat in epoch["sats"]}
                 for epoch in epochs(name) if "sats" in epoch]
        last = [report for report in peers.gpsd_reports(
            capture(f"ubx/{name}.ubx.chk"), "SKY") if "satellites" in report]
        for sat in last[-1]["satellites"]:
            ours = views[-1][f"{letters[sat['gnssid']]}{sat['svid'] % 100:02}"]
            assert (ours.get("el"), ours.get("cn0", 0), ours["used"]) == (
                sat.get("el"), sat["ss"], sat["used"])


@pytest.mark.parametrize("name", captures("ubx/*.ubx"))
def test_known_messages_fit_their_layouts(name):
    known = {int(line.split()[1], 16) for line in gnssctl(
        "send", "--list", "--protocol", "ubx").stdout.decode().splitlines()}
    assert not {frame["type"] for frame in json_lines("frames", capture(name))
                if frame["protocol"] == "ubx" and frame["type"] in known
                and ("name" not in frame or "extra" in frame)}


def test_commands_are_built_as_a_real_host_sent_them():
    path = capture("ubx/valset-valget-exchange.ubx")
    lines = gnssctl("frames", "-t", "CFG-VALSET,CFG-VALGET", path).stdout
    for line in lines.decode().splitlines()[:40]:
        built = gnssctl("send", "--raw", *line.split()[2:]).stdout
        assert built and built in path.read_bytes()


def test_a_message_without_fields_is_a_poll():
    assert gnssctl("send", "--dry-run", "MON-VER").stdout == (
        b"b5620a0400000e34\n")


def test_a_number_that_sbp_has_stays_sbps():
    assert b"MSG_GPS_TIME" in gnssctl("send", "--list", "0x0102").stdout
