# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""SBP captures against libsbp's decode, and against physics."""
import math
import statistics
from collections import defaultdict
from datetime import datetime

import pytest
from pytest import approx

import peers
import physics
from support import capture, captures, epochs, gnssctl, json_lines

LOGS = captures("sbp/piksi-*.sbp")
SIGNALS = {0: "G1C", 1: "G2S", 2: "S1C", 3: "R1C", 4: "R2C", 12: "C2I",
           13: "C7I", 14: "E1B", 20: "E7I"}
QUALITIES = {1: "single", 2: "dgnss", 3: "rtk-float", 4: "rtk-fixed",
             5: "dead-reckoning", 6: "dgnss"}

# For each message: our group, and our name and scale for libsbp's fields.
LLH = {"lat": ("lat", 1), "lon": ("lon", 1), "height": ("alt_hae", 1),
       "h_accuracy": ("sigma_horizontal", 1e-3),
       "v_accuracy": ("sigma_up", 1e-3), "n_sats": ("sats_used", 1)}
XYZ = {"x": ("x", 1), "y": ("y", 1), "z": ("z", 1),
       "accuracy": ("sigma_position", 1e-3), "n_sats": ("sats_used", 1)}
VEL_NED = {"n": ("vel_north", 1e-3), "e": ("vel_east", 1e-3),
           "d": ("vel_up", -1e-3), "h_accuracy": ("sigma_speed", 1e-3),
           "v_accuracy": ("sigma_vel_up", 1e-3)}
VEL_XYZ = {"x": ("vel_x", 1e-3), "y": ("vel_y", 1e-3), "z": ("vel_z", 1e-3),
           "accuracy": ("sigma_velocity", 1e-3)}
FIELDS = {
    0x208: ("fix", {f"{x}dop": (f"{x}dop", 0.01) for x in "gpthv"}),
    0x209: ("fix", XYZ), 0x229: ("gnss_fix", XYZ),
    0x20a: ("fix", LLH), 0x22a: ("gnss_fix", LLH),
    0x20d: ("fix", VEL_XYZ), 0x22d: ("gnss_fix", VEL_XYZ),
    0x20e: ("fix", VEL_NED), 0x22e: ("gnss_fix", VEL_NED),
    0x20b: ("baseline", {x: (x, 1e-3) for x in "xyz"}),
    0x20c: ("baseline", {"n": ("north", 1e-3), "e": ("east", 1e-3),
                         "d": ("up", -1e-3), "n_sats": ("sats_used", 1)}),
}


@pytest.fixture(scope="module")
def decoded():
    """Our epochs by time of week, and libsbp's messages by type."""
    messages = defaultdict(list)
    for message in peers.read_json_lines("sbp/piksi-2020-multi-eph.jsonl"):
        messages[message["msg_type"]].append(message)
    ours = epochs(capture("sbp/piksi-2020-multi-eph.sbp"))
    return {round(e["gps_tow"] * 1000): e for e in ours}, messages


def check_solution(kind, fields, epoch):
    group, names = FIELDS[kind]
    for theirs, (ours, scale) in names.items():
        assert epoch[group][ours] == approx(fields[theirs] * scale, rel=0,
                                            abs=2e-9), (hex(kind), ours)
    if names in (LLH, XYZ) or group == "baseline":
        assert epoch[group]["quality"] == QUALITIES[fields["flags"] & 7]


def name_of(sid):
    system, sig = SIGNALS[sid["code"]][0], SIGNALS[sid["code"]][1:]
    return f"{system}{sid['sat'] - 100 * (system == 'S'):02}", sig


def check_observations(theirs, ours):
    found = {(obs["sv"], obs["sig"]): obs for obs in ours}
    assert len(found) == len(theirs)
    for obs in theirs:
        values = {"range": obs["P"] * 0.02,
                  "phase": obs["L"]["i"] + obs["L"]["f"] / 256,
                  "doppler": obs["D"]["i"] + obs["D"]["f"] / 256,
                  "cn0": obs["cn0"] / 4}
        valid = {"range": obs["flags"] & 1, "phase": obs["flags"] & 2,
                 "doppler": obs["flags"] & 8, "cn0": obs["cn0"]}
        got = found[name_of(obs["sid"])]
        for kind, value in values.items():
            assert got.get(kind) == (approx(value, rel=0, abs=1e-7)
                                     if valid[kind] else None)
        assert ("half_cycle" in got) == (obs["flags"] & 6 == 2)


def test_times_equal_libsbp(decoded):
    ours, messages = decoded
    assert list(ours) == [m["tow"] for m in messages[0x102]]
    for m in messages[0x102]:
        assert ours[m["tow"]]["gps_week"] == m["wn"]
    for m in messages[0x103]:
        stated = datetime(m["year"], m["month"], m["day"], m["hours"],
                          m["minutes"], m["seconds"], m["ns"] // 1000)
        utc = datetime.fromisoformat(ours[m["tow"]]["utc"][:23])
        assert abs((utc - stated).total_seconds()) < 2e-6
        assert ours[m["tow"]]["health"]["leap_confirmed"]


def test_solutions_equal_libsbp(decoded):
    ours, messages = decoded
    for kind in 0x208, 0x20a, 0x20e:
        assert len(messages[kind]) == len(ours)
        for m in messages[kind]:
            check_solution(kind, m, ours[m["tow"]])
    assert not any("baseline" in epoch for epoch in ours.values())
    station = next(e["station"] for e in ours.values() if "station" in e)
    assert station == approx({x: messages[0x48][0][x] for x in "xyz"},
                             rel=0, abs=1e-8)


def test_observations_equal_libsbp(decoded):
    ours, messages = decoded
    theirs = defaultdict(list)
    for m in messages[0x4a]:
        theirs[m["header"]["t"]["tow"]] += m["obs"]
    assert len(theirs) == 47
    for tow, epoch in ours.items():
        check_observations(theirs[tow], epoch.get("obs", []))


def test_sky_equals_libsbp(decoded):
    ours, messages = decoded
    views = [{s["sv"]: (s["az"], s["el"]) for s in e["sats"] if "az" in s}
             for e in ours.values() if "sats" in e]
    assert [view for view in views if view] == [
        {name_of(s["sid"])[0]: (2 * s["az"], s["el"]) for s in m["azel"]}
        for m in messages[0x97]]

    levels = [sorted(level["cn0"] for s in e["sats"]
                     for level in s.get("signals", []))
              for e in ours.values() if "sats" in e]
    theirs = [sorted(s["cn0"] / 4 for s in m["states"]
                     if s["cn0"] and s["mesid"]["sat"])
              for m in messages[0x61]]
    levels = [level for level in levels if level]
    assert levels == theirs[:len(levels)] and len(levels) >= len(theirs) - 1


def test_vectors():
    """Those that are possible: libsbp also has some filled at random."""
    seen = set()
    for vector in peers.read_json_lines("sbp/libsbp-vectors.jsonl"):
        kind, fields = vector["msg_type"], vector["fields"]
        if kind not in FIELDS or fields["flags"] & 7 not in QUALITIES:
            continue
        if abs(fields.get("lat", 0)) > 90 or not vector["sender"]:
            continue
        epoch, = epochs("-", stdin=bytes.fromhex(vector["frame_hex"]))
        check_solution(kind, fields, epoch)
        seen.add(kind)
    assert seen >= {0x209, 0x20a, 0x229, 0x22a, 0x22d, 0x22e}


@pytest.mark.parametrize("name", LOGS)
def test_log_agrees_with_itself(name):
    ours = epochs(capture(name))
    summary, = json_lines("epochs", "--summary", capture(name))
    times = [e["gps_tow"] for e in ours if "gps_tow" in e]
    assert len({round(b - a, 3) for a, b in zip(times, times[1:])}) == 1
    assert summary["malformed"] == 0
    physics.assert_one_record_an_instant(ours)

    # Typical range rates are 400 m/s; the clock steers by under 1 m/s.
    for kind in "phase", "range":
        errors = [abs(e) for _, e in physics.doppler_errors(ours, kind)]
        assert len(errors) > 100 and statistics.median(errors) < 1
    for epoch in ours:
        for fix in epoch["fix"], epoch.get("gnss_fix", {}):
            if "x" in fix:
                xyz = fix["x"], fix["y"], fix["z"]
                assert math.dist(physics.ecef(fix), xyz) < 1e-4
            if "sigma_north" in fix:
                assert fix["sigma_north"] < 1.5 * fix["sigma_horizontal"]


@pytest.mark.parametrize("name", LOGS[1:])
def test_glonass_channels_fit_the_phases(name):
    """Neighbouring channels differ by 7 km in a phase taken as a range."""
    last = [e for e in epochs(capture(name)) if "obs" in e][-1]
    glonass = [obs for obs in last["obs"] if obs["sv"][0] == "R"]
    assert len(glonass) >= 9
    for obs in glonass:
        assert "channel" in obs
        assert abs(obs["phase"] * physics.wavelength(obs) - obs["range"]) < 500


def test_cold_start_beside_a_base_station():
    ours = epochs(capture("sbp/piksi-2017-fw1.1-deprecated.sbp"))
    early = [epoch for epoch in ours if "gps_tow" not in epoch]
    assert len(early) > 300
    assert any("station" in epoch for epoch in early)
    for epoch in early:
        assert epoch["fix"]["mode"] == "none" and "obs" not in epoch
        assert epoch["health"]["time_source"] == "none"

    # The deprecated tracking message counts satellites from zero.
    tracked = {s["sv"] for e in ours[-20:] for s in e.get("sats", [])}
    observed = {o["sv"] for e in ours[-20:] for o in e.get("obs", [])}
    assert observed and observed <= tracked
    assert not ours[-1]["health"]["leap_confirmed"]


def test_ephemerides_alone_are_no_epoch():
    done = gnssctl("epochs", "--json", capture("sbp/igs-eph-137-142.sbp"),
                   check=False)
    assert not done.stdout and b"1370 frames" in done.stderr
