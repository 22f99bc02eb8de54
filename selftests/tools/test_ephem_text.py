# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Navigation files as people save them, damaged ones, and hostile ones."""
import gzip
import re
import resource
import subprocess

import pytest

from navdata import records
from support import BIN, capture, gnssctl

RINEX2 = "nav/2021-001-cbw1-v211.21n"
RINEX3 = "nav/2020-177-esbc-v305.rnx"
RINEX4 = "nav/2022-159-kms3-v400.rnx"
YUMA = "nav/yuma-gps-week1890.alm"
SEM = "nav/sem-gps-week1886.al3"
FILES = ["nav/2009-091-brdc-glo-v2.09g", RINEX2, RINEX3, RINEX4, YUMA, SEM]


def exponents(letter):
    return lambda text: re.sub(rb"(?<=\d)[DEde](?=[-+]\d)", letter, text)


VARIANTS = {
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "cr": lambda text: text.replace(b"\n", b"\r"),
    "bom": lambda text: b"\xef\xbb\xbf" + text,
    "utf-16": lambda text: text.decode().encode("utf-16"),
    "gzip": lambda text: gzip.compress(text, 1),
    "D": exponents(b"D"),
    "E": exponents(b"E"),
    "d": exponents(b"d"),
    "trimmed": lambda text: b"\n".join(map(bytes.rstrip, text.split(b"\n"))),
    "padded": lambda text: text.replace(b"\n", b"   \n"),
    "blank lines": lambda text: b"\n" + text.replace(b"\n", b"\n\n \n"),
    "no blank lines": lambda text: re.sub(rb"\n\s*\n", b"\n", text),
    "no final newline": bytes.rstrip,
}


def clean(name):
    return capture(name).read_bytes().replace(b"\r", b"")


def convert(text):
    done = gnssctl("ephem", "-", "--json", "--date", "2016-04-01", stdin=text)
    return done.stdout, done.stderr


@pytest.mark.parametrize("name", FILES)
def test_variants_give_the_same_records(name):
    text = clean(name)
    expected = convert(text)
    assert expected[0].count(b"\n") > 30 and not expected[1]
    for variant, change in VARIANTS.items():
        assert convert(change(text)) == expected, variant


def test_joined_files_are_all_read():
    assert (records("-", stdin=clean(RINEX2) + clean(RINEX4))
            == records(capture(RINEX2), capture(RINEX4)))


def garbled(line):
    at = max(line.rfind(digit) for digit in b"0123456789")
    return line[:at - 6] + b"x" + line[at - 5:]


DAMAGE = {
    "garbled": lambda line: [garbled(line)],
    "lost": lambda line: [],
    "cut": lambda line: [line[:-9]],
    "absurd": lambda line: [re.sub(rb"([DEe])[-+](0?)0\d", rb"\1+\g<2>31",
                                   line)],
}


PLACES = [(RINEX2, b" 7 21  1  1", 2), (RINEX3, b"G05 2020", 2),
          (RINEX3, b"R05 2020", 0), (RINEX4, b"> EPH E14", 3),
          (RINEX4, b"> EPH G02", 4),
          (YUMA, b"ID:                         05", 2), (SEM, b" 5.1536", 0)]


# A number in free format has no last column by which a cut would show.
@pytest.mark.parametrize("name, marker, offset, damage", [
    (*place, damage) for place in PLACES for damage in DAMAGE
    if damage != "cut" or place[0] not in (YUMA, SEM)])
def test_damage_costs_one_record(name, marker, offset, damage, tmp_path):
    lines = clean(name).split(b"\n")
    at = offset + next(i for i, line in enumerate(lines)
                       if line.startswith(marker))
    lines[at:at + 1] = DAMAGE[damage](lines[at].rstrip())
    path = tmp_path / "damaged"
    path.write_bytes(b"\n".join(lines))

    done = gnssctl("ephem", path, "--json", "--date", "2016-04-01")
    whole = convert(clean(name))[0].splitlines()
    assert set(done.stdout.splitlines()) < set(whole)
    assert len(done.stdout.splitlines()) == len(whole) - 1
    reported, = re.findall(rb"damaged:(\d+): ", done.stderr)
    assert abs(int(reported) - (at + 1)) <= (0 if damage == "garbled" else 5)


def test_ending_early_is_no_damage():
    assert not gnssctl("ephem", capture(RINEX4), "--count", 5).stderr


def test_other_records_of_version_4_are_counted():
    text = clean(RINEX4).replace(b"> EPH G02 LNAV", b"> EPH G02 CNAV")
    assert b"passed over 1 records" in convert(text)[1]


def test_damage_cannot_reach_the_terminal():
    text = clean(RINEX4).replace(b"9.600000000000E+01", b"\x1b[2J" + b"x" * 14)
    assert b"is not a number" in convert(text)[1]
    assert b"\x1b" not in convert(text)[1]


HEADER = (b"     3.04           N: GNSS NAV DATA    M: MIXED            "
          b"RINEX VERSION / TYPE\n")


@pytest.mark.parametrize("text, cause", [
    (b"", b"empty"),
    (HEADER, b"no END OF HEADER"),
    (HEADER.replace(b"N: ", b"O: "), b"not a navigation file"),
    (HEADER.replace(b"3.04", b"5.00"), b"only versions 2, 3 and 4"),
    (HEADER.lstrip(), b"shifted"),
    (b'{"kind":"ephemeris","sv":"G01"}', b"toe is missing"),
    (b'{"kind":"ephemeris",', b"not a record"),
])
def test_refusals_name_the_cause(text, cause):
    done = gnssctl("ephem", "-", stdin=text, check=False)
    assert done.returncode == 1 and cause in done.stderr


def capped(start, chunk, times):
    """Feed @chunk @times over, or until refused, in 64 MiB of memory."""
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (64 << 20, 64 << 20))

    sanitized = b"__asan_init" in (BIN / "gnssctl").read_bytes()
    child = subprocess.Popen([BIN / "gnssctl", "ephem", "-", "--to", "rinex"],
                             stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                             stderr=subprocess.PIPE, bufsize=0,
                             preexec_fn=None if sanitized else cap)
    sent = 0
    try:
        child.stdin.write(start)
        for sent in range(1, times + 1):
            child.stdin.write(chunk)
    except BrokenPipeError:
        pass
    stderr = child.communicate()[1]
    return child.returncode, sent, stderr


def test_an_endless_line_is_refused_at_once():
    status, sent, stderr = capped(HEADER, b"1" * (1 << 20), 1000)
    assert status == 1 and sent < 5 and b":2: the line is too long" in stderr


def test_a_long_file_needs_no_more_memory():
    status, sent, _ = capped(b"", clean(RINEX3), 40)
    assert (status, sent) == (0, 40)
