# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Navigation data in the forms that other programs leave it in."""
import json
import re

import pytest

from cases import case
from navdata import records
from support import capture, gnssctl

DATE = "--date", "2024-06-12"


def names(*args, stdin=None):
    return [r["sv"] for r in records(*args, *DATE, stdin=stdin)]


def two_frames():
    return case("bnc-raw.rtcm3").read_bytes().split(b"\n", 2)[2]


def test_a_bnc_raw_file_is_no_sem_almanac():
    assert names(case("bnc-raw.rtcm3")) == ["G07", "G09"]


@pytest.mark.parametrize("title", [b"12 June, roof\r\n", b"2 eph\n2318 1\n",
                                   b"[\n", b"{ log\n", b"ID: 7\n"])
def test_frames_overrule_a_doubtful_first_line(title):
    assert names("-", stdin=title + two_frames()) == ["G07", "G09"]
    sentences = case("glonass-as-st-encodes.nmea").read_bytes()
    assert len(names("-", stdin=title + sentences)) == 9


def test_the_protocol_overrides_any_guess():
    rinex = case("qzss-v212.24q").read_bytes()
    option = "--protocol", "rtcm3"
    assert names("-", *option, stdin=rinex + two_frames()) == ["G07", "G09"]
    assert names("-", case("qzss-v212.24q"), *option,
                 stdin=two_frames()) == ["G07", "G09", "J02"]


def test_qzss_in_rinex_2_12():
    record, = records(case("qzss-v212.24q"))
    assert [record[key] for key in ("sv", "gps_week", "toe", "sqrt_a")] == [
        "J02", 2318, 302400, 6493]


@pytest.mark.parametrize("kind, system, start, sv", [
    ("J", " ", "J02", "J02"), ("N", "E", "E11", "E11"),
    ("J", " ", " 2", "J02"), ("N", "J", " 2", "J02"), ("N", " ", "94", "J02"),
    ("N", "C", " 8", "C08"), ("N", " ", " 2", "G02")])
def test_other_spellings_of_version_2(kind, system, start, sv):
    first, *rest = case("qzss-v212.24q").read_text().splitlines(True)
    body = [line[3 - len(start):] for line in rest[2:]]
    text = "".join([first[:20], kind, first[21:40], system, first[41:],
                    *rest[:2], start, "".join(body)[len(start):]])
    # Where GPS has its issue of data, others have a second group delay.
    text = text.replace("-09 4.000000000000D+01", "-09 0.000000000000D+00")
    record, = records("-", stdin=text.encode())
    assert (record["sv"], record["sqrt_a"], record["crs"]) == (sv, 6493, 21.5)


def test_a_new_group_delay_is_kept():
    assert [r["tgd"] for r in records(case("galileo-bgd-update.rnx"))] == [
        2.328306436538e-9, 4e-9]


@pytest.mark.parametrize("sv, key", [("E11", "tgd2"), ("C11", "tgd")])
def test_other_delays_count_too(sv, key):
    first = records(case("galileo-bgd-update.rnx"))[0] | {"sv": sv}
    text = "\n".join(map(json.dumps, [first, first | {key: 7e-9}, first]))
    assert [r[key] for r in records("-", stdin=text.encode())] == [
        first[key], 7e-9]


@pytest.mark.parametrize("to", ["rinex", "sbp", "pstm"])
def test_a_delay_that_is_only_rounded_is_no_news(to):
    stream = capture("rtcm3/eph-after-1024-rollover.rtcm3")
    copy = gnssctl("ephem", stream, "--to", to).stdout
    assert (records(stream, "-", "--sv", "G,E", stdin=copy)
            == records(stream, "--sv", "G,E"))


def test_indented_json():
    assert records(case("json-pretty.json")) == [
        pytest.approx(json.loads(case("json-pretty.json").read_text()))]


LAYOUTS = {
    "array": json.dumps,
    "compact array": lambda r: json.dumps(r, separators=",:"),
    "indented array": lambda r: json.dumps(r, indent=8, sort_keys=True),
    "tabs": lambda r: "\r\n".join(json.dumps(x, indent="\t") for x in r),
    "one line": lambda r: "".join(map(json.dumps, r)),
    "a line each": lambda r: "[" + ",\n".join(map(json.dumps, r)) + "]",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_json_in_any_layout(layout):
    first, = records(case("json-pretty.json"))
    many = [first | {"sv": f"G{n:02}"} for n in range(1, 33)]
    done = gnssctl("ephem", "-", "--json",
                   stdin=LAYOUTS[layout](many).encode())
    assert list(map(json.loads, done.stdout.splitlines())) == [
        pytest.approx(record) for record in many]
    assert not done.stderr


@pytest.mark.parametrize("damage", [
    lambda text: text.replace('"e"', "e e"), lambda text: text[:300] + "\n",
    lambda text: text[1:], lambda text: "{" + '"a": 1,\n' * 999 + text[1:]])
def test_damaged_json_costs_one_record(damage):
    text = case("json-pretty.json").read_text()
    parts = [text, damage(text.replace("G05", "G06")),
             text.replace("G05", "G07")]
    done = gnssctl("ephem", "-", stdin="".join(parts).encode())
    assert re.findall(rb"G0\d", done.stdout) == [b"G05", b"G07"]
    line, = re.findall(rb"input:(\d+): this is not a record", done.stderr)
    assert int(line) - text.count("\n") in (1, 2)


def test_an_unsound_value_is_named():
    text = case("json-pretty.json").read_bytes().replace(b"5153.7", b'"n/a"')
    done = gnssctl("ephem", "-", stdin=text, check=False)
    assert done.returncode == 1 and b'"sqrt_a" is unsound' in done.stderr
