# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl epochs --format nmea, csv and gpx, read by gpsd and GPSBabel."""
import csv
import json
import os
import select
import signal
import subprocess
from datetime import datetime
from xml.etree import ElementTree

import pytest

from simulator import record, speak, truth
from support import BIN, capture, epochs, gnssctl

GPX = "{http://www.topografix.com/GPX/1/1}"
ERA_MS = 1024 * 604800000
PIKSI = "swift-nav,piksi-multi"
FIXES = ["sbp/piksi-2018-gps-glo.sbp", "sbp/piksi-2020-multi-eph.sbp",
         "nmea/ublox-f9p-hpnmea.log", "nmea/nmea-rtk.log", "teseo/liv4f.log",
         "greis/alpha-2014-raw-eph.jps", "ubx/f9p-hp.ubx", "ubx/m9v-pvat.ubx",
         "ubx/m8p-relposned.ubx",
         "st,teseo-vi", "st,teseo-app2"]
GPSD_STATUS = {"single": 1, "dgnss": 2, "rtk-fixed": 3, "rtk-float": 4,
               "dead-reckoning": 5}


def source(name, tmp_path):
    """Arguments for a capture. No real one has a Teseo's RTCM3 fixes."""
    if "," in name:
        return [record(tmp_path / "in", name, "rtcm3", "--position",
                       "-33.9,-70.7,520", count=20)]
    return [capture(name), *["--protocol", "unistar"] * name.endswith("jps")]


def export(fmt, *args, **more):
    return gnssctl("epochs", "--format", fmt, *args, **more).stdout


def unix_ms(text):
    """Modulo 1024 weeks, which gpsd adds to dates before 2017."""
    return round(datetime.fromisoformat(text).timestamp() * 1000) % ERA_MS


def fixes(args):
    return {unix_ms(e["utc"]): e["fix"] for e in epochs(*args)
            if "utc" in e and "lat" in e.get("fix", {})}


def gpsdecode(nmea):
    """Its last report of each instant."""
    lines = subprocess.check_output(["gpsdecode"], input=nmea).splitlines()
    return {unix_ms(r["time"]): r for r in map(json.loads, lines)
            if r["class"] == "TPV" and "time" in r and "lat" in r}


@pytest.mark.parametrize("name", FIXES)
def test_gpsdecode_reads_the_same_fixes(name, tmp_path):
    args = source(name, tmp_path)
    ours, theirs = fixes(args), gpsdecode(export("nmea", *args))
    # gpsd spends the first cycle on learning its end.
    assert set(ours) - set(theirs) <= {min(ours)} and len(theirs) > 2
    for instant in ours.keys() & theirs.keys():
        fix, report = ours[instant], theirs[instant]
        assert report.get("status", 1) == GPSD_STATUS[fix["quality"]]
        assert report["mode"] == int(fix["mode"][0])
        for key, their_key, step in [
                ("lat", "lat", 1e-9), ("lon", "lon", 1e-9),
                ("alt_hae", "altHAE", 2e-4), ("alt_msl", "altMSL", 1e-4),
                ("speed", "speed", 1e-3), ("track", "track", 1e-4)]:
            if key in fix:
                assert report[their_key] == pytest.approx(fix[key], abs=step)


@pytest.mark.parametrize("name", FIXES)
def test_gpsbabel_reads_the_same_track(name, tmp_path):
    args = source(name, tmp_path)
    again = subprocess.check_output(
        "gpsbabel -t -i gpx -f - -o gpx,gpxver=1.1 -F -".split(),
        input=export("gpx", *args))
    points = {unix_ms(point.findtext(GPX + "time")): point for point
              in ElementTree.fromstring(again).iter(GPX + "trkpt")
              if point.findtext(GPX + "time")}
    ours = fixes(args)
    assert ours and ours.keys() <= points.keys()
    for instant, fix in ours.items():
        point = points[instant]
        for key in "lat", "lon":
            assert float(point.get(key)) == pytest.approx(fix[key], abs=1e-9)
        assert float(point.findtext(GPX + "ele")) == pytest.approx(
            fix.get("alt_msl", fix.get("alt_hae")), abs=1e-3)


@pytest.mark.parametrize("name", FIXES + ["rtcm3/polarx5-msm7.rtcm3"])
def test_csv_has_the_values_of_the_json(name, tmp_path):
    args = source(name, tmp_path)
    rows = csv.DictReader(export("csv", *args).decode().splitlines())
    for row, epoch in zip(rows, epochs(*args), strict=True):
        flat = {**epoch, **epoch.get("fix", {}),
                "heading": epoch.get("baseline", {}).get("heading", ""),
                "sats_seen": len(epoch.get("sats", [])),
                "observations": len(epoch.get("obs", [])),
                "late": int("late" in epoch)}
        for key, cell in row.items():
            value = flat.get(key, "")
            assert type(value)(cell) == value


def test_nmea_keeps_a_real_receivers_sky():
    path = capture("nmea/ublox-zed-f9p-nmea.log")

    def skies(found):
        return [{sat["sv"]: {**sat, "signals": sorted(
            map(str, sat.get("signals", [])))} for sat in e.get("sats", [])}
            for e in found]

    ours = skies(epochs(path))
    assert len(ours[5]) > 20
    assert skies(epochs("-", stdin=export("nmea", path))) == ours


def test_a_base_without_a_fix_gives_time_and_strengths():
    path = capture("rtcm3/polarx5-msm7.rtcm3")
    nmea = export("nmea", path)
    assert {line[3:6] for line in nmea.splitlines()} == {b"ZDA", b"GSV"}
    for got, epoch in zip(epochs("-", stdin=nmea), epochs(path), strict=True):
        assert got["utc_tod"] == (epoch["gps_tow"] - 18) % 86400
        assert ({sat["sv"] for sat in got["sats"]}
                == {obs["sv"] for obs in epoch["obs"]})


def test_a_lagging_fix_is_not_taken_for_a_lost_one():
    stream = speak("st,teseo-app2", "rtcm3", "--fix-lag", 3, count=12)
    found = epochs("-", stdin=export("nmea", "-", stdin=stream))
    times = [e["utc"] for e in found if "utc" in e and "fix" in e]
    assert len(times) >= 9 and times == sorted(set(times))
    assert {e["fix"]["mode"] for e in found if "fix" in e} == {"3d"}


def test_utc_is_assumed_with_a_notice():
    stream = gnssctl("frames", "-", "--raw", "--type", "MSG_GPS_TIME",
                     "--type", "MSG_POS_LLH", stdin=speak(PIKSI, "sbp")).stdout
    assert not any("utc" in e for e in epochs("-", stdin=stream))
    done = gnssctl("epochs", "-", "--format", "nmea", stdin=stream)
    assert done.stderr.count(b"assuming 18 leap seconds") == 1
    assert ([e["utc"] for e in epochs("-", stdin=done.stdout)]
            == [e["utc"] for e in truth(PIKSI)])


def test_leap_second():
    stream = speak(PIKSI, "sbp", "--leap-at", "2027-06-30", count=3,
                   start="2027-06-30T23:59:59")
    assert [line[7:17] for line in export("nmea", "-", stdin=stream).split()
            if b"GGA" in line] == [b"235959.000", b"235960.000", b"000000.000"]
    track = ElementTree.fromstring(export("gpx", "-", stdin=stream))
    assert [time.text[11:] for time in track.iter(GPX + "time")] == [
        "23:59:59.000Z", "23:59:59.999Z", "00:00:00.000Z"]


def test_a_lost_fix_ends_the_segment():
    stream = b"".join(
        speak(PIKSI, "sbp", *args, count=2, start=f"2027-03-04T05:06:0{at}")
        for at, args in [(0, []), (2, ["--no-fix"]), (4, [])])
    track = ElementTree.fromstring(export("gpx", "-", stdin=stream))
    assert [len(part) for part in track.iter(GPX + "trkseg")] == [2, 2]


def test_no_outside_text_reaches_csv_or_gpx(tmp_path):
    plain = record(tmp_path / "plain", "gnss-epoch,generic", "nmea")
    evil = tmp_path / '=1+1,"<evil>&'
    text = gnssctl("send", "--raw", '$GPTXT,01,01,02,=1+1"<evil>&').stdout
    evil.write_bytes(plain.read_bytes().replace(b"$GNVTG", text + b"$GNVTG"))
    for fmt in "csv", "gpx":
        assert export(fmt, evil) == export(fmt, plain)


@pytest.mark.parametrize("fmt", ["nmea", "csv", "gpx", "rtcm3"])
def test_output_does_not_wait_for_the_end(fmt):
    stream = speak(PIKSI, "sbp")
    whole = export(fmt, "-", stdin=stream)
    ending = b"</trkseg>\n</trk>\n</gpx>\n" if fmt == "gpx" else b""
    with subprocess.Popen([BIN / "gnssctl", "epochs", "-", "--format", fmt],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          bufsize=0) as child:
        child.stdin.write(stream)
        got = b""
        while got + ending != whole:
            assert select.select([child.stdout], [], [], 60)[0]
            got += child.stdout.read(65536) or pytest.fail("it ended")
        child.send_signal(signal.SIGINT)
        assert child.stdout.read() == ending


def peak_kib(fmt, path):
    """Measured by a small parent: a child's peak starts at its parent's."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", BIN / "gnssctl",
                           "epochs", path, "--format", fmt], check=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(done.stderr.split()[-1])


def test_memory_does_not_grow(tmp_path):
    usual, tenfold = (record(tmp_path / str(count), PIKSI, "sbp", count=count)
                      for count in (1000, 10000))
    for fmt in "nmea", "csv", "gpx", "rtcm3":
        assert peak_kib(fmt, tenfold) < peak_kib(fmt, usual) + 512


@pytest.mark.parametrize("args, text", [
    ("--format kml", "nmea|csv|gpx|rtcm3"),
    ("--format csv --json", "neither --json"),
    ("--format nmea --msm 4", "need --format rtcm3"),
    ("--format rtcm3 --msm 5", "4 or 7"),
    ("--format rtcm3 --station-id 4096", "0 to 4095"),
    ("--format rtcm3 --position 48,11", "LAT,LON,HEIGHT"),
    ("--format rtcm3 --position 100,11,500", "on Earth"),
    ("--format rtcm3 --position nan,11,500", "on Earth"),
    ("--format rtcm3 --antenna " + "A" * 32, "31 characters")])
def test_wrong_options(args, text):
    done = gnssctl("epochs", os.devnull, *args.split(), check=False)
    assert done.returncode == 2 and text in done.stderr.decode()


def test_a_missing_source_gives_no_document(tmp_path):
    done = gnssctl("epochs", tmp_path / "none", "--format", "gpx", check=False)
    assert (done.returncode, done.stdout) == (1, b"")
