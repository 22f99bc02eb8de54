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


def test_packages_hold_a_module_that_builds_and_tools_that_run(tmp_path):
    run("make", "deb", f"BUILD={tmp_path}")
    root = tmp_path / "root"
    for package in (tmp_path / "deb").glob("gnss-epoch-*.deb"):
        run("dpkg-deb", "-x", package, root)

    assert RELEASE in output(root / "usr/bin/gnssctl", "--version")
    for path in ("lib/udev/rules.d/60-gnss-epoch.rules",
                 "usr/include/linux/gnss_epoch.h",
                 "usr/share/man/man1/gnssctl.1.gz",
                 "usr/share/bash-completion/completions/gnssctl"):
        assert (root / path).is_file()

    source = root / f"usr/src/gnss-epoch-{RELEASE}"
    run("make", "-C", fetch("kernel", "6.1") / "build", f"M={source}")
    assert (source / "dkms.conf").is_file()
    assert (source / "gnss-epoch.ko").is_file()


def test_module_installs_under_destdir(tmp_path):
    run("make", "install-module", f"DESTDIR={tmp_path}",
        f"KDIR={fetch('kernel', '6.1')}/build",
        "MODULE_BUILD=build/modules/install")
    assert list(tmp_path.glob("lib/modules/6.1.*/*/gnss-epoch.ko"))
