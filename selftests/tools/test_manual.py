# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The commands that the manual shows.

Those that read a file are run. The others need a receiver and belong to the
device tests; here they only have to be made of options that exist.
"""
import gzip
import os
import re
import shlex
import subprocess

import pytest

from support import BIN, TOP, capture

FILES = {
    "base.rtcm3": "rtcm3/oem729-msm7-all-eph.rtcm3",
    "drive.sbp": "sbp/piksi-2018-gps-glo.sbp",
    "drive.ubx": "ubx/m8t-rawx-tp.ubx",
    "survey.jps": "greis/bend-2018-raw-doubles.jps",
}
NEEDS_NO_DEVICE = re.compile(
    r"gnssctl \w+ (base|drive|survey)\.(?!nmea)|--list|--raw \| gnssctl"
    r"|--no-wait")


def commands(page):
    return re.findall(r"^(?: +(?:[$#] |sudo )?|(?=.*  # ))"
                      r"((?:gnssctl|gnss-sim) .*)", page.read_text(), re.M)


PAGES = [page for page in [TOP / "README.md",
                           *sorted(TOP.glob("Documentation/*.rst"))]
         if commands(page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands(page, tmp_path):
    for name, source in FILES.items():
        (tmp_path / name).symlink_to(capture(source).resolve())
    (tmp_path / "base.rtcm3.gz").write_bytes(
        gzip.compress((tmp_path / "base.rtcm3").read_bytes()))

    for command in commands(page):
        if not NEEDS_NO_DEVICE.search(command):
            words = shlex.split(re.split(r" [|>&]", command)[0], comments=True)
            command = shlex.join([*words, "--help"])
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command], cwd=tmp_path,
            env=os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL, capture_output=True, timeout=600)
        assert done.returncode == 0, (command, done.stderr)
