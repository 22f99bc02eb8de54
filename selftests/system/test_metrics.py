# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Prometheus's own checker, on the metrics of a silent and a working board."""
from commands import VM, fetch, output, run

SCRIPT = """
gnssctl status --format prometheus --timeout 0.2
echo ---
gnss-sim --receiver st,teseo-vi --set antenna=open &
gnssctl epochs --count 3 >/dev/null
gnssctl status --format prometheus --timeout 60
"""


def test_promtool_accepts_the_metrics():
    promtool = fetch("promtool") / "usr/bin/promtool"
    silent, working = output(*VM, "--receiver", "st,teseo-vi",
                             "--", "sh", "-ec", SCRIPT).split("---\n")
    assert 'gnss_healthy{device="gnss0"} 0' in silent
    assert 'gnss_signals{device="gnss0",system="gps",band="1"}' in working
    for metrics in silent, working + "\n":
        run(promtool, "check", "metrics", stdin=metrics)
