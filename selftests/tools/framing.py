# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Builds and splits frames without the code under test."""
import binascii
import functools
import operator
from typing import Iterator


def pack(*fields: tuple[int, int]) -> str:
    """Pairs of a width and a value, as a string of 0 and 1."""
    return "".join(format(value % 2 ** width, f"0{width}b")
                   for width, value in fields)


def octets(bits: str) -> bytes:
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def remainder(bits: str, generator: int) -> str:
    width = generator.bit_length() - 1
    value = int(bits, 2) << width
    while value.bit_length() > width:
        value ^= generator << (value.bit_length() - width - 1)
    return pack((width, value))


def crc24q(bits: str) -> str:
    return remainder(bits, 0x1864cfb)


def rtcm3_of_bits(bits: str) -> bytes:
    bits += "0" * (-len(bits) % 8)
    bits = pack((8, 0xd3), (16, len(bits) // 8)) + bits
    return octets(bits + crc24q(bits))


def rtcm3(*fields: tuple[int, int]) -> bytes:
    return rtcm3_of_bits(pack(*fields))


def split_rtcm3(data: bytes) -> Iterator[bytes]:
    """The frames of a clean stream."""
    while data:
        length = 6 + int.from_bytes(data[1:3], "big")
        yield data[:length]
        data = data[length:]


def sbp(kind: int, payload: bytes, sender: int = 0x42) -> bytes:
    body = (kind.to_bytes(2, "little") + sender.to_bytes(2, "little")
            + bytes([len(payload)]) + payload)
    return b"\x55" + body + binascii.crc_hqx(body, 0).to_bytes(2, "little")


def sentence(body: str) -> bytes:
    checksum = functools.reduce(operator.xor, body.encode())
    return f"${body}*{checksum:02X}\r\n".encode()
