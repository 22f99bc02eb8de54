# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnssctl setup: the format of its file, and which entry a device gets."""
import pytest

from support import TOP, gnssctl

ROOF = """[roof]
port = /dev/serial/by-id/usb-x-if00
receiver = quectel,l26-t
baud = 9600
pulse = none
set constellations = gps galileo
set time/holdover_s = 5
"""
LISTED = """roof: /dev/serial/by-id/usb-x-if00 (absent) \
receiver=quectel,l26-t baud=9600 pulse=none
  set constellations=gps galileo
  set time/holdover_s=5
"""
DESCRIBED = "port = /dev/gnss/by-port/fe201000.serial"


@pytest.fixture
def setup_with(tmp_path):
    def run(content, *args):
        path = tmp_path / "conf"
        path.write_bytes(content if isinstance(content, bytes)
                         else content.encode())
        done = gnssctl("setup", "--file", path, *args, check=False)
        return (done.returncode, done.stdout.decode(),
                done.stderr.decode().replace(f"gnssctl: {path}:", ""))
    return run


@pytest.mark.parametrize("content", [
    ROOF, ROOF.rstrip(), ROOF.replace("\n", "\r\n"), ROOF.replace("\n", "\r"),
    ROOF.encode("utf-8-sig"), ROOF.encode("utf-16"),
    ROOF.replace(" = ", "="), ROOF.replace("set ", "\tset\t "),
    ROOF.replace("[roof]", " [ roof ] "), "; a\n" + ROOF,
    ROOF.replace("\n", " # über 'this' = [that]\n\n")])
def test_spellings_of_one_entry(setup_with, content):
    assert setup_with(content) == (0, LISTED, "")


def test_the_example_is_right():
    listed = gnssctl("setup", "--file", TOP / "userspace/system/examples"
                     / "gnss-epoch.conf").stdout
    assert listed.startswith(b"roof: ") and b"\nboard: " in listed


@pytest.mark.parametrize("lines, complaint", [
    ("[b]", "8: [b] has no port"),
    ("[b\nport=/dev/b", "8: a heading is [NAME]"),
    ("[b] port=/dev/b", "8: a heading is [NAME]"),
    ("[]\nport=/dev/b", "8: a name is 1 to 32"),
    ("[../b]\nport=/dev/b", "8: a name is 1 to 32"),
    ("[by-port]\nport=/dev/b", "8: a name is 1 to 32"),
    ("[gnss1]\nport=/dev/b", "8: the name 'gnss1' is reserved"),
    ("[default]\nport=/dev/b", "8: the name 'default' is reserved"),
    ("[roof]\nport=/dev/b", "8: this name is taken, on line 1"),
    ("[b]\nport=/dev/serial/by-id/usb-x-if00",
     "9: this port is taken, on line 2"),
    ("[b]\nport=ttyUSB0", "9: 'port' needs the whole path"),
    ("[b]\nport=/dev/ttyUSB*", "9: 'port' needs the whole path"),
    ("[b]\nport=/dev/gnss0", "9: 'port' needs the whole path"),
    ("[b]\nport=", "9: 'port' has no value"),
    ('[b]\nport="/dev/b"', "9: write the value without quotes"),
    ("[b]\nport /dev/b", "9: expected [NAME]"),
    ("[b]\nport\u00a0= /dev/b", "9: byte 0xc2 is not plain ASCII"),
    ("[b]\nport=/dev/b\nport=/dev/c", "10: 'port' is given already, on line"),
    ("[b]\nport=/dev/b\nreceiver=l26-t", "10: 'receiver' needs one that"),
    ("[b]\nport=/dev/b\nbaud=115,200", "10: 'baud' needs auto, or 300"),
    ("[b]\nport=/dev/b\nbaud=0", "10: 'baud' needs auto, or 300"),
    ("[b]\nport=/dev/b\npulse=yes", "10: 'pulse' needs dcd or none"),
    ("[b]\nport=/dev/b\nquiet_ms=1", "10: 'quiet_ms' is not port,"),
    ("[b]\nport=/dev/b\nset=1", "10: expected 'set NAME = VALUE'"),
    ("[b]\nport=/dev/b\nset --save=1", "10: expected 'set NAME = VALUE'"),
    ("[b]\nport=/dev/b\nset a/../b=1", "10: expected 'set NAME = VALUE'"),
    ("[b]\nport=/dev/b\nset save=1", "10: 'save' is not for every start"),
    ("[b]\nport=/dev/b\nset restart=hot", "10: 'restart' is not for every"),
    ("[b]\nport=/dev/b\nset baud=9600", "10: write 'baud = 9600'"),
    (f"[b]\npulse=dcd\n{DESCRIBED}", "9: 'pulse' is for a tty"),
    (f"[b]\n{DESCRIBED}\nreceiver=quectel,l89", "10: 'receiver' is for a tty"),
])
def test_a_fault_is_named_and_costs_one_entry(setup_with, lines, complaint):
    status, listed, said = setup_with(ROOF + lines)
    assert (status, listed) == (2, LISTED)
    assert said.startswith(complaint) and said.count("\n") == 1


def test_lines_before_any_heading(setup_with):
    assert setup_with("baud = 9600\n" + ROOF) == (
        2, LISTED, "1: 'baud' needs a heading above it, such as [roof]\n")


def test_another_kind_of_file_is_given_up(setup_with):
    status, listed, said = setup_with(b"\x1b[2J\xff\n" * 5000)
    assert (status, listed) == (1, "")
    assert said.count("\n") == 101 and "\x1b" not in said


@pytest.mark.parametrize("port, links, properties", [
    ("/dev/null", "", "GNSS_LISTED=1\nGNSS_NAME=a\n"),
    ("/dev/x/one", "/dev/x/two /dev/x/one", "GNSS_LISTED=1\nGNSS_NAME=a\n"),
    ("/dev/x/one", "/dev/x/one2 /dev/x/on", ""),
    ("/dev/gnss-uart", "/dev/gnss-uart", "GNSS_LISTED=1\nGNSS_NAME=a\n"),
    ("/dev/zero", "", ""),
    ("/dev/null\nbaud = 1", "", "GNSS_LISTED=1\n")])
def test_udev_hears_only_of_listed_ports(setup_with, monkeypatch, port, links,
                                         properties):
    monkeypatch.setenv("DEVLINKS", links)
    assert setup_with(f"[a]\nport = {port}", "--udev",
                      "/dev/null")[:2] == (0, properties)


@pytest.mark.parametrize("content, word", [
    (ROOF, "missing"), ("[a]\nport = /dev/null\nbaud = 1", "faulty")])
def test_a_port_without_a_good_entry_is_left_alone(setup_with, content, word):
    status, _, said = setup_with(content, "/dev/null")
    assert status == 2 and said.endswith(f" is {word}\n")
