# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Real RTCM3 streams against RTKLIB's convbin."""
import pytest

import peers
from support import capture, capture_date, captures, epochs

NAMES = captures("rtcm3/*.rtcm3", "teseo/*.rtcm3", "nmea/ublox-zed-f9r.log")
