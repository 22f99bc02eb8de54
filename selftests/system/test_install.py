# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Installation, the Debian packages, the manual pages and completion."""
import re

import pytest

from commands import TOP, fetch, output, run

GNSSCTL = TOP / "build/bin/gnssctl"
RELEASE = re.search(r'PACKAGE_VERSION="(.*)"',
                    (TOP / "dkms.conf").read_text())[1]


def subcommands():
    listing = output(GNSSCTL, "--help").split("Commands:\n")[1]
    return [line.split()[0] for line in listing.split("\n\n")[0].splitlines()]


def options(command):
    listing = output(GNSSCTL, command, "--help").split("Options:\n")[1]
    return re.findall(r"^ {2,6}(?:-., )?(--[\w-]+)",
                      listing.split("\n\n")[0], re.M)


def complete(*words):
    return output("bash", "-c", """. userspace/system/completion/gnssctl
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _gnssctl "$1" "${@: -1}" "${@: -2:1}"
        echo "${COMPREPLY[@]}" """, "bash", GNSSCTL, *words).split()


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    destination = tmp_path_factory.mktemp("with space")
    run("make", "install-tools", f"DESTDIR={destination}", "PREFIX=/opt/g")
    return destination / "opt/g"


def test_release_is_the_same_everywhere(prefix):
    assert output(prefix / "bin/gnssctl", "--version") == f"gnssctl {RELEASE}"
    assert output("dpkg-parsechangelog", "-S", "Version") == RELEASE


def test_rules_and_units_name_the_installed_program(prefix):
    for path in ("systemd/system/gnss-epoch@.service",
                 "udev/rules.d/99-zz-gnss-epoch.rules"):
        assert "/opt/g/bin/gnssctl " in (prefix / "lib" / path).read_text()


@pytest.mark.parametrize("language", ["c", "c++"])
def test_installed_header_stands_alone(prefix, language):
    run("gcc", "-Wall", "-Werror", "-fsyntax-only", "-I", prefix / "include",
        "-x", language, "-", stdin="#include <linux/gnss_epoch.h>\n")


@pytest.mark.parametrize("name", ["gnssctl", "gnss-sim"])
def test_manual_page_renders_cleanly(prefix, name):
    done = run("man", "--warnings", "-l", prefix / f"share/man/man1/{name}.1")
    assert done.stderr == ""
    assert "--protocol" in done.stdout
    assert f"gnss-epoch {RELEASE}" in done.stdout


def test_manual_page_has_every_option(prefix):
    page = output("man", "-l", prefix / "share/man/man1/gnssctl.1")
    for command in subcommands():
        section = re.split(r"\n   \w", page.split(f"\n   {command}\n")[1])[0]
        assert all(option in section for option in options(command)), command


def test_completion():
    assert complete("") == subcommands()
    assert complete("epo") == ["epochs"]
    assert complete("epochs", "--protocol", "r") == ["rtcm3"]
    for command in subcommands():
        assert complete(command, "--") == options(command)


def test_missing_kernel_headers_are_named(tmp_path):
    done = run("make", "module", f"KDIR={tmp_path}", status=2)
    assert f"No kernel headers in {tmp_path}" in done.stderr


def test_module_installs_under_destdir(tmp_path):
    """With the pc board's flags and lock, so that its build serves."""
    run("flock", "build/vm.lock", "make", "install-module",
        f"DESTDIR={tmp_path}", f"KDIR={fetch('kernel', '6.1')}/build",
        "MODULE_BUILD=build/modules/pc-6.1", "KCFLAGS=-g0",
        "CONFIG_DEBUG_INFO_BTF_MODULES=")
    assert list(tmp_path.glob("lib/modules/6.1.*/*/gnss-epoch.ko"))
