# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What gnssctl assist would send. The device tests cover the sending."""
import json
from datetime import datetime

import pytest

from navdata import orbits, records
from support import capture, gnssctl

MIXED = "nav/2020-177-esbc-v305.rnx"
STREAM = "rtcm3/eph-only-2018.rtcm3"
YUMA = "nav/yuma-gps-week1890.alm"
NOON = "--time", "2020-06-25T12:04:42"


def dry_run(*args, protocol="nmea", **options):
    return gnssctl("assist", "--dry-run", "--protocol", protocol, *args,
                   **options)


def almanacs(week):
    """A real almanac, moved to another week."""
    return capture(YUMA).read_text().replace(" 866", f"{week % 1024:4}")


def test_time_then_ephemerides_then_almanacs():
    lines = dry_run("-", capture(MIXED), *NOON,
                    stdin=almanacs(2111).encode()).stdout.splitlines()
    # GPS time, 18 s ahead of the UTC given.
    assert lines[0].startswith(b"$PSTMINITTIME,25,06,2020,12,05,00*")
    names = [line.split(b",")[0] for line in lines[1:]]
    count = names.count(b"$PSTMEPHEM")
    assert count > 50
    assert names == [b"$PSTMEPHEM"] * count + [b"$PSTMALMANAC"] * 31


@pytest.mark.parametrize("protocol, systems", [("nmea", "GREC"),
                                               ("rtcm3", "GRECJ")])
def test_each_healthy_satellite_gets_its_current_ephemeris(protocol, systems):
    done = dry_run(capture(MIXED), *NOON, protocol=protocol)
    data = (done.stdout if protocol == "nmea"
            else bytes.fromhex(done.stdout.decode()))
    sent = [r for r in records("-", stdin=data) if r["kind"] == "ephemeris"]
    current = orbits(datetime(2020, 6, 25, 12, 5), capture(MIXED))
    expected = {sv for sv, state in current.items()
                if state["healthy"] and sv[0] in systems}

    assert sorted(r["sv"] for r in sent) == sorted(expected)
    assert all(389100 - r["toe"] == current[r["sv"]]["age"]
               for r in sent if r["sv"][0] != "E")
    assert b"stale" in done.stderr and b"unhealthy" in done.stderr


def test_the_documents_position_example(tmp_path):
    (tmp_path / "yuma").write_text(almanacs(1989))
    done = dry_run(tmp_path / "yuma", "--time", "2018-02-23T09:43:54",
                   "--position", f"{48 + 11.365 / 60},{11 + 4.123 / 60},530")
    assert done.stdout.startswith(
        b"$PSTMINITGPS,4811.365,N,01104.123,E,0530,23,02,2018,09,44,12*")


def test_minutes_carry_and_signs_become_letters():
    done = dry_run(capture(MIXED), *NOON, "--position=-33.9999999,-70.5,-12")
    assert done.stdout.startswith(b"$PSTMINITGPS,3400.000,S,07030.000,W,-012,")


def fields(frame, *widths):
    bits = "".join(f"{byte:08b}" for byte in bytes.fromhex(frame)[3:])
    starts = [sum(widths[:i]) for i in range(len(widths))]
    return [int(bits[at:at + n], 2) for at, n in zip(starts, widths)]


def test_rtcm3_time_and_position():
    time, place = dry_run(capture(MIXED), *NOON, "--position=48.5,-11.25,530",
                          protocol="rtcm3").stdout.decode().split()[:2]
    assert fields(time, 12, 8, 10, 5, 4, 12, 5, 6, 6) == [
        4050, 12, 1, 25, 6, 2020, 12, 5, 0]
    assert fields(place, 12, 8, 10, 32, 32, 21) == [
        4050, 41, 2, 174600000, 2 ** 32 - 40500000, 5300]


@pytest.mark.parametrize("name, time, cause", [
    (MIXED, "2020-06-28T00:00", b"the data is stale"),
    (MIXED, "2020-06-20T00:00", b"check the system clock"),
    (YUMA, "2018-06-01T00:00", b"good for 90 days"),
    (STREAM, "2018-08-04T16:00", b"hours old"),
    (MIXED, "1980-01-06T00:00", b"too early"),
])
def test_refusals_say_why_and_send_nothing(name, time, cause):
    done = dry_run(capture(name), "--time", time, check=False)
    assert done.returncode == 1 and not done.stdout and cause in done.stderr


def test_a_restore_makes_do_with_almanacs(tmp_path):
    saved = tmp_path / "saved"
    gnssctl("ephem", capture(MIXED), "-", "--to", "pstm", "-o", saved,
            stdin=almanacs(2111).encode())
    later = "--time", "2020-07-05T00:00"
    assert dry_run(saved, *later, check=False).returncode == 1
    assert dry_run("--restore", saved, *later).stdout.count(b"\n") == 1 + 31


def test_an_older_healthy_ephemeris_does_not_stand_in():
    found = [r for r in records(capture(MIXED), "--sv", "G16,G18")]
    for record in found:
        if record["sv"] == "G16" and abs(record["toe"] - 388800) < 100:
            record["health"] = 63
    text = "\n".join(map(json.dumps, found)).encode()
    done = dry_run("-", *NOON, stdin=text)
    assert [r["sv"] for r in records("-", stdin=done.stdout)] == ["G18"]


def test_self_training_follows_the_note():
    lines = dry_run("--self-trained", "enable").stdout.decode().split()
    assert [line[:-3] for line in lines] == [
        "$PSTMCFGAGPS,1", "$PSTMSAVEPAR", "$PSTMSRR", "$PSTMSTAGPSONOFF,1"]


@pytest.mark.parametrize("args", [[], ["--save", "a", "--ttff", "cold"],
                                  ["--save", "a", "b"], ["--ttff", "hot"]])
def test_usage_errors(args):
    assert gnssctl("assist", *args, check=False).returncode == 2
