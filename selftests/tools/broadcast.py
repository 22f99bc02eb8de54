# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Builds navigation frames, as strings of 0 and 1, and their envelopes."""
import random
from typing import Iterable

from framing import crc24q, octets, pack, remainder, rtcm3_of_bits, sentence

GPS, GLONASS, GALILEO, QZSS, BEIDOU, NAVIC = "GREJCI"
NDF_SYSTEMS = "GRESJCI"
PSTM_SYSTEMS = {GPS: 0, GLONASS: 1, QZSS: 2, GALILEO: 3, BEIDOU: 7, NAVIC: 10}

# IS-GPS-200, table 20-XIV: the earlier word's bit, and the data bits.
LNAV_PARITY = [
    (29, [1, 2, 3, 5, 6, 10, 11, 12, 13, 14, 17, 18, 20, 23]),
    (30, [2, 3, 4, 6, 7, 11, 12, 13, 14, 15, 18, 19, 21, 24]),
    (29, [1, 3, 4, 5, 7, 8, 12, 13, 14, 15, 16, 19, 20, 22]),
    (30, [2, 4, 5, 6, 8, 9, 13, 14, 15, 16, 17, 20, 21, 23]),
    (30, [1, 3, 5, 6, 7, 9, 10, 14, 15, 16, 17, 18, 21, 22, 24]),
    (29, [3, 5, 6, 8, 9, 10, 11, 13, 15, 19, 22, 23, 24])]


def noise(rng: random.Random, size: int,
          *fixed: tuple[int, int, int]) -> str:
    """Random bits, but for some triples of position, width and value."""
    bits = pack((size, rng.getrandbits(size)))
    for at, width, value in fixed:
        bits = bits[:at] + pack((width, value)) + bits[at + width:]
    return bits


def pieces(bits: str, size: int) -> list[str]:
    return [bits[at:at + size] for at in range(0, len(bits), size)]


def lnav(data: str) -> str:
    """Add parity to the 240 bits of a subframe."""
    words = ["0" * 30]
    for word in pieces(data, 24):
        words.append(word + "".join(
            str((int(words[-1][earlier - 1])
                 + sum(int(word[i - 1]) for i in taps)) % 2)
            for earlier, taps in LNAV_PARITY))
    return "".join(words[1:])


def beidou(subframe: str) -> str:
    """Set the parity bits among the 300 of a subframe."""
    first, *rest = pieces(subframe, 30)
    return first[:26] + remainder(first[15:26], 0x13) + "".join(
        word[:22] + remainder(word[:11], 0x13) + remainder(word[11:22], 0x13)
        for word in rest)


def beidou_from_data(data: str) -> str:
    words = [data[:26]] + pieces(data[26:].ljust(198, "0"), 22)
    return beidou("".join(word.ljust(30, "0") for word in words))


def inav(word: str, tail: str = "") -> str:
    even, odd = "00" + word[:112], "10" + word[112:] + "01" * 32
    return even + tail + odd + crc24q(even + odd) + "0" * 8 + tail


def navic(data: str) -> str:
    return data + crc24q(data)


def in_words(frame: str) -> str:
    """Pad words of 30 bits to 32, with bits that must be ignored."""
    return "".join("10" + word for word in pieces(frame, 30))


def ndf(sv: str, frames: Iterable[str], teseo: bool, channel: int = 0,
        signal: int = 0) -> bytes:
    """Messages 4075 or 4050-42, each with up to two frames."""
    signal = signal or (22 if sv[0] == NAVIC else 2)
    entries = [pack((4, NDF_SYSTEMS.index(sv[0])), (6, int(sv[1:]) - 1),
                    (4, channel + 7), (5, signal - 1), (31, 1),
                    (12, len(frame))) + frame for frame in frames]
    head = pack((12, 4050), (8, 42), (12, 0)) if teseo else pack(
        (12, 4075), (14, 0))
    pairs = [entries[at:at + 2] for at in range(0, len(entries), 2)]
    return b"".join(rtcm3_of_bits(head + pack((6, len(pair))) + "".join(pair))
                    for pair in pairs)


def navm(system: str, teseo_id: int, frames: Iterable[str]) -> bytes:
    """$PSTMNAVM sentences."""
    def payload(frame: str) -> bytes:
        if system == GLONASS:
            return octets(frame)
        frame += "0" * (-len(frame) % 32)
        return b"".join(octets(word)[::-1] for word in pieces(frame, 32))

    return b"".join(sentence(f"PSTMNAVM,{PSTM_SYSTEMS[system]},{teseo_id},"
                             + payload(frame).hex().upper())
                    for frame in frames)
