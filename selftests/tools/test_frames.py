# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl frames and send: the Teseo, sentences, UniStar and the options."""
import shlex

import pytest
from framing import rtcm3, sentence
from support import capture, captures, gnssctl, json_lines

TESEO = "teseo/st-999-4075-msm7.rtcm3"


def decode(data):
    frame, = json_lines("frames", "-", stdin=data)
    return frame


def build(line):
    return gnssctl("send", "--raw", *shlex.split(line)).stdout


def test_real_teseo_epoch():
    found = json_lines("frames", capture(TESEO), "--type", "RSS,999.26,4075")
    ndf, rss, gps, *_ = found
    assert ndf["fields"]["frames"][0]["size"] == 256
    assert (rss["type"], rss["subtype"], rss["length"]) == (999, 1, 40)
    assert rss["fields"].items() >= {
        "protocol_version": 1, "week": 2151, "tow": 412185800,
        "leap_seconds": 18, "pps_status": 1, "time_validity": 10}.items()
    assert gps["fields"]["metrics_mask"] == 0x1fcff
    assert len(gps["fields"]["sats"]) == len(gps["fields"]["satellites"]) == 12
    for sat in gps["fields"]["sats"]:
        assert 20 < sat["band1"]["cn0"] < 55 and 0 <= sat["elevation"] <= 90


def test_another_makers_4050_is_bytes():
    for frame in json_lines("frames", capture("rtcm3/not-st-4050.rtcm3")):
        assert not frame["fields"] and not {"name", "subtype"} & frame.keys()
        assert len(frame["payload"]) == 2 * (frame["length"] - 6)


@pytest.mark.parametrize("subtype", [1, 2, 5, 6, 7, 8, 9, 21])
def test_foreign_4050_with_a_teseo_subtype_is_bytes(subtype):
    frame = decode(rtcm3((12, 4050), (8, subtype), (900, 0), (832, 3**500)))
    assert "name" not in frame and "payload" in frame


# Name, subtype, and a late field with its bit position and width in the
# document, so that all before it must have the right size. Then the total.
POSITIONS = [
    ("RSS", 1, "mfreq_constellation_mask", 238, 32, 270),
    ("EPVT", 21, "clock_drift", 419, 32, 451),
    ("EPVT", 21, "velocity_east", 471, 20, 491),
    ("EPVT", 21, "velocity_east", 472, 20, 497),
    ("STAMC", 38, "course", 229, 16, 245),
    ("STGBS", 31, "residual_sigma", 166, 20, 186),
    ("STGST", 30, "sigma_velocity_up", 226, 20, 246),
    ("STGSV", 28, "multiple_message", 102, 1, 103),
    ("STGSA", 29, "multiple_message", 85, 1, 86),
    ("STASA", 37, "multiple_message", 85, 1, 86),
    ("STGRS", 32, "multiple_message", 99, 1, 100),
    ("STGPE", 11, "multiple_message", 98, 1, 99),
    ("OBSQM", 6, "multiple_message", 126, 1, 127),
    ("STDTM", 17, "reference_datum", 92, 8, 100),
    ("IFBDATA", 27, "constellation_alarm_mask", 58, 32, 106),
    ("POSQM", 5, "time_id", 50, 4, 70),
    ("RESP", 19, "response", 30, 16, 46),
    ("ALMANAC", 13, "available", 291, 1, 404),
]


@pytest.mark.parametrize("name, subtype, field, at, width, size", POSITIONS)
def test_teseo_bit_positions(name, subtype, field, at, width, size):
    rest = [(1, 0)] * (size - at - width)
    frame = decode(rtcm3((12, 4050), (8, subtype), (at - 20, 0), (width, 1),
                         *rest))
    assert (frame["name"], frame["fields"][field]) == (name, 1)
    assert "extra" not in frame


@pytest.mark.parametrize("gnss_id, band, field, at, size", [
    (1, 1, "n4", 347, 364), (3, 1, "health", 295, 299),
    (7, 1, "last_received_toa", 293, 300), (10, 1, "available", 291, 300),
    (0, 2, "available", 290, 364)])
@pytest.mark.parametrize("padded", [False, True])
def test_almanac_bit_positions(gnss_id, band, field, at, size, padded):
    rest = (404 if padded else size) - at - 1
    frame = decode(rtcm3((12, 4050), (8, 13), (10, 0), (4, gnss_id), (4, band),
                         (at - 37, 1), (rest, 0)))
    assert frame["fields"][field] == 1 and "extra" not in frame


@pytest.mark.parametrize("event, field, end", [
    (7, "week", 363), (8, "kr_towh", 231), (9, "npkid", 167),
    (10, "authenticated", 63)])
def test_osnma_event_lengths(event, field, end):
    frame = decode(rtcm3((12, 4050), (8, 36), (6, event), (end - 26, 1)))
    assert frame["fields"][field] == 1 and "extra" not in frame


@pytest.mark.parametrize("line, expected", [
    ("999.20 test_id=1 sat_id=16 cn0_threshold=25",
     bytes.fromhex("D3000C3E714010000001000000019056DABC")),
    ("999.20 test_id=2 sat_id=10 cn0_threshold=25",
     bytes.fromhex("D3000C3E714020000000A000000190528A6D")),
    ("suspend", rtcm3((12, 4050), (8, 15))),
    ("SETMTI target_number=1019 interval=-1",
     rtcm3((12, 4050), (8, 23), (12, 1019), (8, 0), (16, 0xffff))),
    ("RCC page=21 line_mask=0x30 words=157,0x10",
     rtcm3((12, 4050), (8, 2), (10, 1), (2, 0), (8, 21), (2, 0), (16, 0x30),
           (32, 157), (32, 16))),
    ("INITPOS response_id=7 latitude=-1 longitude=2 height=-15000",
     rtcm3((12, 4050), (8, 41), (10, 7), (32, -1), (32, 2), (21, -15000))),
    ("IFB dataset_mask=1 bias_mask=9 type_mask=1 biases=-3,4",
     rtcm3((12, 4050), (8, 8), (30, 0), (8, 1), (16, 9), (8, 1), (16, -3),
           (16, 4))),
    ("SENS entries[0].sensor=3 entries[0].cpu_time=5 entries[0].odometer=6 "
     "entries[0].reverse=1",
     rtcm3((12, 4050), (8, 64), (8, 1), (8, 3), (32, 5), (32, 6), (1, 1))),
    ("PSTMINITGPS lat=4811.365 ns=N lon=01164.123 ew=E altitude=530 day=23 "
     "month=2 year=2018 hour=9 minute=44 second=12",
     sentence("PSTMINITGPS,4811.365,N,01164.123,E,0530,23,02,2018,09,44,12")),
    ("PSTMSTAGPSINVALIDATEOK database=1", b"$PSTMSTAGPSINVALIDATEOK,1*00\r\n"),
    ("PSTMPOLSTARTED", b"$PSTMPOLSTARTED*08\r\n"),
    ("'$PSTMPOLSUSPENDED'", b"$PSTMPOLSUSPENDED*02\r\n"),
])
def test_send_builds(line, expected):
    assert build(line) == expected


@pytest.mark.parametrize("line, complaint", [
    ("NOSUCH", "no message is called"),
    ("RESTART", "restart_mask needs a value"),
    ("RESTART restart_mask=1 colour=2", "'colour=2' names no field"),
    ("RESTART restart_mask=1 restart_mask=2", "repeats"),
    ("RESTART restart_mask=0x100000000", "from 0 to 4294967295"),
    ("RESTART restart_mask=-1", "from 0 to 4294967295"),
    ("SETMTI target_number=1 interval=32768", "from -32768 to 32767"),
    ("RCC page=1 line_mask=3 words=1", "needs 2 values, not 1"),
    ("PPS cmd_type=1 on_off=1 pulse_duration=5", "no field that applies"),
    ("MSG_LOG level=1 text=" + "x" * 255, "does not fit in 255 bytes"),
    ("MSG_ACQ_RESULT cn0=1e39 cp=0 cf=0 sid.sat=1 sid.code=0", "cn0 needs"),
    ("PSTMSETPAR id=1 value=1*00", "cannot hold"),
    ("PSTMCOLD mask=all", "needs a whole number"),
    ("'$PSTMSRR*00'", "checksum should be *49"),
    ("GGA", "talker"),
])
def test_send_refuses(line, complaint):
    done = gnssctl("send", "--dry-run", *shlex.split(line), check=False)
    assert (done.returncode, done.stdout) == (2, b"")
    assert complaint in done.stderr.decode()


def test_send_lists_messages_and_fields():
    listed = gnssctl("send", "--list").stdout.decode().splitlines()
    assert {"rtcm3 4050.16 RESTART", "sbp 182 MSG_RESET",
            "nmea PSTMCOLD"} <= set(listed)
    assert gnssctl("send", "--list", "4050.16").stdout == \
        b"RESTART\n  u32 restart_mask;\n"


@pytest.mark.parametrize("name", [
    TESEO, "rtcm3/one-frame-per-type.rtcm3", "rtcm3/ssr-1240-1264.rtcm3",
    "teseo/um2791-manual-examples.log", "sbp/piksi-2017-fw1.1-deprecated.sbp"])
def test_what_frames_shows_send_builds(name):
    lines = gnssctl("frames", capture(name)).stdout.decode().splitlines()
    stream = gnssctl("frames", capture(name), "--raw").stdout
    last_of_type = {line.split()[1]: line for line in lines if "#" not in line}
    assert len(last_of_type) > 4
    for line in last_of_type.values():
        protocol, kind, *words = shlex.split(line)
        frame = gnssctl("send", "--raw", "--protocol", protocol, kind,
                        *(word for word in words if "=" in word)).stdout
        # The line does not show SBP's sender, which the CRC covers.
        assert (frame[5:-2] if protocol == "sbp" else frame) in stream, line


@pytest.mark.parametrize("data, expected", [
    (b"$PSTMTG,2122,228200.99999997,0,30470117,1,-47402.1515,a000,33423,0,0,"
     b"2122,228200.99999997,1,118,0.000,135,18,1370036460,21905,272472106*48",
     {"week": 2122, "config_status": "a000", "leap_sec": 18,
      "mtb_timestamp": 272472106}),
    (b"$PSTMTS,3,5,23014252.000,-50964.86,-120940740.465,414863,25,735349,"
     b"-328,4909,42,0,28*3A",
     {"carrier_phase": -120940740.465, "cn0": 25, "elevation": 28}),
    (b"$PSTMMG,2258,142533.00000008,9,0,48281663,524287,47150,1103327099*08",
     {"sigqm_mask": 48281663, "obsqm_mask2": 1103327099}),
    (sentence("PSTMMS,9,5255,,-356"), {"metrics": [5255, None, -356]}),
    (sentence("PSTMSAT," + ",".join(map(str, range(1, 47)))),
     {"sat_id": 1, "dcb2": 26, "dcb1c": 42, "ssr11": 46}),
    (sentence("PSTMCHMON," + ",".join(map(str, range(1, 16)))),
     {"cpu_time2": 4, "acm": 15}),
    (sentence("PSTMRF,4,1,09,05,00301,-46417,44.5"),
     {"sats": [{"sat_id": 5, "phase_noise": 301, "frequency": -46417,
                "cn0": 44.5}]}),
    (b"$GPGGA,161229.487,3723.2475,N,12158.3416,W,1,07,1.0,9.0,M,,,,0000*18",
     {"time": "161229.487", "sats_used": 7, "altitude": 9.0}),
    (sentence("GPGST,,+.5,-007.,1e-3,00,,,"),
     {"range_rms": 0.5, "sigma_major": -7, "sigma_minor": 0.001,
      "orientation": 0}),
])
def test_sentences(data, expected):
    frame = decode(data)
    assert frame["fields"].items() >= expected.items() and "extra" not in frame


@pytest.mark.parametrize("name", captures("teseo/liv3f-*.log"))
def test_version_0_observables_are_not_misread(name):
    found = json_lines("frames", capture(name), "--type", "PSTMTS,PSTMTG")
    assert found
    for frame in found:
        assert frame["fields"] and "extra" not in frame
        assert not {"carrier_phase", "leap_sec"} & frame["fields"].keys()


def test_unistar_agrees_with_the_epochs():
    source = capture("greis/alpha-2014-raw-eph.jps"), "--protocol", "unistar"
    last = {f["name"]: f["fields"] for f in json_lines("frames", *source)
            if "name" in f}
    epoch = json_lines("epochs", *source)[-1]
    assert last["RD"].items() >= {"year": 2014, "month": 8, "day": 29}.items()
    assert last["PV"]["x"] == pytest.approx(epoch["fix"]["x"], abs=1e-6)
    assert last["GE"]["rootA"] == pytest.approx(5153.6, abs=1)
    assert last["GA"]["rootA"] == pytest.approx(5153.6, abs=1)
    assert sum(km**2 for km in last["NE"]["r"])**0.5 == \
        pytest.approx(25500, abs=100)
    assert last["NA"]["delT"] == pytest.approx(-2656, abs=2)


def test_short_unknown_and_long_messages():
    assert decode(rtcm3((12, 1005), (12, 1)))["payload"] == "3ed001"
    assert decode(b"\xd3\0\0\x47\xea\x4b")["payload"] == ""
    assert decode(sentence("GPGGA,1"))["payload"] == "GPGGA,1"
    assert decode(sentence('PXYZ,"\\'))["payload"] == 'PXYZ,"\\'
    assert decode(sentence("GPHDT,1.5,T,new"))["extra"] == ",new"


def test_text_from_a_receiver_stays_text():
    frame = build(r"MSG_LOG level=1 'text=\x1b[2J\x0a\x27\x22\xff\0'")
    assert decode(frame)["fields"]["text"] == "\x1b[2J\n'\"\xff\0"
    assert gnssctl("frames", "-", stdin=frame).stdout == \
        rb"""sbp 1025 MSG_LOG level=1 text='\x1b[2J\x0a\x27"\xff\0'""" + b"\n"


def test_selection_and_raw_bytes():
    hdt, rmc = sentence("GNHDT,1,T"), sentence("PGRMC,1")
    suspend, reset = build("SUSPEND"), build("MSG_RESET flags=0")
    stream = b"noise" + hdt[:-2] + suspend + rmc + b"\xd3" + reset

    def raw(*options):
        return gnssctl("frames", "-", "--raw", *options, stdin=stream).stdout

    assert raw() == hdt + suspend + rmc + reset
    assert raw("--count", 2) == hdt + suspend
    assert raw("--protocol", "nmea,sbp") == hdt + rmc + reset
    assert raw("--type", "hdt,RMC", "--type", "0xb6") == hdt + reset
    assert raw("--type", "4050") == raw("--type", "4050.15") == suspend
    assert raw("--type", "4050.16") == b""
