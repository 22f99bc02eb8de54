# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Streams that were saved with their transport's framing."""
import gzip

import pytest

from cases import case
from framing import rtcm3, sentence
from support import epochs, gnssctl
from test_input import run_fed

HEADER = (b"HTTP/1.1 200 OK\r\nNtrip-Version: Ntrip/2.0\r\n"
          b"transfer-encoding: Chunked\r\n\r\n")

# One frame holds what looks like the line before a chunk.
STREAM = b"".join(rtcm3((12, 4090), (12, n), (8 * n + 8, 0x0d0a41))
                  + sentence(f"GPTXT,{n}") for n in range(40))
LOOKALIKE = rtcm3((16, 0xffa0), (48, int.from_bytes(b"\r\n1F\r\n", "big")))


def pieces(data, size):
    return [data[at:at + size] for at in range(0, len(data), size)]


def chunked(data, size, line=b"%x"):
    return b"".join(line % len(piece) + b"\r\n" + piece + b"\r\n"
                    for piece in pieces(data, size))


def bnc(data):
    return b"1 Version of BNC raw file" + b"".join(
        b"\n2024-06-12T11:00:00 ROOF0 RTCM_3 %d\n" % len(piece) + piece
        for piece in pieces(data, 77))


DUMPS = {
    "whole": lambda d: HEADER + chunked(d, 100) + b"0\r\n\r\n",
    "byte by byte": lambda d: HEADER + chunked(d, 1),
    "extensions": lambda d: HEADER + chunked(d, 171, b"%04X;session=1"),
    "no header": lambda d: chunked(d, 90),
    "with the request": lambda d: (b"GET /ROOF HTTP/1.1\r\n\r\n" + HEADER
                                   + chunked(d, 64)),
    "reconnected": lambda d: (HEADER + chunked(LOOKALIKE[:5], 9) + b"0\r\n\r\n"
                              + HEADER + chunked(d, 50)),
    "gzip": lambda d: gzip.compress(HEADER + chunked(d, 100)),
    "bnc": bnc,
}


def raw_frames(data):
    done = gnssctl("frames", "--raw", "-", stdin=data)
    assert not done.stderr
    return done.stdout


def test_an_ntrip_2_dump_gives_all_its_epochs():
    assert [e["gps_tow"] for e in epochs(case("chunked.ntrip"))] == list(
        range(300000, 300010))


@pytest.mark.parametrize("form", DUMPS)
def test_chunks_are_joined(form):
    data = STREAM + LOOKALIKE + STREAM
    assert raw_frames(DUMPS[form](data)) == data


def test_chunks_may_arrive_in_any_pieces():
    fed = run_fed(pieces(DUMPS["whole"](STREAM), 1), "frames", "-", "--raw")
    assert fed[:3] == (0, STREAM, "")


@pytest.mark.parametrize("header", [HEADER, b"ICY 200 OK\r\n", b"2024\r\n"])
def test_a_header_without_chunks_costs_nothing(header):
    assert raw_frames(header + STREAM) == STREAM


def test_a_chunk_that_is_cut_short_costs_only_its_surroundings():
    first = HEADER + chunked(STREAM, 100)
    done = gnssctl("frames", "--raw", "-", stdin=first[:1000] + first)
    assert done.stdout.startswith(STREAM[:700])
    assert done.stdout.endswith(STREAM[100:])
