# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: samples.py DEVICE FILE PERIOD_MS

Reads what iio_readdev wrote by the device's own description. Prints the mean
acceleration, and the share of timestamps that are one period after the last.
"""
import math
import struct
import sys
from pathlib import Path

device, samples = map(Path, sys.argv[1:3])
period_ns = float(sys.argv[3]) * 1e6
indices = sorted((device / "scan_elements").glob("*_index"),
                 key=lambda path: int(path.read_text()))
names = [path.name.removesuffix("_index") for path in indices]
codes = {"le:s32/32>>0": "i", "le:s64/64>>0": "q"}
layout = "".join(
    codes[(device / f"scan_elements/{name}_type").read_text().strip()]
    for name in names)
scans = [dict(zip(names, values))
         for values in struct.iter_unpack(layout, samples.read_bytes())]

scale = float((device / "in_accel_scale").read_text())
gravity = sum(math.hypot(*(scan[f"in_accel_{axis}"] for axis in "xyz"))
              for scan in scans) * scale / len(scans)
steps = [b["in_timestamp"] - a["in_timestamp"]
         for a, b in zip(scans, scans[1:])]
regular = sum(abs(step / period_ns - 1) < 0.05 for step in steps) / len(steps)
print(f'{{"count": {len(scans)}, "gravity": {gravity}, "regular": {regular}}}')
