# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The check of the driver's layers, and the choice of its families."""
import re
import shutil

import pytest

from commands import TOP, VM, compatibles, output, run

FAMILIES = TOP / "driver/portable/families"


@pytest.mark.parametrize("file, text, complaint", [
    ("core/ring.c", '#include "time/service.h"', "may not include time/"),
    ("core/ring.c", '#include "../time/service.h"', "from the top"),
    ("core/ring.c", "int (*f)() = gnss_control_get;", "may not use gnss_con"),
    ("core/ring.c", "int (*f)() = gnss_queue_init;", "a circle"),
    ("portable/epoch/bits.c", "int (*f)() = gnss_nmea_seal;", "may not use"),
    ("portable/families/piksi/sbp.c", "int (*f)() = gnss_teseo_seal;",
     "may not use gnss_teseo_seal"),
    ("control/baud.c", "/* A Quectel is slow. */", "names 'Quectel'"),
    ("portable/decoder.h", "bool is_piksi;", "names 'piksi'"),
])
def test_a_breach_is_found(tmp_path, file, text, complaint):
    driver = shutil.copytree(TOP / "driver", tmp_path / "driver")
    with open(driver / file, "a") as source:
        print(text, file=source)
    assert complaint in run("scripts/layers", driver, status=1).stdout


def test_kconfig_offers_every_family():
    offered = re.findall(r"^config GNSS_EPOCH_(\w+)",
                         (TOP / "Kconfig").read_text(), re.M)
    assert sorted(offered) == sorted(models.parent.name.upper()
                                     for models in FAMILIES.glob("*/models.h"))


@pytest.mark.parametrize("command", [["gnssctl", "attach"], ["gnss-sim"]])
def test_help_lists_the_modules_compatibles(command):
    text = output(f"build/bin/{command[0]}", *command[1:], "--help")
    assert set(re.findall(r"^  ([a-z][\w-]*,[\w-]+) ", text, re.M)) == \
        compatibles() | ({"u-blox,m8t"} if "gnss-sim" in command else set())


def built_in(receiver, script):
    return output(*VM, "--board", "arm", "--kernel", "built-in",
                  "--receiver", receiver, "--", "sh", "-ec", script)


def test_a_built_in_driver_serves_its_family():
    assert '"lat":' in built_in("swift-nav,piksi-multi", """
        ! grep gnss_epoch /proc/modules || exit 1
        test -e /dev/pps0 -a -e /dev/ptp0
        gnss-sim --receiver swift-nav,piksi-multi --rate 1 &
        gnssctl epochs --count 3 --json""")


def test_a_family_that_was_left_out_is_refused_in_the_log():
    assert "st,teseo-vi needs the teseo family, which was left out" in \
        built_in("st,teseo-vi", "test ! -e /dev/gnss0; dmesg")
