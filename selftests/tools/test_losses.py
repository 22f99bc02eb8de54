# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What a capture loses is said on standard error, and nothing else is."""
import pytest

from base_streams import DATE, legacy, msm4
from cases import case
from framing import rtcm3, sbp, sentence
from support import capture, captures, gnssctl

PLACE = "4712.3456,N,00834.5678,E"


def gga(n, place=PLACE, station=""):
    return sentence(f"GPGGA,1015{n:02},{place},1,08,1,4,M,4,M,,{station}")


def rmc(n):
    return sentence(f"GPRMC,1015{n:02},A,{PLACE},0.5,90.0,120624,,,A")


def flipped(frame, at=-5):
    return frame[:at] + bytes([frame[at] ^ 1]) + frame[at + 1:]


def notices(frames, *command):
    return gnssctl(*command or ["epochs"], "-",
                   stdin=b"".join(frames)).stderr.decode()


@pytest.mark.parametrize("command", [
    ["epochs"], ["epochs", "--summary"], ["frames"], ["rinex", *DATE],
    ["ephem", *DATE], ["orbit", "--gps-time", "2024-06-12T12:00:00"],
    ["assist", "--dry-run", "--protocol", "nmea", "--time",
     "2024-06-12T12:00:00"]], ids=" ".join)
def test_every_command_reports(command):
    frames = [msm4(1, n) if n % 3 else flipped(msm4(1, n)) for n in range(12)]
    frames.append(case("bnc-raw.rtcm3").read_bytes().split(b"\n", 2)[2])
    assert ("lost 4 frames to a wrong checksum (4 of rtcm3 1074): bytes were"
            in notices(frames, *command))


@pytest.mark.parametrize("make, words", [
    (lambda n: gga(n).replace(b"4712", b"4713"),
     ["5 frames to a wrong checksum (5 of GPGGA)", "firmware"]),
    (lambda n: gga(n)[:-5] + b"\r\n",
     ["5 sentences for want of a checksum (5 of GPGGA)"]),
    (lambda n: gga(n)[:30], ["5 broken sentences (5 of GPGGA)"]),
    (lambda n: gga(n, "4712.3456,N,00874.5678,E"),
     ['5 malformed frames (5 of GPGGA, in its longitude "00874.5678")']),
    (lambda n: gga(n, "47.2,N,8.5,E"), ['in its latitude "47.2"']),
    (lambda n: gga(n, station="R42"),
     ['left out 5 odd fields (5 of GPGGA, in its station "R42")']),
    (lambda n: sentence("GPGSA,A,3,04"), ["GPGSA, in its count of fields"]),
    (lambda n: sentence("PSTMANTENNASTATUS,x"), ['in its field 1 "x"']),
    (lambda n: msm4(1, n, tow=700000), ["5 of rtcm3 1074, in its epoch time"]),
    (lambda n: rtcm3((12, 1005), (12, 1)), ["rtcm3 1005, in its length"]),
    (lambda n: sbp(0x20a, b"short"), ["5 malformed frames (5 of sbp 522"]),
    (lambda n: flipped(sbp(0x102, bytes(11))), ["(5 of sbp 258)"]),
    (lambda n: rtcm3((16, 0xffa0), (24, 0x0a4142)).replace(b"\n", b"\r\n"),
     ["5 of rtcm3 4090", "copied as text"]),
])
def test_the_message_the_field_and_the_cause_are_named(make, words):
    text = notices(rmc(n) + make(n) + rmc(n + 30) for n in range(5))
    assert text.count("\n") == 1 and all(word in text for word in words)


def test_the_worst_come_first_and_the_rest_are_summed():
    frames = [flipped(sentence(f"PX{n:03},1234"), -7) for n in range(100)]
    text = notices([rmc(0), flipped(gga(0), -9) * 3, *frames])
    assert "lost 103 frames" in text and "(3 of GPGGA; 1 of" in text
    assert "; 97 others)" in text


def test_a_stray_frame_and_cut_ends_pass_in_silence():
    frames = [legacy(1, n, [0, 0]) for n in range(5)]
    assert not notices([frames[0][9:], frames[1], flipped(frames[2]),
                        frames[3], frames[4][:-9]])


def test_what_lies_beyond_the_count_is_no_loss():
    frames = [rmc(0), rmc(1), flipped(rmc(2)), flipped(rmc(3))]
    assert notices(frames) and not notices(frames, "epochs", "--count", 1)


def test_ubx_frames_are_named_by_their_type():
    poll = bytes.fromhex("b5620a0400000e34")
    assert "2 of ubx 2564" in notices([poll, flipped(poll, -1)] * 2, "frames")


DAMAGED = {"nmea/gp-320fw-2019-04-07-coldboot.log",
           "nmea/mtk-3301.log"}     # its $POLYN has no checksum


@pytest.mark.parametrize("name", captures("nmea/*.log", "rtcm3/*.rtcm3",
                                          "sbp/*.sbp", "ubx/*.ubx"))
def test_false_starts_in_real_captures_are_no_losses(name):
    errors = gnssctl("frames", "--raw", capture(name)).stderr
    assert bool(errors) == (name in DAMAGED), errors
