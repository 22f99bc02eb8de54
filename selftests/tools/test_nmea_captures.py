# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Real NMEA streams against gpsd's regression results."""
import json
import subprocess

import pytest

import peers
from support import capture, capture_date, captures, epochs, gnssctl

NAMES = [name.removesuffix(".chk")
         for name in captures("nmea/*.log.chk", "teseo/*.log.chk")]
FIX_KEYS = {"lat": "lat", "lon": "lon", "altMSL": "alt_msl",
            "altHAE": "alt_hae", "speed": "speed", "track": "track"}
MODES = ["none", "none", "2d", "3d"]

# Where gpsd reports what the receiver did not say of that instant.
GPSD_INVENTS = {
    # Values carried over to the next second, which has only a GLL.
    "nmea/garmin48.log": {"mode", "altMSL", "altHAE", "speed"},
    # Its own geoid model.
    "nmea/quectellc79d-1.log": {"altHAE"},
    # A date from before the restart, and no fix after a damaged sentence.
    "nmea/gp-320fw-2019-04-07-coldboot.log": {"time", "mode"},
    # 3D where GSA says 2D, or from three satellites.
    "nmea/haicom-305n.log": {"mode"},
    "nmea/mtk-3301.log": {"mode"},
    "teseo/sl869-sta8088.log": {"mode"},
}


def time_of_day(text):
    hour, minute, second = text[11:-1].split(":")
    return round((int(hour) * 3600 + int(minute) * 60 + float(second)) * 1000)


def by_time(found):
    return {round(epoch["utc_tod"] * 1000): epoch for epoch in found
            if "utc_tod" in epoch and "late" not in epoch}


@pytest.mark.parametrize("name", NAMES)
def test_fixes_equal_gpsd(name):
    # Where UBX shares the line, gpsd's last word is still the sentences'.
    ours = by_time(epochs(capture(name), "--protocol", "nmea"))
    reports = {}
    for report in peers.gpsd_reports(capture(name + ".chk"), "TPV"):
        if "time" in report:
            reports.setdefault(report["time"], {}).update(report)

    differing = set()
    for time, report in reports.items():
        epoch = ours[time_of_day(time)]
        fix = epoch.get("fix", {})
        if epoch.get("utc") != time:
            differing.add("time")
        if fix.get("mode", "none") != MODES[report["mode"]]:
            differing.add("mode")
        for theirs, key in FIX_KEYS.items():
            if theirs in report and key in fix:
                limit = 1e-9 if key in ("lat", "lon") else 1e-3
                assert abs(fix[key] - report[theirs]) <= limit, (time, key)
            elif theirs in report:
                differing.add(theirs)
    assert differing == GPSD_INVENTS.get(name, set())
    assert reports or not any("lat" in e["fix"] for e in ours.values())


def rinex_name(satellite):
    system = "GSEC?JRI"[satellite["gnssid"]]
    return f"{system}{satellite['svid'] % 100:02}"


@pytest.mark.parametrize("name", NAMES)
def test_satellites_are_those_of_gpsd(name):
    ours = {(sat["sv"], sat.get("az"), sat.get("el"))
            for epoch in epochs(capture(name))
            for sat in epoch.get("sats", [])}
    theirs = {(rinex_name(sat), sat["az"], sat["el"])
              for report in peers.gpsd_reports(capture(name + ".chk"), "SKY")
              for sat in report.get("satellites", [])
              if sat.get("az") and sat.get("el") and "svid" in sat}
    if "zed-f9r" in name:   # gpsd has SBAS from the UBX messages.
        theirs = {sat for sat in theirs if sat[0][0] != "S"}
    assert theirs <= ours
    assert bool(theirs) == any(az for _, az, _ in ours)


def gpsdecode(data):
    """Its last word on each instant."""
    output = subprocess.run(["gpsdecode"], input=data, capture_output=True,
                            timeout=600).stdout
    return {report["time"]: report
            for report in map(json.loads, output.splitlines())
            if report["class"] == "TPV" and "time" in report}


@pytest.mark.parametrize("name", captures("nmea/mtk-3339.log",
                                          "nmea/mtk-quectel-l70.log"))
def test_fixes_equal_debians_gpsdecode(name):
    ours = by_time(epochs(capture(name)))
    theirs = gpsdecode(capture(name).read_bytes())
    assert len(theirs) >= len(ours) - 1 > 10
    for time, report in theirs.items():
        epoch = ours[time_of_day(time)]
        # It moves a date from before 2019 by 1024 weeks.
        assert epoch["utc"][:10] == capture_date(name)
        for key in "lat", "lon", "altMSL":
            assert epoch["fix"][FIX_KEYS[key]] == pytest.approx(report[key],
                                                                abs=1e-9)


def test_a_gll_with_a_sign_agrees_with_its_gga(tmp_path):
    """gpsd makes nothing of this file, so RTKLIB reads the GGA."""
    path = capture("nmea/unicore-um981.log")
    lines = path.read_bytes().splitlines(True)
    done = gnssctl("epochs", path)
    assert done.stdout.count(b"2026-02-24T13:00:5") == 2 and not done.stderr

    # It takes the date from an RMC ahead of each GGA.
    rmc, = [line for line in lines if b"RMC" in line]
    (tmp_path / "log").write_bytes(b"".join(
        rmc + line for line in lines if b"GGA" in line))
    subprocess.run(["pos2kml", "-o", tmp_path / "kml", tmp_path / "log"],
                   capture_output=True, check=True)
    track = (tmp_path / "kml").read_text().split("coordinates>")[1].split()
    theirs = [tuple(map(float, point.split(",")[:2])) for point in track[:-1]]

    alone = epochs("-", stdin=b"".join(x for x in lines if b"GLL" in x))
    assert len(alone) == 2
    assert [(e["fix"]["lon"], e["fix"]["lat"]) for e in alone] == [
        pytest.approx(point, abs=1e-9) for point in theirs]
