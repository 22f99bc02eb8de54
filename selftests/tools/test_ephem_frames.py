# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Raw navigation frames: seeded random ones, which RTKLIB decodes too."""
import ctypes
import math
import random

import pytest

import broadcast as air
import rtklib
from broadcast import noise
from framing import octets, pack, rtcm3, sentence
from navdata import records
from support import gnssctl

TOW, TOE = 345600, 352800
TESEO_IDS = {"G07": 7, "J02": 194, "E11": 311, "C20": 160, "C03": 143,
             "C60": 1000, "I09": 809, "R09": 70}
KLOBUCHAR = [f"{name}{i}" for name in ("alpha", "beta") for i in range(4)]
ENVELOPES = ["4075", "4050", "NAVM"]


def wrap(sv, frames, envelope):
    """4075 gets the frames as broadcast, and the others as padded."""
    if envelope != "4075" and sv[0] in "GJC":
        frames = map(air.in_words, frames)
    if envelope != "4075" and sv[0] == "R":
        frames = ["000" + string for string in frames]
    if envelope == "NAVM":
        return air.navm(sv[0], TESEO_IDS[sv], frames)
    return air.ndf(sv, frames, teseo=envelope == "4050", channel=-2)


def lnav_subframe(rng, number, *fixed):
    return noise(rng, 240, (0, 8, 0x8b), (24, 17, TOW // 6 + number),
                 (43, 3, number), *fixed)


def lnav(rng):
    issue = rng.getrandbits(8)
    data = [lnav_subframe(rng, 1, (48, 10, 192), (168, 8, issue),
                          (176, 16, TOE // 16)),
            lnav_subframe(rng, 2, (48, 8, issue), (184, 2, 2),
                          (216, 16, TOE // 16)),
            lnav_subframe(rng, 3, (216, 8, issue)),
            lnav_subframe(rng, 4, (48, 8, 64 + 56))]
    eph, ion = rtklib.Kepler(), (ctypes.c_double * 8)()
    rtklib.decode("decode_frame", octets("".join(data)), eph, None, ion, None)
    expected = rtklib.as_record(eph)
    del expected["tgd2"]
    if expected["tgd"] == 0:    # RTKLIB's reading of -128
        del expected["tgd"]
    return list(map(air.lnav, data)), expected, dict(zip(KLOBUCHAR, ion))


def inav_words(rng):
    issue = (6, 10, rng.getrandbits(10))
    return [noise(rng, 128, (0, 6, 1), issue, (16, 14, TOE // 60), (94, 2, 2)),
            noise(rng, 128, (0, 6, 2), issue),
            noise(rng, 128, (0, 6, 3), issue),
            noise(rng, 128, (0, 6, 4), issue, (16, 6, 11),
                  (54, 14, TOE // 60)),
            noise(rng, 128, (0, 6, 5), (73, 12, 1216), (85, 20, TOW))]


def inav(rng):
    words = inav_words(rng)
    eph, ion = rtklib.Kepler(), (ctypes.c_double * 8)()
    rtklib.decode("decode_gal_inav", bytes(16) + octets("".join(words)), eph,
                  ion, None)
    return ([air.inav(words[i]) for i in (1, 3, 0, 2, 4)],
            rtklib.as_record(eph), dict(zip(["ai0", "ai1", "ai2"], ion)))


def split(value, *places):
    """Triples for a value that parity bits interrupt."""
    bits = pack((sum(width for _, width in places), value))
    for at, width in places:
        yield at, width, int(bits[:width], 2)
        bits = bits[width:]


def beidou_subframe(rng, number, sow, *fixed):
    return air.beidou(noise(rng, 300, (0, 11, 0x712), (15, 3, number),
                            *split(sow, (18, 8), (30, 12)), *fixed))


def beidou_d1(rng):
    frames = [
        beidou_subframe(rng, 1, TOW, (60, 13, 884),
                        *split(TOE // 8, (73, 9), (90, 8))),
        beidou_subframe(rng, 2, TOW + 6, (250, 2, 2), (290, 2, TOE >> 18)),
        beidou_subframe(rng, 3, TOW + 12, *split(TOE // 8, (42, 10), (60, 5)))]
    eph, ion = rtklib.Kepler(), (ctypes.c_double * 8)()
    rtklib.decode("decode_bds_d1", b"".join(map(octets, frames)), eph, ion,
                  None)
    return frames, rtklib.as_record(eph), dict(zip(KLOBUCHAR, ion))


def beidou_d2(rng):
    fixed = {1: [(64, 13, 884), *split(TOE // 8, (77, 5), (90, 12))],
             5: [(124, 1, 0)],      # RTKLIB takes the eccentricity as signed
             6: [(76, 2, 2)], 7: split(TOE // 8, (80, 2), (90, 15))}
    frames = [beidou_subframe(rng, 1, TOW + 3 * (page - 1), (42, 4, page),
                              *fixed.get(page, [])) for page in range(1, 11)]
    eph = rtklib.Kepler()
    rtklib.decode("decode_bds_d2", b"".join(map(octets, frames)), eph, None)
    return frames, rtklib.as_record(eph), {}


def navic_subframe(rng, index, *fixed):
    return air.navic(noise(rng, 262, (8, 17, TOW // 12 + index),
                           (27, 2, index), *fixed))


def navic(rng):
    frames = [navic_subframe(rng, 0, (30, 10, 192), (90, 16, TOE // 16)),
              navic_subframe(rng, 1, (62, 16, TOE // 16), (110, 2, 2)),
              navic_subframe(rng, 2, (30, 6, 11))]
    eph, ion = rtklib.Kepler(), (ctypes.c_double * 8)()
    rtklib.decode("decode_irn_nav",
                  b"".join(octets(f) + bytes(1) for f in frames), eph, ion,
                  None)
    return frames, rtklib.as_record(eph), dict(zip(KLOBUCHAR, ion))


def glonass_string(data):
    """Complete 77 bits with the check bits that RTKLIB finds faultless."""
    def accepted(bits):
        return rtklib.LIBRARY.test_glostr(octets(bits))

    def flipped(bits, at):
        return bits[:at] + "10"[int(bits[at])] + bits[at + 1:]

    # It forgives one wrong check bit, so look for the word amid such ones.
    words = [data + pack((8, check)) for check in range(256)]
    return max(filter(accepted, words), key=lambda word: sum(
        accepted(flipped(word, at)) for at in range(77, 85)))


def glonass(rng):
    fixed = {1: [(9, 12, 4 << 7), (51, 2, 2)],
             2: [(9, 7, 17), (51, 2, 2)], 3: [(51, 1, 0)],
             4: [(52, 4, 3), (59, 11, 1080), (70, 5, 9)],
             5: [(5, 11, 1079), (49, 5, 7)]}
    strings = [glonass_string(noise(rng, 77, (0, 5, number), *fixed[number]))
               for number in range(1, 6)]
    eph = rtklib.Glonass(sent=rtklib.Time(1671066000))     # 2022-12-15T01
    rtklib.decode("decode_glostr", b"".join(octets(s)[:10] for s in strings),
                  eph, None)
    return strings, rtklib.as_record(eph) | {"channel": -2}, {}


SYSTEMS = [("G07", lnav), ("J02", lnav), ("E11", inav), ("C20", beidou_d1),
           ("C03", beidou_d2), ("C60", beidou_d2), ("I09", navic),
           ("R09", glonass)]


def of_kind(kind, stream):
    return [r for r in records("-", "--date", "2022-12-15", stdin=stream)
            if r["kind"] == kind]


def assert_matches(record, expected, least):
    shared = record.keys() & expected.keys()
    assert len(shared) >= least
    assert {k: record[k] for k in shared} == pytest.approx(
        {k: expected[k] for k in shared}, rel=1e-12, abs=0)


@pytest.mark.parametrize("envelope", ENVELOPES)
@pytest.mark.parametrize("sv, make", SYSTEMS)
def test_frames_decode_as_in_rtklib(sv, make, envelope):
    for seed in range(4):
        frames, expected, ionosphere = make(random.Random(seed))
        stream = wrap(sv, frames, envelope)
        record, = of_kind("ephemeris", stream)
        assert (record["sv"], record["gps_week"]) == (sv, 2240)
        if sv[0] == "C":        # RTKLIB makes up an issue in place of AODE
            del expected["iode"]
        if sv[0] == "R":        # it has all of Bn, of which one bit counts
            expected["health"] = int(frames[1][5])
        assert_matches(record, expected, 16 if sv[0] == "R" else 23)
        if ionosphere and sv != "J02":
            model, = of_kind("ionosphere", stream)
            assert_matches(model, ionosphere, len(ionosphere))


def failed(stream):
    done = gnssctl("ephem", "-", "--date", "2022-12-15", stdin=stream,
                   check=False)
    return b" ephemeris " not in done.stdout, done.stderr


@pytest.mark.parametrize("sv, make", SYSTEMS)
def test_any_wrong_bit_is_caught(sv, make):
    frames = make(random.Random(1))[0]
    covered = {"E": range(220), "C": range(15, 150)}.get(
        sv[0], range(len(frames[0])))
    wrong = [frames[0][:at] + "10"[int(frames[0][at])] + frames[0][at + 1:]
             for at in covered]
    lost, stderr = failed(wrap(sv, wrong + frames[1:], "4075"))
    assert lost and b"wrong parity" in stderr
    assert f"{len(wrong)} damaged records".encode() in stderr


@pytest.mark.parametrize("sv, make", SYSTEMS[:3])
def test_parts_of_different_issues_do_not_mix(sv, make):
    old, new = make(random.Random(1))[0], make(random.Random(2))[0]
    assert failed(wrap(sv, old[:1] + new[1:], "4075"))[0]


def test_beidou_parts_of_different_frames_do_not_mix():
    rng = random.Random(1)
    frames = beidou_d1(rng)[0]
    frames[1] = beidou_subframe(rng, 2, TOW + 36, (250, 2, 2))
    assert failed(wrap("C20", frames, "4075"))[0]


def test_glonass_strings_must_be_in_a_row():
    strings = glonass(random.Random(1))[0]
    assert failed(wrap("R09", strings[:3] + strings[2:], "4075"))[0]


def test_other_signals_are_not_taken_for_lnav():
    stream = air.ndf("G07", lnav(random.Random(1))[0], False, signal=15)
    lost, stderr = failed(stream)
    assert lost and b"parity" not in stderr


def test_the_documents_subframe_passes_parity():
    text = ("PSTMNAVM,0,4,00AFC32268A9BD26337FF43AC40B60D1B8B80018C8EE0B0330BD"
            "A238AF711D185E1000C088790781")
    assert sentence(text).endswith(b"*23\r\n")
    assert b"parity" not in failed(sentence(text))[1]
    assert b"parity" in failed(sentence(text.replace("C8EE", "C8EF")))[1]


@pytest.mark.parametrize("form", [lambda word: word,
                                  lambda word: air.inav(word, "0" * 6)])
def test_the_other_forms_of_galileo_pages(form):
    words = inav_words(random.Random(1))
    assert (of_kind("ephemeris", wrap("E11", map(form, words), "NAVM"))
            == of_kind("ephemeris", wrap("E11", map(air.inav, words), "4075")))


# RTKLIB 2.4.3 is no guide to almanacs: these follow the interface documents.

@pytest.mark.parametrize("sv, page, name, e, i0", [
    ("G07", 64 + 12, "G12", 0, 54), ("J02", 192 + 3, "J03", 0.06, 45),
    ("J02", 192 + 7, "J07", 0, 0)])
def test_lnav_almanac_pages(sv, page, name, e, i0):
    rng, af0 = random.Random(1), -3
    data = lnav_subframe(rng, 5)[:48] + pack(
        (8, page), (16, 1 << 14), (8, 144), (16, 1 << 13), (16, -4), (8, 0),
        (24, 5153 << 11), (24, 1 << 21), (24, -1 << 22), (24, 1 << 22),
        (8, af0 >> 3), (11, -1), (3, af0), (2, 0))
    record, = of_kind("almanac", wrap(sv, lnav(rng)[0] + [air.lnav(data)],
                                      "4075"))
    assert record["sv"] == name
    assert_matches(record, {
        "gps_week": 2240, "toe": 589824, "e": e + 2 ** -7, "i0": i0 + 2.8125,
        "omega_dot": -180 * 2 ** -36, "sqrt_a": 5153, "omega0": 45,
        "omega": -90, "m0": 90, "af0": af0 * 2 ** -20, "af1": -2 ** -38}, 11)


def test_galileo_almanac_words():
    def almanac(number):
        return pack((6, number), (13, -512), (11, 64), (16, 8192), (11, -512),
                    (16, -16384), (11, -16), (16, number << 10), (16, 1),
                    (13, -1), (2, 0), (2, number % 2))

    first, second, third = map(almanac, (4, 5, 6))
    time = pack((2, 1215), (10, 500))
    words = [pack((6, 7), (4, 3)) + time + first[:100] + "0" * 6,
             pack((6, 8), (4, 3)) + first[100:] + second[:84] + "0",
             pack((6, 9), (4, 3)) + time + second[84:] + third[:57],
             pack((6, 10), (4, 3)) + third[57:] + "0" * 42]
    found = of_kind("almanac", wrap("E11", inav(random.Random(1))[0]
                                    + list(map(air.inav, words)), "4075"))
    assert [r["sv"] for r in found] == ["E04", "E05", "E06"]
    for number, record in enumerate(found, 4):
        assert_matches(record, {
            "gps_week": 2239, "toe": 300000, "e": 2 ** -10, "omega": 45,
            "sqrt_a": math.sqrt(29600e3) - 1, "i0": 56 - 5.625, "omega0": -90,
            "omega_dot": -180 * 2 ** -29, "m0": 5.625 * number,
            "af0": 2 ** -19, "af1": -2 ** -38, "health": number % 2 * 2}, 12)


@pytest.mark.parametrize("sender, make, pages, names", [
    ("C20", beidou_d1, [(4, 2), (5, 6), (5, 12)], ["C02", "C30", "C45"]),
    ("C03", beidou_d2, [(5, 38), (5, 100), (5, 104)], ["C02", "C30", "C45"])])
def test_beidou_almanac_pages(sender, make, pages, names):
    frames = make(random.Random(1))[0] + [air.beidou_from_data(pack(
        (11, 0x712), (4, 0), (3, subframe), (20, TOW + 30), (1, 0), (7, page),
        (24, 5282 << 11), (11, -1), (11, 2), (24, 1 << 21), (17, 1 << 16),
        (16, 1 << 13), (8, 140), (17, -4), (24, -1 << 22), (24, 1 << 22),
        (2, 2 if name == "C45" else 3)))
        for (subframe, page), name in zip(pages, names)]
    found = of_kind("almanac", wrap(sender, frames, "4075"))
    assert [r["sv"] for r in found] == names
    for record in found:
        assert_matches(record, {
            "gps_week": 2239, "toe": 140 * 4096 + 14, "sqrt_a": 5282,
            "af1": -2 ** -38, "af0": 2 ** -19, "omega0": 45, "e": 2 ** -5,
            "i0": 2.8125 + (0 if record["sv"] == "C02" else 54),
            "omega_dot": -180 * 2 ** -36, "omega": -90, "m0": 90}, 11)


@pytest.mark.parametrize("envelope", ENVELOPES)
def test_glonass_almanac_strings_come_in_pairs(envelope):
    def minus(width, magnitude):
        return width, 1 << (width - 1) | magnitude

    even = glonass_string(pack((5, 8), (1, 1), (2, 1), (5, 12), (10, 4),
                               minus(21, 1 << 18), (18, 1 << 13), (15, 1024)))
    odd = glonass_string(pack((5, 9), (16, 1 << 13), (21, 36000 << 5),
                              minus(22, 2656 << 9), minus(7, 16), (5, 31),
                              (1, 0)))
    pair = odd + ("" if envelope == "4075" else "000") + even
    record, = of_kind("almanac", wrap(
        "R09", glonass(random.Random(1))[0] + [pair], envelope))
    assert record["sv"] == "R12"
    assert_matches(record, {
        "gps_week": 2240, "toe": 3 * 86400 + 36000 - 10800 + 18, "health": 0,
        "af0": -2 ** -16, "lambda": -45, "i0": 63 + 1.40625, "e": 2 ** -10,
        "omega": 45, "period": 40544, "period_dot": -2 ** -10, "channel": -1},
        11)


def test_a_navic_almanac_survives_the_teseos_message():
    frame = air.navic(pack(
        (27, 0), (2, 3), (1, 0), (6, 7), (10, 192), (16, 4096), (16, 100),
        (24, 1 << 20), (16, -8), (24, 6493 << 11), (24, 1 << 21),
        (24, -1 << 21), (24, 1 << 22), (11, 1), (11, -1), (6, 3), (20, 0)))
    stream = wrap("I09", [frame], "4075")
    again = gnssctl("ephem", "-", "--to", "rtcm3", stdin=stream).stdout
    for record in of_kind("almanac", stream) + of_kind("almanac", again):
        assert record["sv"] == "I03"
        assert_matches(record, {
            "gps_week": 2240, "toe": 1600, "e": 2 ** -9, "i0": 22.5,
            "omega_dot": -180 * 2 ** -35, "sqrt_a": 6493, "omega0": 45,
            "omega": -45, "m0": 90, "af0": 2 ** -20, "af1": -2 ** -38}, 11)


def test_the_teseos_ionosphere_messages():
    head = (12, 4050), (8, 9), (30, 0)
    stream = (rtcm3(*head, (4, 7), *[(8, -i) for i in range(1, 9)])
              + rtcm3(*head, (4, 3), (11, 314), (11, -2), (14, 64), (5, 16)))
    beidou, galileo = of_kind("ionosphere", stream)
    assert (beidou["system"], beidou["alpha1"], beidou["beta3"]) == (
        "C", -2 ** -26, -2 ** 19)
    assert galileo == {"kind": "ionosphere", "system": "E", "ai0": 78.5,
                       "ai1": -2 ** -7, "ai2": 2 ** -9, "storm_flags": 16}
    assert gnssctl("ephem", "-", "--to", "rtcm3",
                   stdin=stream).stdout == stream
