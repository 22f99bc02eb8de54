# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The decoders of navigation frames in Debian's RTKLIB 2.4.3."""
import ctypes
import math
import os
from ctypes import c_double, c_int, c_long
from typing import Any

from support import Json

UNIX_1980 = 315964800
WEEK = 604800


def load() -> ctypes.CDLL:
    """Lazily, which ctypes cannot: it leaves some symbols to its caller."""
    dlopen = ctypes.CDLL(None).dlopen
    dlopen.restype = ctypes.c_void_p
    handle = dlopen(b"libRTKLib.so", os.RTLD_LAZY)
    assert handle, "librtklib-dev is not installed"
    return ctypes.CDLL("libRTKLib.so", handle=handle)


LIBRARY = load()


def members(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Time(ctypes.Structure):
    _fields_ = [("time", c_long), ("sec", c_double)]


# Members are named as in our JSON where the meaning is the same.
class Kepler(ctypes.Structure):
    _fields_ = (members(c_int, "sat iode iodc sva health week code flag")
                + members(Time, "toe toc sent")
                + members(c_double, "a e i0 omega0 omega m0 delta_n omega_dot"
                          " i_dot crc crs cuc cus cic cis toes fit af0 af1"
                          " af2 tgd tgd2")
                + [("rest", c_double * 16)])


class Glonass(ctypes.Structure):
    _fields_ = (members(c_int, "sat iode frq health sva age")
                + members(Time, "toe sent")
                + members(c_double, "x y z vx vy vz ax ay az tau af1 tgd"))


def as_record(decoded: ctypes.Structure) -> Json:
    """In our units, with instants in seconds of the week."""
    record = {}
    for name, kind, *_ in decoded._fields_:
        value = getattr(decoded, name)
        if kind is Time:
            value = (value.time - UNIX_1980) % WEEK
        elif name in ("i0 omega0 omega m0 delta_n omega_dot i_dot cuc cus cic"
                      " cis").split():
            value = math.degrees(value)
        record[name] = value
    if "a" in record:
        record["sqrt_a"] = math.sqrt(record["a"])
    if "tau" in record:
        record["af0"] = -record["tau"]
        record["age"] *= 86400
    return record


def decode(function: str, data: bytes, *results: Any) -> None:
    """Each of @results is a structure or an array to fill, or None."""
    pointers = [r if r is None else ctypes.byref(r) for r in results]
    assert getattr(LIBRARY, function)(data + bytes(512), *pointers)
