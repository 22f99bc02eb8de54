# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The standard RTCM3 tables against real frames and other decoders."""
import ctypes
import json
import math
import re
import struct

import pytest
from rtklib import LIBRARY
from support import capture, captures, gnssctl, json_lines

# Numbers that belong to other makers, or to experiments.
FOREIGN = {63, 4050, 4062, 4094}


def frames(name, *options):
    return json_lines("frames", capture(name), "--protocol", "rtcm3", *options)


@pytest.mark.parametrize("name", captures("rtcm3/*.rtcm3", "teseo/*.rtcm3"))
def test_real_frames_fill_their_layouts_exactly(name):
    found = frames(name)
    assert found
    for frame in found:
        assert "extra" not in frame
        assert ("payload" in frame) == (frame["type"] in FOREIGN)


def check_legacy(ours, theirs):
    assert ours.get("tow", ours.get("tod")) == theirs["tow"]
    assert len(ours["sats"]) == len(theirs["satellites"])
    for sat, other in zip(ours["sats"], theirs["satellites"]):
        l1, l2 = other["L1"], other["L2"]
        assert sat["sat_id"] == other["ident"] or other["ident"] > 100
        assert sat["l1_range"] * 0.02 == pytest.approx(l1["prange"])
        assert sat["l1_ambiguity"] == l1["amb"]
        assert sat["l1_cn0"] / 4 == l1["CNR"]
        assert (sat["l2_code"], sat["l2_cn0"] / 4) == (l2["ind"], l2["CNR"])


def check_station(ours, theirs):
    for axis in "xyz":
        assert ours[axis] / 1e4 == pytest.approx(theirs[axis], abs=1e-5)


def check_names(**names):
    def check(ours, theirs):
        assert {k: ours[k] for k in names} == \
               {k: theirs[v] for k, v in names.items()}
    return check


GPSD_CHECKS = {
    1004: check_legacy, 1012: check_legacy, 1006: check_station,
    1008: check_names(antenna="desc", antenna_serial="serial"),
    1013: check_names(mjd="mjd", seconds="sec", leap_seconds="leapsecs"),
    1029: check_names(mjd="mjd", seconds="sec", text="msg"),
    1033: check_names(antenna="desc", receiver="receiver",
                      firmware="firmware", station_id="station_id"),
}


@pytest.mark.parametrize("number", GPSD_CHECKS)
def test_equals_gpsd(number):
    name = "rtcm3/leica-grx1200-legacy.rtcm3"
    reports = [json.loads(line) for line in capture(name + ".chk").open()
               if f'"type":{number},' in line]
    found = frames(name, "--type", number)
    assert len(found) == len(reports) > 0
    for frame, report in zip(found, reports):
        GPSD_CHECKS[number](frame["fields"], report)


def as_qzsl6tool(number, f):
    """The numbers on its line for a message, or None if we compare none."""
    if "satellites" in f:
        return f["satellites"]
    if number == 1002:
        return [sat["sat_id"] for sat in f["sats"]]
    keys = {1019: "week iode iodc", 1044: "week iode iodc",
            1041: "week iodec", 1042: "week aode",
            1045: "week iod_nav", 1046: "week iod_nav"}.get(number)
    return keys and [f[key] for key in ["sat_id", *keys.split()]]


@pytest.mark.parametrize("name", ["rtcm3/oem729-msm7-all-eph",
                                  "rtcm3/hiroshima-1002-msm7"])
def test_equals_qzsl6tool(name):
    lines = [line for line in capture(name + ".qzsl6tool.txt").open()
             if line.startswith("RTCM ")]
    found = frames(name + ".rtcm3")
    assert [f["type"] for f in found] == [int(t.split()[1]) for t in lines]
    for frame, line in zip(found, lines):
        ours = as_qzsl6tool(frame["type"], frame["fields"])
        theirs = re.findall(r"(?: [GREJCI]|=)(\d+)", line[25:])
        assert not ours or ours == list(map(int, theirs))[:len(ours)], line


SEMICIRCLE = 180 * 2**-31
ORBIT = {"sqrt_a": 2**-19, "e": 2**-33, "m0": SEMICIRCLE, "i0": SEMICIRCLE,
         "omega0": SEMICIRCLE, "omega": SEMICIRCLE, "i_dot": 180 * 2**-43}


@pytest.mark.parametrize("number, letter, af0, crs", [
    (1019, "G", 2**-31, 2**-5), (1041, "I", 2**-31, 2**-4),
    (1042, "C", 2**-33, 2**-6), (1044, "J", 2**-31, 2**-5),
    (1045, "E", 2**-34, 2**-5), (1046, "E", 2**-34, 2**-5)])
def test_ephemerides_agree_with_ephem(number, letter, af0, crs):
    name = "rtcm3/oem729-msm7-all-eph.rtcm3"
    records = json_lines("ephem", capture(name))
    scales = {**ORBIT, "af0": af0, "crs": crs}
    fields = frames(name, "--type", number)[-1]["fields"]
    assert any(all(math.isclose(fields[key] * scale, record[key])
                   for key, scale in scales.items())
               for record in records
               if record["sv"] == f"{letter}{fields['sat_id']:02}")


def test_glonass_ephemeris_is_an_orbit():
    found = frames("rtcm3/oem729-msm7-all-eph.rtcm3", "--type", 1020)
    assert found
    for frame in found:
        km = [frame["fields"][axis]["position"] * 2**-11 for axis in "xyz"]
        assert math.hypot(*km) == pytest.approx(25500, abs=100)


def rtklib_memory(frame):
    """RTKLIB's decoder after one frame, as bytes: its struct is not public."""
    decoder = ctypes.create_string_buffer(4 << 20)
    assert LIBRARY.init_rtcm(decoder)
    for byte in frame:
        LIBRARY.input_rtcm3(decoder, byte)
    memory = decoder.raw
    LIBRARY.free_rtcm(decoder)
    return memory


# Fields that RTKLIB keeps side by side, with their scales.
SSR_RUNS = [{"radial": 1e-4, "along": 4e-4, "cross": 4e-4,
             "dot_radial": 1e-6, "dot_along": 4e-6, "dot_cross": 4e-6},
            {"c0": 1e-4, "c1": 1e-6, "c2": 2e-8}]


@pytest.mark.parametrize("name, number", [
    *(("separate-orbit-clock", n) for n in (1057, 1058, 1063, 1064, 1240)),
    *(("combined-gps-glo-gal-bds", n)
      for n in (1059, 1060, 1065, 1066, 1243, 1260, 1261)),
    *(("1240-1264", n) for n in (1241, 1259))])
def test_corrections_equal_rtklib(name, number):
    """It lacks the newer signal numbers, and BeiDou's newer orbit layout."""
    frame = gnssctl("frames", capture(f"rtcm3/ssr-{name}.rtcm3"), "--raw",
                    "--type", number, "--count", 1).stdout
    memory = rtklib_memory(frame)
    sat = json_lines("frames", "-", stdin=frame)[0]["fields"]["sats"][0]
    wanted = [struct.pack(f"{len(run)}d", *(sat[k] * run[k] for k in run))
              for run in SSR_RUNS if run.keys() <= sat.keys()]
    wanted += [struct.pack("f", b["bias"] * 0.01)
               for b in sat.get("biases", [])[:2]]
    assert any(map(any, wanted))
    for values in wanted:
        assert memory.find(values) >= 0
