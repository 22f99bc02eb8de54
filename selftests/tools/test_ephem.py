# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl ephem against convbin, libsbp and the documents' examples."""
import json
import math
import subprocess
from statistics import median

import pytest

from framing import split_rtcm3
from navdata import read_navigation, records
from peers import convbin
from support import capture, capture_date, captures, epochs, gnssctl

MIXED = "nav/2020-177-esbc-v305.rnx"
ALL_SYSTEMS = "rtcm3/oem729-msm7-all-eph.rtcm3"
TRANSMISSION, FIT, SBAS_ISSUE = 27, 28, 14

EPHEMERIS = (b"$PSTMEPHEM,9,64,9d07ae60ae605858588c050000a6ff006503fa1d5c0faf"
             b"02edfffbffeb360000c6eedc26f4bf630028060da1c61cbbd82b3f51f8517f"
             b"094f0300460005fdcb03*55\r\n")
ALMANAC = (b"$PSTMALMANAC,12,32,0c1a06907c1a971160fd0800fa0da141ae9f0600d912"
           b"e90075669700490f8000*75\r\n")


def comparable(sv, values, rtcm3):
    """Without what convbin takes from elsewhere than the message."""
    skipped = {SBAS_ISSUE} if sv[0] == "S" else {FIT}
    if rtcm3:
        skipped.add(TRANSMISSION)
    return [value or 0 for i, value in enumerate(values) if i not in skipped]


def assert_same(theirs, ours, rtcm3):
    for key, values in theirs.items():
        assert comparable(key.sv, ours[key], rtcm3) == pytest.approx(
            comparable(key.sv, values, rtcm3), rel=2e-11, abs=0), key


def as_rinex(*args):
    return read_navigation(
        gnssctl("ephem", *args, "--to", "rinex").stdout.decode())


@pytest.mark.parametrize("name", captures(
    "rtcm3/*.rtcm3", "greis/*-eph.jps", "nmea/ublox-zed-f9r.log"))
def test_ephemerides_equal_convbins(name, tmp_path):
    date, greis = capture_date(name), name.endswith(".jps")
    options = [capture(name), "--date", date or "2019-06-01"]
    options += ["--protocol", "unistar"] if greis else []
    convbin(capture(name), "javad" if greis else "rtcm3", options[2], tmp_path)
    if not (tmp_path / "convbin.nav").exists():
        done = gnssctl("ephem", *options, check=False)
        assert done.returncode == 1 and b"no ephemeris" in done.stderr
        return

    theirs = read_navigation((tmp_path / "convbin.nav").read_text())
    ours = as_rinex(*options)
    assert len(ours) >= len(theirs) - 1
    if not date:
        # Unrelated frames: convbin moves each to the week that it was given.
        return
    # convbin dates old BeiDou weeks by the host's clock, and keeps the idle
    # pattern that I04 sent as an orbit 7000 km across.
    for key in list(theirs):
        if key.sv[0] == "C" and key.epoch.year > int(date[:4]) + 10:
            del theirs[key]
        elif (name, key.sv) == (ALL_SYSTEMS, "I04"):
            del theirs[key]
    assert_same(theirs, ours, rtcm3=not greis)
    # It leaves out the hours-old GLONASS records in a receiver's memory.
    assert all(key.sv[0] in ("R" if greis else "C")
               for key in set(ours) - set(theirs))


@pytest.mark.parametrize("name", ["rtcm3/netr9-msm4-week-rollover.rtcm3",
                                  "rtcm3/eph-only-2018.rtcm3",
                                  "rtcm3/legacy-1004-1012-eph.rtcm3"])
def test_the_stream_dates_itself(name):
    assert as_rinex(capture(name)) == as_rinex(capture(name), "--date",
                                               capture_date(name))


def test_an_era_that_is_assumed_is_announced():
    yuma = capture("nav/yuma-gps-week1890.alm")
    assert b"--date" in gnssctl("ephem", yuma).stderr
    assert records(yuma)[0]["gps_week"] == 2914
    assert records(yuma, "--date", "2016-01-01")[0]["gps_week"] == 1890


def test_one_wrong_week_misdates_no_other():
    found = records(capture(ALL_SYSTEMS), "--sv", "E,G")
    found.sort(key=lambda record: record["sv"])
    wrong = next(i for i, r in enumerate(found) if r["sv"][0] == "G") - 1
    found[wrong]["gps_week"] += 1024
    text = "\n".join(map(json.dumps, found)).encode()
    stream = gnssctl("ephem", "-", "--to", "rtcm3", stdin=text).stdout
    assert ([r["gps_week"] for r in records("-", stdin=stream)]
            == [r["gps_week"] for r in found])


def test_an_earlier_source_dates_only_what_nothing_else_does():
    old = capture("nav/2010-182-brdc-gps-v2.10n")
    assert records(old, capture("nav/yuma-gps-week1890.alm"))[-1][
        "gps_week"] == 1890
    assert {r["gps_week"] for r in records(old, capture(ALL_SYSTEMS))
            if "sv" in r} == {1590, 2240}


def test_convbin_reads_our_rtcm3(tmp_path):
    source = capture("nav/2022-159-kms3-v400.rnx")
    gnssctl("ephem", source, "--to", "rtcm3", "-o", tmp_path / "out")
    convbin(tmp_path / "out", "rtcm3", "2022-06-08", tmp_path)
    theirs = read_navigation((tmp_path / "convbin.nav").read_text())
    ours = as_rinex(source)
    assert {key.sv[0] for key in theirs} == set("GRECJ") and len(theirs) > 150
    for key, values in theirs.items():
        elements = slice(0, 14 if key.sv[0] == "R" else 20)
        assert values[elements] == pytest.approx(ours[key][elements],
                                                 rel=1e-9, abs=1e-20), key


def test_rinex_survives_a_trip():
    assert_same(read_navigation(capture(MIXED).read_text()
                                .replace(".999999999999e+09", " " * 17)
                                .replace("1.500000000000e+01     ", " " * 23)),
                {key: values + [None] * 4 * (key.sv[0] == "R")
                 for key, values in as_rinex(capture(MIXED)).items()}, False)


def test_rtcm3_encodes_to_the_frames_it_came_from():
    original = capture(ALL_SYSTEMS).read_bytes()
    written = split_rtcm3(gnssctl("ephem", capture(ALL_SYSTEMS), "--to",
                                  "rtcm3").stdout)
    numbers = set()
    for frame in written:
        number = int.from_bytes(frame[3:5], "big") >> 4
        numbers.add(number)
        # 1020 gains the date, and 1041 loses its reserved bits.
        assert number in (1020, 1041) or frame in original, number
    assert numbers == {1019, 1020, 1041, 1042, 1044, 1045, 1046}


SBP_KEYS = {"sqrta": "sqrt_a", "ecc": "e", "af0": "af0", "af1": "af1",
            "c_rs": "crs", "c_rc": "crc", "iode": "iode", "tgd": "tgd",
            "tgd2": "tgd2", "bgd_e1e5a": "tgd", "gamma": "af1", "d_tau": "tgd"}
SBP_ANGLES = {"m0": "m0", "omega0": "omega0", "w": "omega", "inc": "i0",
              "dn": "delta_n", "omegadot": "omega_dot", "inc_dot": "i_dot",
              "c_uc": "cuc", "c_us": "cus", "c_ic": "cic", "c_is": "cis"}


def test_sbp_equals_libsbps_decode():
    ours = {(r["sv"], r["toe"]): r
            for r in records(capture("sbp/piksi-2020-multi-eph.sbp"))}
    letters = {137: "C", 138: "G", 139: "R", 149: "E"}
    seen = set()
    for line in capture("sbp/piksi-2020-multi-eph.jsonl").open():
        message = json.loads(line)
        if message["msg_type"] not in letters:
            continue
        common = message["common"]
        key = (f"{letters[message['msg_type']]}{common['sid']['sat']:02}",
               common["toe"]["tow"])
        seen.add(key)
        expected = {SBP_KEYS[k]: message[k] for k in SBP_KEYS if k in message}
        expected |= {SBP_ANGLES[k]: math.degrees(message[k])
                     for k in SBP_ANGLES if k in message}
        expected |= {"gps_week": common["toe"]["wn"],
                     "accuracy": common["ura"]}
        if "pos" in message:
            expected |= dict(zip("x y z vx vy vz ax ay az".split(),
                                 message["pos"] + message["vel"]
                                 + message["acc"]))
            expected |= {"af0": -message["tau"], "channel": message["fcn"] - 8}
        assert {k: ours[key][k] for k in expected} == pytest.approx(
            expected, rel=1e-7, abs=0)
    assert seen == set(ours)


def test_sbp_encodes_to_the_payloads_it_came_from():
    source = capture("sbp/piksi-2018-gps-glo.sbp")
    data = gnssctl("ephem", source, "--to", "sbp", "--sv", "G").stdout
    assert len(data) == 13 * 147
    assert all(data[at + 6:at + 145] in source.read_bytes()
               for at in range(0, len(data), 147))


def test_the_documents_ephemeris():
    record, = records("-", stdin=EPHEMERIS)
    assert (record["sv"], record["gps_week"], record["toe"]) == (
        "G09", 1949, 396000)
    assert record["sqrt_a"] == pytest.approx(5153.628006, abs=1e-6)
    assert record["e"] == pytest.approx(0.00076103, abs=1e-8)
    assert record["i0"] == pytest.approx(54.6511, abs=1e-4)

    # By way of JSON, which holds the fields and nothing of the sentence.
    text = json.dumps(record).encode()
    assert gnssctl("ephem", "-", "--to", "pstm",
                   stdin=text).stdout == EPHEMERIS


def test_the_documents_almanac():
    record, = records("-", stdin=ALMANAC)
    assert (record["sv"], record["gps_week"]) == ("G12", 1562)
    assert record["sqrt_a"] == pytest.approx(5153.7, abs=0.1)
    assert record["i0"] == pytest.approx(55.5, abs=0.1)

    again = gnssctl("ephem", "-", "--to", "pstm",
                    stdin=json.dumps(record).encode()).stdout
    assert records("-", stdin=again) == [record]


def test_sentences_keep_even_their_spare_bits():
    source = capture("teseo/um2791-manual-examples.log")
    expected = [line.upper() for line in source.read_bytes().splitlines()
                if line.startswith((b"$PSTMEPHEM", b"$PSTMALMANAC"))]
    written = gnssctl("ephem", source, "--to", "pstm").stdout
    assert len(expected) == 11 and written.upper().splitlines() == expected


@pytest.mark.parametrize("target, source, complaint", [
    ("rtcm3", MIXED, "left out 2130 ephemerides (S23"),
    ("pstm", MIXED, "this is F/NAV"),
    ("sbp", MIXED, "left out 1 ionosphere model (E)"),
    ("sbp", MIXED, "values that SBP cannot hold, by number of records: sent"),
    ("rinex", "teseo/um2791-manual-examples.log", "left out 6 almanacs"),
    ("rinex", "sbp/igs-eph-137-142.sbp", "marked_invalid (4)"),
])
def test_losses_are_reported(target, source, complaint):
    done = gnssctl("ephem", capture(source), "--to", target)
    assert complaint in done.stderr.decode()


def test_a_value_too_large_for_the_target_is_refused():
    record, = records("-", stdin=EPHEMERIS)
    done = gnssctl("ephem", "-", "--to", "rtcm3", check=False,
                   stdin=json.dumps(record | {"crs": 2000}).encode())
    assert done.returncode == 1 and not done.stdout
    assert b"crs is out of the format's range" in done.stderr


def test_a_failure_leaves_the_old_file(tmp_path):
    target = tmp_path / "old"
    target.write_text("old")
    done = gnssctl("ephem", "-", tmp_path / "absent", "-o", target,
                   stdin=EPHEMERIS, check=False)
    assert done.returncode == 1 and target.read_text() == "old"


def test_sources_merge_without_repeats():
    one = records(capture(ALL_SYSTEMS))
    assert records(capture(ALL_SYSTEMS), capture(ALL_SYSTEMS)) == one
    assert records(capture(ALL_SYSTEMS), "--count", 3) == one[:3]
    assert {r["sv"][0] for r in records(capture(ALL_SYSTEMS), "--sv",
                                        "I,G02")} == {"I", "G"}


@pytest.mark.parametrize("name", ["sbp/piksi-2020-multi-eph.sbp",
                                  "sbp/piksi-2018-gps-glo.sbp"])
def test_rtklib_finds_the_receiver_from_our_files(name, tmp_path):
    gnssctl("rinex", capture(name), "-o", tmp_path / "obs")
    gnssctl("ephem", capture(name), "--to", "rinex", "-o", tmp_path / "nav")
    # By default it leaves out the atmosphere, which is worth 10 m of height.
    (tmp_path / "conf").write_text("pos1-ionoopt=brdc\npos1-tropopt=saas\n"
                                   "out-timeform=tow\n")
    report = subprocess.run(["rnx2rtkp", "-k", tmp_path / "conf", "-p", "0",
                             "-sys", "G,R,E,C",
                             tmp_path / "obs", tmp_path / "nav"],
                            capture_output=True, text=True, check=True).stdout
    fixes = {(e["gps_week"], round(e["gps_tow"], 1)): e["fix"]
             for e in epochs(capture(name)) if "lat" in e.get("fix", {})}
    errors = []
    for line in report.splitlines():
        if line[0] == "%":
            continue
        week, tow, lat, lon, height = map(float, line.split()[:5])
        fix = fixes.get((week, round(tow, 1)))
        if fix:
            errors.append(math.hypot(
                (lat - fix["lat"]) * 111e3, height - fix["alt_hae"],
                (lon - fix["lon"]) * 111e3 * math.cos(math.radians(lat))))
    print(name, len(errors), median(errors), max(errors))
    assert len(errors) >= 10 and max(errors) < 10
