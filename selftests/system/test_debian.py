# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Our packages on a whole Debian system, set up by the manual's recipes."""
import re

import pytest

from commands import TOP, output, run

HERE = TOP / "selftests/system/debian"
BOOTS = {"first-boot.sh": "none", "second-boot.sh": "quectel,l26-t"}
STEPS = [(boot, step) for boot in BOOTS for step in re.findall(
    r"\w+", (HERE / boot).read_text().split("\nrun_tests ")[1])]

INSTALLED = """
    test -f /usr/include/linux/gnss_epoch.h
    test -f /usr/share/man/man1/gnssctl.1.gz
    test -f /usr/share/bash-completion/completions/gnssctl
    dkms status | grep '^gnss-epoch/.*: installed'"""


@pytest.fixture(scope="module")
def transcripts(tmp_path_factory):
    """What each boot printed. They share a disk."""
    work = tmp_path_factory.mktemp("debian")
    disk = work / "disk"
    run("make", "deb", f"BUILD={work}/home/build")
    # Outside the emulator, which would make DKMS take many minutes.
    run(HERE / "make-disk", disk, work / "home",
        f"yes | {output(HERE / 'recipe', 'install')}{INSTALLED}")

    printed = {}
    for boot, receiver in BOOTS.items():
        printed[boot] = run(
            "selftests/vm/run", "--kernel", "6.12",
            "--root", disk, "--receiver", receiver, "--receiver", "none",
            "--", (HERE / boot).relative_to(TOP), status=None)
    disk.unlink()
    return printed


@pytest.mark.parametrize("boot, step", STEPS)
def test_step(transcripts, boot, step):
    done = transcripts[boot]
    said = done.stdout + done.stderr
    assert re.search(rf"^ok \d+ {step}$", done.stdout, re.M), said


@pytest.mark.parametrize("boot", BOOTS)
def test_the_guest_ends_well(transcripts, boot):
    assert transcripts[boot].returncode == 0, transcripts[boot].stderr


def test_the_example_has_the_manuals_line_for_chrony():
    example = TOP / "userspace/system/examples/chrony.conf"
    line = example.read_text().splitlines()[-1]
    assert f"'{line}'" in output(HERE / "recipe", "chrony")
