# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl epochs --format rtcm3, as RTKLIB reads it."""
import math
import struct
import subprocess

import pytest

from cases import case
from peers import Key, convbin, gps_ms, observations, read_rinex
from simulator import START, record, speak, truth
from support import capture, capture_date, epochs, gnssctl, json_lines

PIKSI = "swift-nav,piksi-multi"
LIGHT_MS = 299792.458
SHORTEST_WAVE = 0.186

# Half a step of each field, and RINEX's rounding.
LIMITS = {
    7: {"range": LIGHT_MS / 2**30, "phase": LIGHT_MS / 2**32 / SHORTEST_WAVE,
        "doppler": 0.00005 / SHORTEST_WAVE + 0.0003, "cn0": 1 / 32},
    4: {"range": LIGHT_MS / 2**25, "phase": LIGHT_MS / 2**30 / SHORTEST_WAVE,
        "cn0": 0.5},
}


def export(*args, **more):
    return gnssctl("epochs", "--format", "rtcm3", *args, **more)


def through_convbin(data, date, tmp_path):
    path = tmp_path / "ours.rtcm3"
    path.write_bytes(data)
    return read_rinex(convbin(path, "rtcm3", date, tmp_path))


def fields(data, number):
    return [frame["fields"] for frame
            in json_lines("frames", "-", "--type", number, stdin=data)]


def compare(expected, rinex, msm):
    """A phase may be off by whole cycles, which change only at a slip."""
    offsets = {}
    for key, value in sorted(expected.items()):
        if key.kind not in LIMITS[msm]:
            continue
        error = rinex.values[key] - value
        if key.kind == "phase":
            cycles = round(error)
            assert offsets.get(key[1:], cycles) == cycles or rinex.lli[key] & 1
            offsets[key[1:]] = cycles
            error -= cycles
        assert abs(error) <= LIMITS[msm][key.kind] + 0.00101, key
    return offsets


@pytest.mark.parametrize("msm", [4, 7])
@pytest.mark.parametrize("name, theirs", [
    ("rtcm3/oem729-msm7-all-eph.rtcm3", "rtcm3"),
    ("rtcm3/legacy-1004-1012-eph.rtcm3", "rtcm3"),
    ("rtcm3/piksi-msm5-5hz.rtcm3", "rtcm3"),
    ("teseo/st-999-4075-msm7.rtcm3", "rtcm3"),
    ("greis/delta-2011-raw-eph.jps", "javad"),
    ("ubx/m8t-rawx-tp.ubx", "ubx"),
    ("ubx/f9p-rawx-nmea.ubx", None),
    ("sbp/piksi-2018-gps-glo.sbp", None),
    ("sbp/piksi-2023-imu.sbp", None)])
def test_convbin_reads_the_same_observations(name, theirs, msm, tmp_path):
    """Expected are convbin's from the capture itself, where it can read it."""
    path, date = capture(name), capture_date(name)
    args = [path, "--date", date, *["-p", "unistar"] * name.endswith("jps")]
    if theirs:
        expected = read_rinex(convbin(path, theirs, date, tmp_path)).values
    else:
        expected = observations(
            {**e, "obs": [obs for obs in e.get("obs", [])
                          if obs["sv"][0] != "R" or "channel" in obs]}
            for e in epochs(*args))
    # MSM has no id for QZSS's L1S, and MSM4 no room for the GLONASS channel.
    expected = {key: value for key, value in expected.items()
                if (key.sv[0], key.sig) != ("J", "1Z")
                and (msm == 7 or (key.sv[0], key.kind) != ("R", "phase"))}
    assert len(expected) > 50
    compare(expected, through_convbin(export(*args, "--msm", msm).stdout, date,
                                      tmp_path), msm)


def test_an_msm7_stream_keeps_its_phases_slips_and_header(tmp_path):
    name = "rtcm3/polarx5-msm7.rtcm3"
    path, date = capture(name), capture_date(name)
    theirs = read_rinex(convbin(path, "rtcm3", date, tmp_path))
    data = export(path).stdout
    ours = through_convbin(data, date, tmp_path)
    assert set(compare(theirs.values, ours, 7).values()) == {0}
    assert not [key for key, lli in ours.lli.items()
                if lli > theirs.lli.get(key, 1)]
    original = path.read_bytes()
    for number in 1033, 1230:
        assert fields(data, number)[-1] == fields(original, number)[-1]
    assert fields(data, 1006)[-1]["x"] == fields(original, 1006)[-1]["x"]


def test_a_teseo_on_sentences_is_a_base(tmp_path):
    """Its time is no whole millisecond, and the ranges move with the tag."""
    name = "teseo/liv3f-pstmtg-pstmts-2epochs.log"
    done = export(capture(name))
    assert b"left out 7 observations" in done.stderr       # GLONASS, no slot
    found = epochs(capture(name))
    rinex = through_convbin(done.stdout, found[0]["utc"][:10], tmp_path)
    expected = {Key(gps_ms(e), obs["sv"], obs["sig"], "range"):
                obs["range"] + 0.2 * LIGHT_MS
                for e in found for obs in e["obs"] if obs["sv"] != "R00"}
    assert len(expected) == 11
    compare(expected, rinex, 7)


@pytest.mark.parametrize("receiver, protocol", [
    ("st,teseo-vi", "nmea"), ("quectel,l26-t", "nmea"), (PIKSI, "sbp")])
def test_rtklib_solves_the_base_to_its_place(receiver, protocol, tmp_path):
    still, start = ["--speed", 0], "2026-06-25T12:34:56"
    data = export("-", stdin=speak(receiver, protocol, *still, count=30,
                                   start=start)).stdout
    orbits = gnssctl("frames", "-", "--raw", "--type", 1019, stdin=speak(
        "st,teseo-vi", "rtcm3", "--set", "ephemeris_interval=0",
        start=start)).stdout
    rinex = through_convbin(data + orbits, start[:10], tmp_path)
    first = min(key.ms for key in rinex.lli)
    phases = [key for key in rinex.lli
              if key.kind == "phase" and key.ms > first]
    assert len(phases) > 200 and not any(rinex.lli[key] for key in phases)

    lines = subprocess.run(
        ["rnx2rtkp", "-p", "0", "-sys", "G", tmp_path / "convbin.obs",
         tmp_path / "convbin.nav"], capture_output=True, text=True).stdout
    solved = [line.split() for line in lines.splitlines() if line[0] != "%"]
    fix = truth(receiver, *still)[0]["fix"]
    assert len(solved) == 30
    for row in solved:
        assert math.dist(map(float, row[2:4]), (fix["lat"], fix["lon"])) < 1e-4


def sbp_epoch(second, phase, lock=15, metres=2e7):
    """One signal, G05 1C, whose wavelength is 0.19 m."""
    return gnssctl(
        "send", "--raw", "MSG_OBS", f"header.t.tow={1000 * second}",
        "header.t.wn=2400", "header.n_obs=16", f"obs[0].P={int(metres * 50)}",
        f"obs[0].L.i={phase}", "obs[0].cn0=160", f"obs[0].lock={lock}",
        "obs[0].flags=7", "obs[0].sid.sat=5", "header.t.ns_residual=0",
        *(f"obs[0].{name}=0" for name in ("L.f", "D.i", "D.f", "sid.code"))
    ).stdout


def test_phases_are_brought_near_their_ranges(tmp_path):
    """The phase starts far off, leaves MSM's reach, and then loses lock."""
    steps = [(1000, 15), (1001, 15), (1002, 15), (9000, 15), (9001, 15),
             (9002, 15), (9003, 3), (9004, 6), (9005, 7), (9006, 7)]
    stream = b"".join(sbp_epoch(i, *step) for i, step in enumerate(steps, 9))
    data = export("-", stdin=stream).stdout
    rinex = through_convbin(data, "2026-01-04", tmp_path)
    compare(observations(epochs("-", stdin=stream)), rinex, 7)
    assert [obs["lock"] for e in epochs("-", stdin=data) for obs in e["obs"]
            ] == pytest.approx([0, 1, 2, 0, 1, 2, 0, 1, 2, 3], abs=0.07)


def test_a_coarse_lock_time_goes_on_growing():
    stream = b"".join(sbp_epoch(100 + i, 105100700, 9) for i in range(4))
    data = export("-", stdin=stream).stdout
    assert [obs["lock"] for e in epochs("-", stdin=data) for obs in e["obs"]
            ] == pytest.approx([8.192, 9.192, 10.192, 11.192], abs=0.26)


@pytest.mark.parametrize("position", [
    "0,90,100", "0,6378237,0", " 0 , 90 , 100 "])
def test_the_station_as_the_user_gives_it(position, tmp_path):
    done = export(record(tmp_path / "in", PIKSI, "sbp", count=25),
                  "--position", position, "--station-id", 77,
                  "--antenna", "TRM59800.00     NONE", "--receiver", "PIKSI")
    assert b"position" not in done.stderr
    header = dict(through_convbin(done.stdout, START[:10], tmp_path).header)
    assert header["APPROX POSITION XYZ"].split() == [
        "0.0000", "6378237.0000", "0.0000"]
    assert header["ANT # / TYPE"][20:40] == "TRM59800.00     NONE"
    assert header["REC # / TYPE / VERS"].split() == ["PIKSI"]
    assert {e["station_id"] for e in epochs("-", stdin=done.stdout)} == {77}
    assert [len(fields(done.stdout, n)) for n in (1005, 1033, 1230)] == [3] * 3


def test_a_rover_does_not_take_its_bases_position():
    relayed, own = (
        gnssctl("send", "--raw", "--sender", sender, "MSG_BASE_POS_ECEF",
                "x=6378137", "y=0", "z=0").stdout for sender in (0, 1))
    stream = speak(PIKSI, "sbp", count=25)
    done = export("-", stdin=relayed + stream)
    assert done.stdout == export("-", stdin=stream).stdout
    assert b"the first fix serves" in done.stderr
    assert len({f["x"] for f in fields(done.stdout, 1005)}) == 1
    assert {f["x"] for f in fields(export("-", stdin=own + stream).stdout,
                                   1005)} == {63781370000}


def test_a_piksis_glonass_biases():
    biases = gnssctl("send", "--raw", "MSG_GLO_BIASES", "mask=255",
                     "l1ca_bias=50", "l1p_bias=-100", "l2ca_bias=150",
                     "l2p_bias=1").stdout
    data = export("-", stdin=biases + speak(PIKSI, "sbp")).stdout
    raw = gnssctl("frames", "-", "--type", 1230, "--raw", stdin=data).stdout
    assert raw[6:-3] == struct.pack(">B4h", 0x0f, 50, -100, 150, 1)


def test_one_station_at_a_time():
    done = export(case("two-stations.rtcm3"))
    assert b"sent alongside" in done.stderr
    assert len({e["station_id"] for e in epochs("-", stdin=done.stdout)}) == 1

    def stations(data):
        return {e["station_id"]: e["station"] for e in epochs("-", stdin=data)
                if "station" in e}

    change = case("station-change.rtcm3")
    assert len(stations(change.read_bytes())) == 2
    assert stations(export(change).stdout) == stations(change.read_bytes())


def test_no_observations_is_an_error():
    done = export("-", stdin=speak("gnss-epoch,generic", "nmea"), check=False)
    assert done.returncode == 1 and b"no observations" in done.stderr
