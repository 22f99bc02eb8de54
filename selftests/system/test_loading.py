# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Loading the module: udev's rules, the modalias, a kernel without PTP."""
import fnmatch

from commands import VM, module, output

SCRIPT = """set -e
mkdir -p /run/udev/rules.d
cp userspace/system/60-gnss-epoch.rules /run/udev/rules.d
systemd-udevd --daemon
gnss-load
udevadm wait --timeout 600 --settle /dev/gnss0 /dev/gnss1 /dev/pps0 /dev/ptp0
cd /dev
for link in gnss/by-port/* p?[sp]-gnss* p?[sp]-default; do
    echo "$link $(stat -Lc '%G %a' "$link") $(readlink -f "$link")"
done
"""


def test_names_tie_a_receiver_to_its_pps_and_ptp_devices():
    # The first has no pulse, so gnss1 goes with pps0 and ptp0.
    links = output(*VM, "--no-module",
                   "--receiver", "gnss-epoch,generic", "--no-pulse",
                   "--receiver", "st,teseo-vi", "--", "sh", "-c", SCRIPT)
    assert sorted(links.splitlines()) == [
        "gnss/by-port/00:00 dialout 660 /dev/gnss0",
        "gnss/by-port/00:01 dialout 660 /dev/gnss1",
        "gnss/by-port/00:01-pps dialout 660 /dev/pps0",
        "gnss/by-port/00:01-ptp dialout 660 /dev/ptp0",
        "pps-default dialout 660 /dev/pps0",
        "pps-gnss1 dialout 660 /dev/pps0",
        "ptp-default dialout 660 /dev/ptp0",
        "ptp-gnss1 dialout 660 /dev/ptp0",
    ]


def test_the_kernel_asks_for_an_alias_that_the_module_has():
    wanted = output(*VM, "--no-module", "--receiver", "quectel,l26-t", "--",
                    "cat", "/sys/bus/serial/devices/serial0-0/modalias")
    aliases = output("/sbin/modinfo", "-F", "alias", module()).splitlines()
    assert any(fnmatch.fnmatchcase(wanted, alias) for alias in aliases)


def test_the_module_works_without_ptp():
    nodes = output(*VM, "--board", "arm", "--no-ptp", "--",
                   "ls", "/dev", "/sys/class").split()
    assert "gnss0" in nodes and "pps0" in nodes and "ptp" not in nodes
