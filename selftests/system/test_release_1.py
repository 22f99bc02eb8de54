# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Release 1's programs, built from its commit, and the files they write."""
import json
import os
import time
from pathlib import Path

import pytest

from commands import TOP, VM, output, run

COMMIT = "d0af4e8"
OLD = TOP / "build/release-1"
GNSSCTL = OLD / "build/bin/gnssctl"
CAPTURES = Path(os.environ.get("CAPTURES", TOP / "../shared/captures"))


@pytest.fixture(scope="module", autouse=True)
def release_1():
    if run("git", "cat-file", "-e", COMMIT, status=None).returncode:
        pytest.skip(f"this copy's history lacks commit {COMMIT}")
    OLD.mkdir(parents=True, exist_ok=True)
    run("git", "archive", "-o", OLD / "source.tar", COMMIT)
    run("tar", "-C", OLD, "-xf", OLD / "source.tar")
    run("make", "-C", OLD, "CFLAGS=-O0", "build/bin/gnssctl", "examples")


def current_ephemeris():
    week, hour = divmod((int(time.time()) - 315964800) // 3600, 168)
    zeros = "af0 af1 delta_n i_dot cuc cus crc crs cic cis m0".split()
    return json.dumps(dict.fromkeys(zeros, 0) | {
        "kind": "ephemeris", "sv": "G07", "gps_week": week, "toe": hour * 3600,
        "toc": hour * 3600, "sqrt_a": 5153, "e": 0.01, "i0": 55, "omega0": 10,
        "omega": 20, "omega_dot": -4e-7})


def test_its_programs_work_with_this_module():
    output(*VM, "--clock", "steady",
           "--receiver", "st,teseo-vi", "--", "sh", "-exc", f"""
        cd /tmp
        old={GNSSCTL}
        gnss-sim --receiver st,teseo-vi --rate 2 &
        $old events --json --count 1 | jq -e .event
        test "$({OLD}/build/examples/print-fixes | wc -l)" = 5
        $old epochs --json --count 3 | jq -se 'any(.fix.lat and .obs)'
        $old frames --json --type 1077 --count 1 | jq -e '.type == 1077'
        $old rinex --count 2 | grep -c '^>' | grep -x 2
        $old config pulse_width_us=1000
        grep -x 1000 /sys/class/gnss/gnss0/pulse_width_us
        $old status | grep st,teseo-vi
        echo '{current_ephemeris()}' | $old assist -
        $old assist --save store
        $old ephem store --json --sv G >theirs
        gnssctl ephem store --json --sv G >ours
        test -s ours
        cmp theirs ours""")


@pytest.mark.parametrize("form", ["json", "rinex", "pstm", "rtcm3", "sbp"])
def test_its_files_read_as_they_did(tmp_path, form):
    source = CAPTURES / "rtcm3/oem729-msm7-all-eph.rtcm3"
    if not source.exists() and not os.environ.get("CI"):
        pytest.skip(f"no {source}")
    run(GNSSCTL, "ephem", source, "--to", form, "-o", tmp_path / "saved")
    date = json.loads(output(GNSSCTL, "epochs", source, "--json"
                             ).splitlines()[-1])["utc"][:10]
    then, now = (output(program, "ephem", tmp_path / "saved", "--json",
                        "--date", date).splitlines()
                 for program in (GNSSCTL, "build/bin/gnssctl"))
    assert len(then) > 10
    assert now == then
