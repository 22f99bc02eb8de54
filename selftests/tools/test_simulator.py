# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""gnss-sim itself, on a pty: commands as the documents give them, faults."""
import os
import random
import select
import subprocess
import time

import pytest

from framing import rtcm3, sbp, sentence
from simulator import gnss_sim
from support import BIN, json_lines

DEADLINE = 60


def teseo(subtype, *fields):
    return rtcm3((12, 4050), (8, subtype), *fields)


class Receiver:
    def __init__(self, directory, *args):
        self.socket = directory / "socket"
        self.process = subprocess.Popen(
            [BIN / "gnss-sim", "--receiver", *map(str, args), "--rate", "20",
             "--baud", "921600", "--socket", self.socket,
             "--pty", directory / "line", "--set", "hot_ttff_ms=0"])
        self.wait("epochs>=1")
        self.line = os.open(directory / "line", os.O_RDWR | os.O_NOCTTY)
        self.heard = b""

    def ask(self, *args, check=True):
        return gnss_sim("--socket", self.socket, *args, check=check)

    def tell(self, *assignments):
        self.ask("--tell", *assignments)

    def wait(self, *conditions):
        self.ask("--wait", *conditions)

    def get(self, *names):
        return self.ask("--get", *names).stdout.decode().split()

    def send(self, data):
        os.write(self.line, data)

    def expect(self, data):
        """Read past the data, and return what came before it."""
        end = time.monotonic() + DEADLINE
        while data not in self.heard:
            left = end - time.monotonic()
            assert left > 0 and select.select([self.line], [], [], left)[0]
            self.heard += os.read(self.line, 65536)
        before, _, self.heard = self.heard.partition(data)
        return before

    def command(self, text, reply=None):
        self.send(sentence(text))
        self.expect((sentence(reply) if reply else b"") + sentence(text))


@pytest.fixture
def start(tmp_path):
    started = []

    def start(*args):
        started.append(Receiver(tmp_path, *args))
        return started[0]

    yield start
    for receiver in started:
        receiver.process.terminate()
        assert receiver.process.wait(DEADLINE) == 0
        os.close(receiver.line)
        assert not receiver.socket.exists()


def test_only_saved_settings_outlast_a_reboot(start):
    rx = start("quectel,l26-t")
    rx.command("PSTMSETPAR,1303,0.1", "PSTMSETPAROK,1303")
    rx.command("PSTMSETPAR,1102,C", "PSTMSETPAROK,1102")
    rx.command("PSTMSAVEPAR", "PSTMSAVEPAROK")
    rx.command("PSTMSETPAR,1303,0.2", "PSTMSETPAROK,1303")
    assert rx.get("period_ms", "baud", "flash_writes") == \
        ["50", "921600", "1"]
    rx.command("PSTMGETPAR,1303", "PSTMSETPAR,1303,0.200000")
    rx.command("PSTMSRR")
    rx.expect(b"$PSTMVER,GNSSLIB")
    assert rx.get("period_ms", "baud", "reboots") == ["100", "460800", "1"]


def test_documented_sentences(start):
    """With the checksums that the Quectel note prints, or none."""
    rx = start("quectel,l89")
    rx.send(b"$PSTMSTAGPSONOFF,1\r\n")
    rx.expect(b"$PSTMPOLSTARTED*08")
    rx.send(b"$PSTMSTAGPSONOFF,0\r\n")
    rx.expect(b"$PSTMPOLSUSPENDED*02")
    rx.send(b"$PSTMSTAGPSONOFF,2\r\n")
    rx.expect(b"$PSTMPOLONOFFERROR*5F")


def test_suspend_restart_and_constellations(start):
    rx = start("st,teseo-vi", "--protocol", "nmea")
    rx.command("PSTMGPSSUSPEND", "PSTMGPSSUSPENDED")
    rx.command("PSTMSETCONSTMASK,1,0", "PSTMSETCONSTMASKOK,1")
    rx.send(sentence("PSTMGPSRESTART"))
    assert rx.expect(sentence("PSTMGPSRESTART")) == b""
    assert b",V," in rx.expect(b"$GNGGA")
    while b"$GPGSV" not in (cycle := rx.expect(b"$GNGGA")):
        pass
    assert b"$GLGSV" not in cycle and b"$GAGSV" not in cycle
    rx.wait("has_fix=1")


def test_refusing_ignoring_and_losing_the_reply(start):
    rx = start("quectel,l89")
    rx.tell("commands=refuse", "spare_commands=1")
    rx.command("PSTMPPS,2,8,3")
    rx.command("PSTMPPS,2,8,2", "PSTMPPSERROR")
    rx.tell("commands=ignore")
    rx.send(sentence("PSTMPPS,2,8,1"))
    rx.wait("commands_received=3")
    rx.tell("commands=mute")
    rx.send(sentence("PSTMPPS,2,1,0"))
    rx.wait("pulse_enabled=0", "pulse_least_fix=3d")
    rx.tell("commands=obey", "reply_delay_ms=300")
    sent = time.monotonic()
    rx.send(b"$PSTMHOT*00\r\n" + sentence("PSTMGETSWVER,6"))
    assert b"$PSTMPPS," not in rx.expect(b"$PSTMVER,BINIMG")
    assert time.monotonic() - sent > 0.25
    assert rx.get("damaged_frames", "restarts") == ["1", "0"]


def test_a_line_that_is_behind_loses_epochs_but_no_reply(start):
    rx = start("quectel,l26-t")
    rx.wait("epochs>=60")
    rx.send(sentence("PSTMSAVEPAR"))
    rx.wait("flash_writes=1")
    rx.expect(sentence("PSTMSAVEPAROK") + sentence("PSTMSAVEPAR"))


def test_teseo_pages_and_responses(start):
    rx = start("st,teseo-vi")

    def page(response_id, block, write, mask):
        return teseo(2, (10, response_id), (2, block), (8, 21), (1, 0),
                     (1, write), (16, 1 << 4), (32, mask))

    rx.send(page(7, 0, 1, 0x9) + page(8, 0, 0, 0x1))
    rx.expect(teseo(19, (10, 7), (16, 0)))
    rx.expect(teseo(19, (10, 8), (16, 0)))
    for block, mask in (1, 0x1), (3, 0x9):
        rx.send(teseo(18, (10, 0), (8, 10), (8, 21), (16, 1 << 4), (2, block)))
        rx.expect(page(0, block, 0, mask))
    rx.send(teseo(10, (10, 9), (5, 8), (2, 0)))
    rx.expect(teseo(19, (10, 9), (16, 1)))

    rx.send(teseo(15))
    rx.expect(teseo(22, (8, 3), (32, 0b10)))
    rx.send(teseo(16, (32, 1 << 31)))
    assert rx.expect(teseo(22, (8, 3), (32, 0b11))) == b""
    assert rx.get("systems", "flash_writes") == ["5", "1"]


def test_piksi_settings(start):
    rx = start("swift-nav,piksi-multi")

    def write(setting, status, value):
        rx.send(sbp(0xa0, setting))
        rx.expect(sbp(0xaf, bytes([status]) + value, sender=0x59b3))

    rx.send(sbp(0xa0, b"solution\0soln_freq\x002\0", sender=0x43))
    write(b"solution\0soln_freq\x007\0", 1, b"solution\0soln_freq\x0020\0")
    write(b"solution\0soln_freq\x0010\0", 0, b"solution\0soln_freq\x0010\0")
    write(b"no\0such\x001\0", 2, b"no\0such\0")
    assert rx.get("period_ms") == ["100"]
    rx.send(sbp(0xb6, bytes(4)))
    rx.expect(sbp(0xff00, b"\1\0\0\0", sender=0x59b3))
    assert rx.get("period_ms", "flash_writes") == ["50", "0"]


def test_a_piksi_as_shipped_obeys_without_a_reply(start):
    rx = start("swift-nav,piksi-multi", "--set", "as_shipped=1")
    rx.send(sbp(0xa0, b"pps\0width\x005\0"))
    rx.wait("pulse_width_ns=5000", "epochs+25")
    widen = b"uart0\0enabled_sbp_messages\x00175\0"
    rx.send(sbp(0xa0, widen))
    stream = rx.expect(sbp(0xaf, b"\0" + widen, sender=0x59b3))
    assert {frame["type"] for frame in json_lines("frames", "-", stdin=stream)
            } == {74, 65535}


def test_pulses(start, tmp_path):
    log = tmp_path / "pulse"
    log.touch()
    rx = start("gnss-epoch,generic", "--pulse", log, "--pulse-active-low")
    rx.wait("pulses>=1")
    rx.tell("pulse=off")
    count = int(*rx.get("pulses"))
    rx.tell("quit=1")
    rx.process.wait(DEADLINE)
    assert log.read_text().split() == \
        ["pull-up"] + ["pull-down", "pull-up"] * count


def test_mistaken_requests(start):
    rx = start("gnss-epoch,generic")
    for args, status, text in (
            (["--tell", "fix=4d"], 2, "it takes none 2d 3d"),
            (["--tell", "epochs=0"], 2, "can only be read"),
            (["--get", "weather"], 2, "nothing is called 'weather'"),
            (["--wait", "epochs<3"], 2, "nothing is called"),
            (["--wait", "reboots=1", "--timeout", 0.05], 1, "timed out")):
        done = rx.ask(*args, check=False)
        assert done.returncode == status and text in done.stderr.decode()


@pytest.mark.parametrize("args, text", [
    ([], "give --play"),
    (["--receiver", "acme,gps"], "no receiver is called"),
    (["--receiver", "quectel,l89", "--protocol", "sbp"], "does not speak"),
    (["--receiver", "quectel,l89", "--rate", "nan"], "--rate takes"),
    (["--receiver", "quectel,l89", "--start", "2027-02-30"], "--start takes"),
    (["--play", "x", "--rate", 1], "--rate needs --receiver")])
def test_mistaken_options(args, text):
    done = gnss_sim(*args, "--output", "-", check=False)
    assert done.returncode == 2 and text in done.stderr.decode()


def test_play_loops_and_paces(tmp_path):
    data = random.Random(1).randbytes(1000)
    (tmp_path / "capture").write_bytes(data)
    began = time.monotonic()
    assert gnss_sim("--play", tmp_path / "capture", "--output", "-", "--loop",
                    3, "--chunk", 7, "--baud", 100000).stdout == data * 3
    assert time.monotonic() - began > 0.25
