# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Teseo's own messages in captures, against convbin and against physics."""
import math

import pytest
from pytest import approx

import peers
import physics
from framing import sentence
from support import capture, capture_date, captures, epochs, gnssctl

RTCM3 = "teseo/st-999-4075-msm7.rtcm3"
TWO_EPOCHS = "teseo/liv3f-pstmtg-pstmts-2epochs.log"


def sound_sentences(name, address):
    """The fields of those sentences that pass their checksum."""
    for text in capture(name).read_text().split("$"):
        body = text.partition("*")[0]
        if (body.startswith(address)
                and sentence(body).decode() == f"${text.strip()}\r\n"):
            yield body.split(",")[1:]


@pytest.mark.parametrize("name", captures("teseo/liv3f-*.log"))
def test_observables_join_their_fix(name):
    ours = epochs(capture(name))
    physics.assert_one_record_an_instant(ours)
    assert [(e["gps_week"], e["gps_tow"]) for e in ours] == [
        (int(f[0]), float(f[1])) for f in sound_sentences(name, "PSTMTG")]
    assert all("utc" in e and "mode" in e["fix"] for e in ours)

    observations = [obs for e in ours for obs in e.get("obs", [])]
    assert len(observations) == len(list(sound_sentences(name, "PSTMTS")))
    assert all(o["system_bias"] and "phase" not in o for o in observations)


@pytest.mark.parametrize("name", captures("teseo/liv3f-*-pstmts-*.log"))
def test_version_0_fits_the_satellites(name):
    """Each sentence also has the satellite's position, velocity and clock."""
    ours = epochs(capture(name))
    sentences = sound_sentences(name, "PSTMTS")
    for epoch in ours:
        place = physics.ecef(epoch["fix"])
        offsets, drifts = {"G": [], "R": []}, []
        for obs in epoch["obs"]:
            values = [float(field) for field in next(sentences)[8:15]]
            position, velocity, clock = values[:3], values[3:6], values[6]
            distance = math.dist(position, place)
            rate = sum(v * (s - p) for v, s, p in
                       zip(velocity, position, place)) / distance
            offsets[obs["sv"][0]].append(obs["range"] + clock - distance)
            drifts.append(obs["doppler"] * physics.wavelength(obs) + rate)

        # What is left is the receiver's clock, and the atmosphere.
        assert max(drifts) - min(drifts) < 0.5 and abs(drifts[0]) < 150
        for offset in filter(None, offsets.values()):
            assert max(offset) - min(offset) < 60


def test_ranges_run_on_across_a_wrap():
    first, second = (e["obs"][0] for e in epochs(capture(TWO_EPOCHS)))
    assert first["sv"] == second["sv"] == "G19"

    # In version 0 they move with the frequency as it stands, 47818 Hz.
    assert second["range"] - first["range"] == approx(
        47818.7 * physics.wavelength(first), abs=1)


def test_manual_examples():
    epoch, = epochs(capture("teseo/um2791-manual-examples.log"))
    assert epoch["utc"] == "2012-06-19T16:13:44.000Z"
    assert epoch["leap_seconds"] == 15 and epoch["health"]["leap_confirmed"]


def test_manual_examples_of_version_0():
    lines = capture("teseo/um2791-manual-pstmts-nochecksum.txt").read_text()
    bodies = ["PSTMTG,1551,216000.0000,11,0,9,-27000.0000,000a"]
    bodies += [line[1:] for line in lines.split()]
    epoch, = epochs("-", stdin=b"".join(map(sentence, bodies)))
    for obs, body in zip(epoch["obs"], bodies[1:], strict=True):
        _, _, prn, metres, _, locked, cn0, *_ = body.split(",")
        assert (obs["sv"], obs["cn0"]) == (f"G{prn}", int(cn0))
        assert "phase" not in obs
        assert obs.get("range") == (float(metres) if locked == "1" else None)


def test_antenna_states():
    ours = epochs(capture("teseo/liv4f.log"))
    states = [e["health"]["antenna"] for e in ours if "health" in e]
    assert states[:11] == ["ok"] * 11


def test_rtcm3_epoch(tmp_path):
    epoch, = epochs(capture(RTCM3))
    assert (epoch["gps_week"], epoch["gps_tow"]) == (2151, 412185.8)
    assert epoch["leap_seconds"] == 18
    assert epoch["health"] == {
        "time_source": "satellites", "pulse_valid": False, "alarms": 0,
        "jamming": False, "spoofing": False, "fault": False,
        "leap_confirmed": True}

    rinex = peers.convbin(capture(RTCM3), "rtcm3", capture_date(RTCM3),
                          tmp_path)
    expected = peers.read_rinex(rinex).values
    assert len(expected) > 80
    assert peers.differences(expected, peers.observations([epoch])) == []


def test_signal_quality_agrees_with_msm():
    epoch, = epochs(capture(RTCM3))
    levels = {(sat["sv"], level["sig"]): level["cn0"]
              for sat in epoch["sats"] for level in sat["signals"]}
    galileo = [obs for obs in epoch["obs"] if obs["sv"][0] == "E"]
    assert len(galileo) == 13
    for obs in galileo:
        assert levels[obs["sv"], obs["sig"]] == approx(obs["cn0"], abs=1)
    assert [(o["sv"], o["sig"]) for o in epoch["obs"]
            if o.get("range_suspect")] == [("E20", "1X")]


def test_another_makers_4050_yields_nothing():
    done = gnssctl("epochs", "--json", capture("rtcm3/not-st-4050.rtcm3"),
                   check=False)
    assert not done.stdout and b"20 frames" in done.stderr
