# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What ST's code, its documents and owners' reports show of a Teseo."""
import pytest
from pytest import approx

from cases import case
from framing import rtcm3, sentence, split_rtcm3
from simulator import speak, truth
from support import capture, epochs, json_lines

TOW = 228200000
GPS_L1, GPS_L5, GALILEO_E1, GALILEO_E5A = 1 << 0, 1 << 11, 1 << 3, 1 << 12


def teseo(subtype, *fields, number=4050):
    return rtcm3((12, number), (8, subtype), *fields)


def rss(tow=TOW, excluded=0, monitors=0, number=4050):
    """In protocol version 1."""
    return teseo(1, (30, tow), (16, 2300), (8, 18), (8, 1), (24, -1), (32, 0),
                 (4, 9), (32, excluded), (32, monitors), (32, 141), (32, 0),
                 number=number)


def decode(*frames):
    return epochs("-", stdin=b"".join(frames))


def suspects(epoch):
    assert all(o.get("range_suspect") == o.get("phase_suspect")
               for o in epoch["obs"])
    return {(o["sv"][0], o["sig"][0])
            for o in epoch["obs"] if o.get("range_suspect")}


def test_invalid_marks_are_no_values():
    first, second = epochs(case("epvt-invalid-markers.rtcm3"))
    place = {"quality": "single", "lat": 48.19, "lon": -11.6}
    assert first["fix"] == {"mode": "3d", "alt_msl": 530, **place}
    assert second["fix"] == {"mode": "2d", **place}


def test_an_invalid_mark_costs_only_its_value():
    epoch, = decode(rss(), teseo(
        30, (30, TOW), (20, 0xffff), (20, 150), (20, 0xfffff), (16, -1),
        (20, 0xfffe), (20, 0x10000), (20, 0xffff), (20, 30), (20, 0xffff),
        (20, 40)))
    epoch["fix"].pop("sigma_angle")
    assert epoch["fix"] == {"sigma_major": 1.5, "sigma_north": 655.34,
                            "sigma_east": 655.36, "sigma_vel_up": 0.04}


def test_osnma_alert_is_an_alarm():
    assert [e["health"]["spoofing"]
            for e in epochs(case("osnma-alert.rtcm3"))] == [True, True]


def mac_event(result):
    return teseo(36, (6, 7), (8, result), (329, 0))


@pytest.mark.parametrize("event, monitors, alarm", [
    (b"", 1 << 6, True),
    (teseo(36, (6, 10), (32, 1), (4, 12), (1, 1)), 0, True),
    (mac_event(1), 0, True),
    (mac_event(-17), 0, True),
    (mac_event(0), 0, False),
    (mac_event(-1), 0, False),
    (mac_event(-3), 0, False)])
def test_each_ground_for_an_osnma_alarm(event, monitors, alarm):
    ours = decode(rss(monitors=monitors), event, rss(TOW + 1000))
    assert [e["health"]["spoofing"] for e in ours] == [alarm, False]


def test_a_simulated_osnma_alert():
    ours = decode(speak("st,teseo-vi", "rtcm3", "--set", "osnma_alert=1"))
    assert [e["health"]["spoofing"] for e in ours[-3:]] == [True] * 3


def test_excluded_signals_are_flagged():
    ours = epochs(case("rss-constellation-excluded.rtcm3"))
    assert [suspects(e) for e in ours] == [{("G", "1")}] * 2


@pytest.mark.parametrize("mask, flagged", [
    (0, set()),
    (GPS_L1 | GALILEO_E1, {("G", "1"), ("E", "1")}),
    (GPS_L5 | GALILEO_E5A, {("G", "5"), ("E", "5")}),
    (1 << 1 | 1 << 7, {("R", "1"), ("C", "2")}),
    (1 << 17 | 1 << 20, set())])
def test_only_the_excluded_signals(mask, flagged):
    ours = decode(speak("st,teseo-vi", "rtcm3", "--set",
                        f"excluded_signals={mask}", count=3))
    assert [suspects(e) for e in ours] == [flagged] * 3


def test_a_verdict_counts_before_its_observations_and_only_for_them():
    frames = list(split_rtcm3(
        case("rss-constellation-excluded.rtcm3").read_bytes()))
    ifbdata = teseo(27, (30, TOW), (8, 0), (32, GPS_L1), (16, 1), (276, 0))
    ours = decode(rss(), ifbdata, frames[0], rss(TOW + 1000), frames[3])
    assert [suspects(e) for e in ours] == [{("G", "1")}, set()]


def test_version_1_of_the_observables():
    ours = epochs(case("pstmtg-version1.nmea"))
    assert [e["gps_tow"] for e in ours] == [228200, 228201, 228202]
    for index, epoch in enumerate(ours):
        obs, = epoch["obs"]
        assert (obs["sv"], obs["sig"], obs["cn0"]) == ("G05", "1C", 44)
        assert obs["range"] == 23014252 + 678 * index
        assert obs["phase"] == approx(120940740.465 + 3563 * index, abs=1e-3)
        # Less the nominal offset of a 26 MHz front end.
        assert obs["doppler"] == approx(-50964.86 + 47122.396, abs=1e-3)
        assert "leap_seconds" not in epoch and "sats" not in epoch


def test_version_1_with_a_short_tail_and_every_system():
    old = decode(speak("quectel,l26-p", "nmea", "--set", "old_firmware=1"))
    for epoch, true in zip(old, truth("quectel,l26-p"), strict=True):
        expected = {o["sv"]: o for o in true["obs"]}
        named = [o for o in epoch["obs"] if o["sv"] in expected]
        assert {o["sv"][0] for o in named} >= set("GEC")
        for obs in named:
            for key in "range", "phase", "doppler":
                assert obs[key] == approx(expected[obs["sv"]][key], abs=0.01)


def named_fields(*args, **how):
    frames = json_lines("frames", *args, **how)
    assert all("name" in f and not {"extra", "payload"} & f.keys()
               for f in frames)
    return [f["fields"] for f in frames]


def test_version_1_has_its_fields_named():
    tg, ts, *_ = named_fields(case("pstmtg-version1.nmea"))
    assert (tg["tow_delta"], tg["constellation_mask"]) == (-12.345, 3)
    assert ts["carrier_phase"] == -120940740.465


def test_replies_are_named():
    mask, residuals, sat, _, _, iono = named_fields(case("pstm-replies.nmea"))
    assert mask == {"constellation_mask": 143}
    assert residuals == {"values": [1, 5, 0.3]}
    assert (sat["sat_id"], sat["sat_z"]) == (5, 4653136.69)
    assert iono["values"] == [1, 2, 3, 4, 5, 6, 7, 8]


def test_other_forms_of_those_replies():
    bodies = ["PSTMSETCONSTMASKOK", "PSTMRESTOREPARERROR", "PSTMIFBRES,2,-1",
              "PSTMIONOPARAMS,3,1,200,-5,17,0,0,0,0,1"]
    fields = named_fields("-", stdin=b"".join(map(sentence, bodies)))
    assert fields[3]["sat_type"] == 3 and fields[3]["values"][1] == -5


def test_frames_of_a_teseo_v():
    path = capture("teseo/teseo5-frames.rtcm3")
    version, status, *_, page = named_fields(path)
    assert version["version"] == "GNSSLIB_9.3.0.0_RC_ARM"
    assert (page["block"], page["page"]) == (0, 63)
    assert status["cw"]["detected_mask"] == 15
    assert [e["health"]["jamming"]
            for e in epochs(path) if "health" in e] == [False]


@pytest.mark.parametrize("number, notches, jamming", [
    (999, 0, False), (999, 1, True), (4050, 0, True)])
def test_old_firmware_shows_jamming_by_a_notch(number, notches, jamming):
    epoch, = decode(teseo(24, (30, TOW), (8, 1), (4, 15), (8, notches),
                          (32, 0), (8, 0), number=number))
    assert epoch["health"]["jamming"] == jamming


def test_message_999_gives_the_same_epochs():
    old = speak("st,teseo-vi", "rtcm3", "--set", "old_firmware=1")
    frames = json_lines("frames", "-", stdin=old)
    assert 4050 not in {frame["type"] for frame in frames}
    assert decode(old) == decode(speak("st,teseo-vi", "rtcm3"))
