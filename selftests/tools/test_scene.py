# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""One simulated scene, in every protocol, against our decoders and peers."""
import json
import math
import subprocess
from typing import NamedTuple

import pytest

import peers
from simulator import START, record, speak, truth
from support import epochs

LIGHT = 299792458
ARCSECOND = 1 / 3600


class Voice(NamedTuple):
    receiver: str
    protocol: str
    fix: dict           # the resolution of each value that it carries
    sky: dict
    obs: dict
    observed: str       # the systems that it gives observations of


SIGMAS = {"sigma_north": .01, "sigma_east": .01, "sigma_up": .01}
NMEA_FIX = {"lat": 1e-5 / 60, "lon": 1e-5 / 60, "alt_msl": .01,
            "alt_hae": .01, "speed": .0052, "track": .01, "sats_used": 0,
            "hdop": .1, "vdop": .1, "pdop": .1, **SIGMAS}
EPVT = {"lat": ARCSECOND / 1000, "lon": ARCSECOND / 1000, "alt_msl": .1,
        "alt_hae": .1, "speed": .01, "track": .1, "vel_up": .01,
        "sats_used": 0, "hdop": .1, "vdop": .1, "pdop": .1,
        "clock_bias": .001, "clock_drift": .01, **SIGMAS}
SBP_FIX = {"lat": 2e-12, "lon": 2e-12, "alt_hae": 0, "vel_north": .001,
           "vel_east": .001, "vel_up": .001, "speed": .0015, "track": .01,
           "sats_used": 0, "hdop": .01, "vdop": .01, "pdop": .01,
           "sigma_up": .001}
UNISTAR_FIX = {"lat": 4e-12, "lon": 4e-12, "alt_hae": 0, "vel_north": 1e-6,
               "vel_east": 1e-6, "vel_up": 1e-6, "speed": 2e-6, "track": 1e-5,
               "clock_bias": 0, "clock_drift": 0}
SKY = {"az": 1, "el": 1, "cn0": 1, "used": 0}
PSTMTS = {"range": .001, "phase": .001, "doppler": .01, "cn0": 1, "lock": 0}
MSM7 = {"range": LIGHT / 1e3 / 2**29, "phase": 1.61e6 / 2**31,
        "doppler": 1e-4 * 1.61e9 / LIGHT, "cn0": 1 / 16}
MSG_OBS = {"range": .02, "phase": 1 / 256, "doppler": 1 / 256, "cn0": .25}

VOICES = {
    "generic": Voice("gnss-epoch,generic", "nmea", NMEA_FIX, SKY, {}, ""),
    "teseo-nmea": Voice("st,teseo-vi", "nmea", NMEA_FIX, SKY, PSTMTS,
                        "GREJCI"),
    "teseo-rtcm3": Voice("st,teseo-vi", "rtcm3",
                         {**EPVT, "vel_north": .01, "vel_east": .01}, SKY,
                         MSM7, "GREJCI"),
    "app2": Voice("st,teseo-app2", "rtcm3", EPVT, SKY, MSM7, "GREJCI"),
    "app2-nmea": Voice("st,teseo-app2", "nmea", NMEA_FIX, SKY, PSTMTS,
                       "GREJCI"),
    "l89": Voice("quectel,l89", "nmea", NMEA_FIX, SKY, {}, ""),
    "l26-dr": Voice("quectel,l26-dr", "nmea", NMEA_FIX, SKY, {}, ""),
    "l26-p": Voice("quectel,l26-p", "nmea", NMEA_FIX, SKY, PSTMTS, "GREJC"),
    "l26-t": Voice("quectel,l26-t", "nmea", NMEA_FIX, SKY, PSTMTS, "GREJC"),
    "piksi": Voice("swift-nav,piksi-multi", "sbp", SBP_FIX,
                   {"az": 2, "el": 1}, MSG_OBS, "GRESJC"),
    "unistar": Voice("unistar,gnss", "unistar", UNISTAR_FIX,
                     {"az": 2, "el": 1, "cn0": 1},
                     {"range": 0, "phase": 0, "doppler": 1e-4, "cn0": 1},
                     "GR"),
    "unistar-nmea": Voice("unistar,gnss", "nmea", NMEA_FIX, SKY, {}, ""),
}

# Each as the start and the further options.
SCENES = {
    "plain": (START, []),
    "south-west": ("2028-02-29T11:59:57", ["--position=-33.45,-70.66,570"]),
    "week-end": ("2027-01-02T23:59:39", ["--rate", 2]),
    "beidou-week-end": ("2027-01-02T23:59:53", []),
    "glonass-midnight": ("2027-01-02T20:59:57", []),
    "new-year": ("2027-12-31T23:59:57", []),
}


def decode(voice, *args, **when):
    sent = speak(voice.receiver, voice.protocol, *args, **when)
    return epochs("-", "--protocol", voice.protocol, stdin=sent)


def assert_close(got, wanted, steps, where):
    """Within half a step, and the microunit to which the truth is printed."""
    for key, step in steps.items():
        assert key in got, (where, key)
        error = got[key] - wanted[key]
        if key in ("track", "az"):
            error = (error + 180) % 360 - 180
        slack = 1e-12 if key in ("lat", "lon") else 2e-6
        assert abs(error) <= step / 2 + slack, (where, key, got, wanted)


def is_listed(voice, sv):
    """NMEA 3.1 has no number for the later satellites."""
    last = {"C": 32, "J": 5} if ",l26" in voice.receiver else {}
    return int(sv[1:]) <= last.get(sv[0], 99)


def check_sky(voice, got, wanted):
    seen = {sat["sv"]: sat for sat in got["sats"]}
    in_view = {sat["sv"]: sat for sat in wanted["sats"]}
    assert len(seen) == len(got["sats"])
    assert seen.keys() <= in_view.keys()
    for sv, sat in in_view.items():
        if is_listed(voice, sv):
            assert_close(seen[sv], sat, voice.sky, sv)


def check_observations(voice, got, wanted):
    """By band: the attribute of a $PSTMTS signal is not documented."""
    def by_band(epoch):
        return {(obs["sv"], obs["sig"][0]): obs
                for obs in epoch.get("obs", [])}

    ours = by_band(got)
    true = {key: obs for key, obs in by_band(wanted).items()
            if key[0][0] in voice.observed}
    assert ours.keys() == true.keys()
    for key, obs in true.items():
        assert_close(ours[key], obs, voice.obs, key)
        if voice.protocol != "nmea":
            assert ours[key]["sig"] == obs["sig"]
        if voice.protocol != "unistar":
            assert ours[key]["lock"] <= obs["lock"] <= 2 * ours[key]["lock"]


@pytest.mark.parametrize("scene", SCENES)
@pytest.mark.parametrize("name", VOICES)
def test_decodes_to_the_truth(name, scene):
    voice, (start, options) = VOICES[name], SCENES[scene]
    options = [*options, "--fix-lag", 0]
    count = 12 if scene == "week-end" else 6
    wanted = truth(voice.receiver, *options, start=start, count=count)
    got = decode(voice, *options, start=start, count=count)

    assert [e["utc"] for e in got] == [e["utc"] for e in wanted]
    for ours, true in zip(got, wanted):
        if voice.obs:
            assert peers.gps_ms(ours) == peers.gps_ms(true)
        assert (ours["fix"]["mode"], ours["fix"]["quality"]) == \
            ("3d", "single")
        steps = dict(voice.fix)
        if true["utc_tod"] % 1:
            # Some messages come only once a second.
            steps = {k: v for k, v in steps.items() if k not in SIGMAS}
        else:
            # Only the first $PSTM sentence tells that 141 is C01, not C41.
            if ours is not got[0] or ",l26" not in voice.receiver:
                check_sky(voice, ours, true)
            check_observations(voice, ours, true)
        assert_close(ours["fix"], true["fix"], steps, true["utc"])


def test_every_receiver_has_the_same_truth():
    """So agreement with the truth is agreement with each other."""
    full = truth("st,teseo-vi")
    for voice in VOICES.values():
        for part, whole in zip(truth(voice.receiver), full, strict=True):
            assert part["obs"] and all(o in whole["obs"] for o in part["obs"])
            for key in "lat", "lon", "alt_hae", "speed", "track":
                assert part["fix"][key] == whole["fix"][key]
    assert {obs["sv"][0] for obs in full[0]["obs"]} == set("GRESJCI")


@pytest.mark.parametrize("rate, lag", [(1, 2), (10, 1), (10, 3), (20, 9)])
def test_late_fixes_land_in_their_own_instants(rate, lag):
    voice, options = VOICES["app2"], ["--rate", rate, "--fix-lag", lag]
    wanted = {e["utc"]: e for e in truth(voice.receiver, *options, count=30)}
    got = decode(voice, *options, count=30)
    prompt = [e for e in got if not e.get("late")]
    late = [e for e in got if e.get("late")]

    assert [e["utc"] for e in prompt] == list(wanted)
    assert [e["utc"] for e in late] == list(wanted)[:-lag]
    for epoch in prompt:
        assert "lat" not in epoch.get("fix", {})
        check_observations(voice, epoch, wanted[epoch["utc"]])
    for epoch in late:
        assert not epoch.get("obs")
        assert_close(epoch["fix"], wanted[epoch["utc"]]["fix"], EPVT, epoch)
        check_sky(voice, epoch, wanted[epoch["utc"]])


@pytest.mark.parametrize("name", ["generic", "teseo-nmea", "piksi"])
@pytest.mark.parametrize("options, seconds", [
    ([], ["57", "58", "59", "60", "00", "01"]),
    (["--leap-delete"], ["57", "58", "00", "01", "02", "03"])])
def test_leap_second(name, options, seconds):
    got = decode(VOICES[name], "--leap-at", "2027-06-30", *options,
                 start="2027-06-30T23:59:57")
    assert [e["utc"][17:19] for e in got] == seconds
    assert [e["utc"][:10] for e in got] == \
        ["2027-06-30" if s > "50" else "2027-07-01" for s in seconds]


@pytest.mark.parametrize("name", VOICES)
def test_no_fix_gives_no_position(name):
    got = decode(VOICES[name], "--no-fix", "--fix-lag", 0)
    assert len(got) == 6
    for epoch in got:
        assert epoch["fix"]["mode"] == "none"
        assert "lat" not in epoch["fix"] and not epoch.get("obs")


@pytest.mark.parametrize("name, told, key, value", [
    *((name, f"antenna={state}", "antenna", state)
      for name in ("teseo-nmea", "teseo-rtcm3", "l89", "piksi")
      for state in ("ok", "open", "short")),
    *((name, f"{key}={int(value)}", key, value)
      for name, key in (("teseo-rtcm3", "jamming"), ("app2", "spoofing"),
                        ("teseo-nmea", "spoofing"))
      for value in (False, True))])
def test_alarms(name, told, key, value):
    got = decode(VOICES[name], "--set", told, "--fix-lag", 0)
    assert [e["health"][key] for e in got] == [value] * 6


@pytest.mark.parametrize("name", ["teseo-nmea", "teseo-rtcm3"])
def test_spoofed_signals_are_marked(name):
    for epoch in decode(VOICES[name], "--set", "spoofing=1"):
        assert {(obs["sv"][0] == "G", obs.get("spoofed", False))
                for obs in epoch["obs"]} == {(True, True), (False, False)}


@pytest.mark.parametrize("name", VOICES)
def test_default_output_leaves_the_line_idle(name):
    """All through a day, nothing has to be left out at 115200 baud."""
    voice = VOICES[name]
    for hour in range(0, 24, 3):
        start = f"2027-03-04T{hour:02}:00:00"
        whole = speak(voice.receiver, voice.protocol, start=start, count=4)
        assert len(whole) / 4 < 0.75 * 11520
        assert whole == speak(voice.receiver, voice.protocol, "--baud", 115200,
                              start=start, count=4)


def test_doppler_phase_and_range_agree():
    before, now, after = truth("st,teseo-vi", "--rate", 20, count=3)
    for a, b, c in zip(before["obs"], now["obs"], after["obs"], strict=True):
        assert (a["phase"] - c["phase"]) / 0.1 == \
            pytest.approx(b["doppler"], abs=0.001)
        assert (c["range"] - a["range"]) / b["range"] * b["phase"] == \
            pytest.approx(c["phase"] - a["phase"], abs=0.003)


@pytest.mark.parametrize("name, fmt", [("teseo-rtcm3", "rtcm3"),
                                       ("unistar", "javad")])
def test_convbin_agrees(name, fmt, tmp_path):
    voice = VOICES[name]
    sent = record(tmp_path / "sent", voice.receiver, voice.protocol)
    theirs = peers.read_rinex(
        peers.convbin(sent, fmt, START[:10], tmp_path)).values
    true = {key: value for key, value
            in peers.observations(truth(voice.receiver)).items()
            if key.sv[0] in voice.observed}
    # Debian's convbin leaves these signals out.
    assert {key.sig for key in true.keys() - theirs} <= {"6C", "5P", "1P"}
    for key, value in theirs.items():
        # It prints three decimals, and has the Doppler shift in a float.
        assert abs(value - true[key]) <= voice.obs[key.kind] / 2 + .0008, key


def test_rtklib_finds_the_receiver(tmp_path):
    """From the observations and the GPS ephemerides alone."""
    # It takes a 10-bit week to be in the past.
    receiver, start = "st,teseo-vi", "2026-06-25T12:34:56"
    sent = record(tmp_path / "sent", receiver, "rtcm3",
                  "--set", "ephemeris_interval=0", start=start)
    observations = peers.convbin(sent, "rtcm3", start[:10], tmp_path)
    (tmp_path / "conf").write_text("pos1-tropopt=saas\npos1-ionoopt=brdc\n")
    solved = subprocess.run(
        ["rnx2rtkp", "-k", tmp_path / "conf", "-p", "0", "-sys", "G",
         observations, tmp_path / "convbin.nav"],
        capture_output=True, text=True, timeout=600).stdout
    rows = [line.split() for line in solved.splitlines() if line[0] != "%"]
    for row, epoch in zip(rows, truth(receiver, start=start), strict=True):
        lat, lon, height = map(float, row[2:5])
        fix = epoch["fix"]
        assert math.hypot(lat - fix["lat"], lon - fix["lon"]) * 111e3 < 1
        assert abs(height - fix["alt_hae"]) < 4


@pytest.mark.parametrize("name", ["generic", "teseo-nmea", "l26-t"])
def test_gpsdecode_agrees(name):
    voice = VOICES[name]
    output = subprocess.run(["gpsdecode"], capture_output=True, timeout=600,
                            input=speak(voice.receiver, "nmea")).stdout
    fixes = {report["time"]: report
             for report in map(json.loads, output.splitlines())
             if report["class"] == "TPV" and "time" in report}
    # It spends the first cycle on learning how a cycle ends.
    for epoch in truth(voice.receiver)[1:]:
        theirs = fixes[epoch["utc"]]
        theirs.update(alt_msl=theirs["altMSL"], alt_hae=theirs["altHAE"])
        steps = {"lat": 2e-7, "lon": 2e-7, "alt_msl": .01, "alt_hae": .01,
                 "speed": .007, "track": .01}
        assert_close(theirs, epoch["fix"], steps, epoch["utc"])
