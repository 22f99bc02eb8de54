# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl rinex: headers, flags, dates, and whether RTKLIB can use it."""
import math
import statistics
import subprocess

import pytest

import peers
from support import capture, epochs, gnssctl

OEM729 = "rtcm3/oem729-msm7-all-eph.rtcm3"


def convert(directory, *args, stdin=None):
    gnssctl("rinex", *args, "-o", directory / "ours.obs", stdin=stdin)
    return peers.read_rinex(directory / "ours.obs")


def test_rtklib_finds_the_station(tmp_path):
    convert(tmp_path, capture(OEM729))
    peers.convbin(capture(OEM729), "rtcm3", "2022-12-13", tmp_path)
    (tmp_path / "options").write_text("pos1-ionoopt=brdc\npos1-tropopt=saas\n"
                                      "pos1-navsys=45\n")
    solved = subprocess.run(
        ["rnx2rtkp", "-k", tmp_path / "options", "-p", "0", "-e",
         tmp_path / "ours.obs", tmp_path / "convbin.nav"],
        capture_output=True, text=True, check=True).stdout
    station = next(e["station"] for e in epochs(capture(OEM729))
                   if "station" in e)
    errors = [math.dist(map(float, line.split()[2:5]),
                        [station[axis] for axis in "xyz"])
              for line in solved.splitlines() if line[0] != "%"]
    print(f"median {statistics.median(errors):.2f}, most {max(errors):.2f} m")
    assert len(errors) == 60 and max(errors) < 10


def test_the_header_agrees_with_convbin(tmp_path):
    name = "rtcm3/leica-grx1200-legacy.rtcm3"
    ours = convert(tmp_path, capture(name), "--marker", "RO\x1bOF")
    theirs = peers.read_rinex(peers.convbin(capture(name), "rtcm3",
                                            "2020-01-25", tmp_path))

    def words(rinex, label):
        return [word for found, text in rinex.header if found == label
                for word in text.split()]

    for label in ("REC # / TYPE / VERS", "ANT # / TYPE", "APPROX POSITION XYZ",
                  "ANTENNA: DELTA H/E/N", "GLONASS SLOT / FRQ #"):
        assert words(ours, label) == words(theirs, label) != []
    for label in ("TIME OF FIRST OBS", "TIME OF LAST OBS"):
        assert ([float(w) for w in words(ours, label)[:6]] ==
                [float(w) for w in words(theirs, label)[:6]])
    assert words(ours, "GLONASS COD/PHS/BIS")[:2] == ["C1C", "-71.940"]
    assert words(ours, "MARKER NAME") == ["RO?OF"]
    assert words(ours, "INTERVAL") == ["1.000"]
    assert words(ours, "LEAP SECONDS") == ["18"]
    assert all(len(text) == 60 and label for label, text in ours.header)


@pytest.mark.parametrize("name, date", [
    ("rtcm3/netr9-msm4-week-rollover.rtcm3", "2018-07-14"),
    ("rtcm3/polarx5-msm7.rtcm3", "2018-01-02"),
    ("rtcm3/piksi-msm5-5hz.rtcm3", "2019-01-15")])
def test_loss_of_lock_flags_agree_with_convbin(name, date, tmp_path):
    ours = convert(tmp_path, capture(name), "--date", date).lli
    theirs = peers.read_rinex(peers.convbin(capture(name), "rtcm3", date,
                                            tmp_path)).lli
    last = {}
    for key in sorted(k for k in theirs if k.kind == "phase"):
        assert ours[key] & 2 == theirs[key] & 2
        previous = last.get((key.sv, key.sig))
        last[key.sv, key.sig] = key.ms

        # convbin flags each first phase. It misses slips across a gap, and
        # trusts a new lock time that does not reach back to the epoch before.
        if (previous and key.ms - previous <= 1000
                and not theirs[key._replace(ms=previous)] & 1):
            assert ours[key] & 1 == theirs[key] & 1, key
        elif previous:
            assert ours[key] & 1 >= theirs[key] & 1, key


def test_a_slip_during_a_gap_is_flagged(tmp_path):
    """Of the whole stream, only the epochs on either side of a long gap."""
    path = capture("rtcm3/netr9-msm4-week-rollover.rtcm3")
    data = path.read_bytes()
    whole = convert(tmp_path, path).lli
    cut = convert(tmp_path, "-", stdin=data[:200000] + data[300000:]).lli

    times = sorted({key.ms for key in cut})
    before, after = max(zip(times, times[1:]), key=lambda t: t[1] - t[0])
    slipped = {(k.sv, k.sig) for k, flag in whole.items()
               if flag & 1 and before < k.ms <= after}
    seen = {(k.sv, k.sig) for k in cut if k.ms <= before and k.kind == "phase"}
    first_after = {}
    for key in sorted(k for k in cut if k.ms >= after and k.kind == "phase"):
        first_after.setdefault((key.sv, key.sig), cut[key])

    hidden = slipped & seen & first_after.keys()
    assert hidden and all(first_after[signal] & 1 for signal in hidden)
    assert sum(flag & 1 for flag in first_after.values()) < len(seen) / 4


@pytest.mark.parametrize("name, date", [
    (OEM729, "2022-12-13"), ("rtcm3/javad-tre-g3th-msm7.rtcm3", "2016-04-06")])
def test_a_date_that_comes_late_holds_from_the_start(name, date, tmp_path):
    hinted = convert(tmp_path, capture(name), "--date", date)
    assert convert(tmp_path, capture(name)).values == hinted.values


def test_no_date_is_an_error_that_names_the_option(tmp_path):
    done = gnssctl("rinex", capture("rtcm3/piksi-msm5-5hz.rtcm3"),
                   "-o", tmp_path / "ours.obs", check=False)
    assert done.returncode == 1 and b"--date" in done.stderr
    assert not list(tmp_path.iterdir())


def test_count_and_standard_output():
    text = gnssctl("rinex", capture(OEM729), "--count", 10).stdout.decode()
    assert text.count("\n> 2022 12 13") == 10
