# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Builds what a base station sends in RTCM3, without the code under test."""
from typing import Sequence

from framing import rtcm3

DATE = "--date", "2024-06-12"
TOW = 300000                    # 11:20:00 on that day, in GPS time
LIGHT = 299792458


def position(station: int, x: float, y: float = 650e3,
             z: float = 4650e3) -> bytes:
    return rtcm3((12, 1005), (12, station), (10, 0), (38, round(x * 1e4)),
                 (2, 0), (38, round(y * 1e4)), (2, 0), (38, round(z * 1e4)))


def antenna(station: int, name: str) -> bytes:
    return rtcm3((12, 1007), (12, station), (8, len(name)),
                 *[(8, ord(c)) for c in name], (8, 0))


def msm4(station: int, second: float, number: int = 1074, more: bool = False,
         signal: int = 2, tow: int = TOW) -> bytes:
    """Satellite 3, at 70 light-milliseconds plus the station's last digit."""
    return rtcm3((12, number), (12, station),
                 (30, round((tow + second) * 1000)), (1, more), (18, 0),
                 (64, 1 << 61), (32, 1 << 32 - signal), (1, 1),
                 (8, 70 + station % 10), (10, 0), (15, 0), (22, 0), (4, 15),
                 (1, 0), (6, 40))


def station_of(metres: float) -> int:
    """The last digit of the station whose msm4() gave this range."""
    return round(metres / LIGHT * 1000) - 70


def legacy(station: int, second: int, phases: Sequence[float],
           glonass: bool = False, lock: int = 127) -> bytes:
    """1004 or 1012 of satellite 7. Phases are metres ahead of the range."""
    l1, l2 = (round(phase / 0.0005) for phase in phases)
    if glonass:
        tod = (TOW + second - 18 + 10800) % 86400
        head = [(12, 1012), (12, station), (27, tod * 1000)]
        satellite = [(5, 7 + 3), (25, 500000), (20, l1), (7, lock), (7, 35)]
    else:
        head = [(12, 1004), (12, station), (30, (TOW + second) * 1000)]
        satellite = [(24, 500000), (20, l1), (7, lock), (8, 70)]
    return rtcm3(*head, (1, 0), (5, 1), (4, 0), (6, 7), (1, 0), *satellite,
                 (8, 180), (2, 0), (14, 0), (20, l2), (7, lock), (8, 160))
