# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The simulated u-blox, against recorded exchanges, ubxtool and convbin."""
import json
import os
import select
import struct
import subprocess
import tty

import pytest

from simulator import gnss_sim, record, truth
from support import BIN, capture

ACK, NAK = b"\x05\x01", b"\x05\x00"
CFG_PRT, CFG_VALSET, CFG_VALGET = b"\x06\x00", b"\x06\x8a", b"\x06\x8b"
MON_VER = b"\x0a\x04"


def ubx(kind, payload=b""):
    body = kind + struct.pack("<H", len(payload)) + payload
    low = high = 0
    for byte in body:
        low += byte
        high += low
    return b"\xb5\x62" + body + bytes([low % 256, high % 256])


def frames_in(data):
    at = data.find(b"\xb5\x62")
    while 0 <= at <= len(data) - 8:
        length = int.from_bytes(data[at + 4:at + 6], "little")
        frame = ubx(data[at + 2:at + 4], data[at + 6:at + 6 + length])
        if data.startswith(frame, at):
            yield frame
        at = data.find(b"\xb5\x62", at + 2)


def is_answer(frame):
    return frame[2] in (5, 6) or frame[2:4] == MON_VER


class Receiver:
    """On a pty, and with no epochs in the way of its answers."""

    def __init__(self, folder, name, baud):
        self.socket = folder / "socket"
        self.process = subprocess.Popen(
            [BIN / "gnss-sim", "--receiver", name, "--baud", str(baud),
             "--pty", folder / "pty", "--socket", self.socket,
             "--rate", "1", "--set", "latency_ms=60000"])
        self.get("epochs")
        self.fd = os.open(folder / "pty", os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.fd)

    def get(self, name):
        return gnss_sim("--socket", self.socket, "--get",
                        name).stdout.decode().strip()

    def ask(self, request, count):
        os.write(self.fd, request)
        data = b""
        while True:
            answers = list(filter(is_answer, frames_in(data)))
            if len(answers) >= count:
                return answers
            assert select.select([self.fd], [], [], 60)[0], request.hex()
            data += os.read(self.fd, 4096)

    def close(self):
        os.close(self.fd)
        self.process.terminate()
        self.process.wait()


@pytest.fixture
def start(tmp_path):
    started = []

    def run(name, baud):
        started.append(Receiver(tmp_path, name, baud))
        return started[-1]
    yield run
    for receiver in started:
        receiver.close()


def logged(name, sent):
    lines = map(json.loads, capture(name).read_text().splitlines())
    data = "".join(line.get("bin", "") for line in lines
                   if line.get("out", False) == sent)
    return list(frames_in(bytes.fromhex(data)))


def test_m8t_answers_as_the_real_one_did(start):
    log = "timed/m8t-tp-legacy-cfg.jsonl"
    requests = logged(log, sent=True)
    # The first CFG-PRT write met output in progress, and was repeated.
    assert requests.pop(2) == requests[2]
    receiver = start("u-blox,m8t", 9600)
    answers = []
    for request in requests:
        is_cfg_poll = request[2] == 6 and len(request) == 8
        answers += receiver.ask(request, 2 if is_cfg_poll else 1)
    assert answers == list(filter(is_answer, logged(log, sent=False)))


def test_f9p_takes_recorded_keys(start):
    receiver = start("u-blox,gnss", 38400)
    real = capture("ubx/f9p-mon.ubx").read_bytes()
    assert receiver.ask(ubx(MON_VER), 1)[0] in real
    assert receiver.ask(ubx(CFG_PRT), 2)[1] == ubx(ACK, CFG_PRT)

    pulse = logged("timed/f10t-pulse-valset.jsonl", sent=True)[-1]
    assert receiver.ask(pulse, 1) == [ubx(ACK, CFG_VALSET)]
    assert receiver.get("pulse_width_ns") == "100000000"

    # As recorded: the layers that hold nothing refuse, and send no reply.
    for layer, count, last in ((0, 2, ACK), (1, 1, NAK), (2, 1, NAK),
                               (7, 2, ACK)):
        everything = ubx(CFG_VALGET, struct.pack("<BBHI", 0, layer, 0,
                                                 0x0fff0000))
        assert receiver.ask(everything, count)[-1] == ubx(last, CFG_VALGET)


def test_one_bad_key_spoils_a_command(start):
    receiver = start("u-blox,gnss", 38400)
    items = struct.pack("<BBHIHIB", 0, 1, 0, 0x30210001, 200, 0x20ff0001, 1)
    assert receiver.ask(ubx(CFG_VALSET, items), 1) == [ubx(NAK, CFG_VALSET)]
    assert receiver.get("period_ms") == "1000"


@pytest.mark.parametrize("name", ["u-blox,gnss", "u-blox,m8t"])
def test_peers_read_the_scene(name, tmp_path):
    path = record(tmp_path / "scene.ubx", name, "ubx")
    scene = truth(name)
    with path.open("rb") as stream:
        decoded = subprocess.run(["gpsdecode"], stdin=stream, check=True,
                                 capture_output=True).stdout
    fixes = {report["time"]: report
             for report in map(json.loads, decoded.splitlines())
             if report["class"] == "TPV"}
    for wanted in scene[1:]:
        for key in ("lat", "lon"):
            assert fixes[wanted["utc"]][key] == pytest.approx(
                wanted["fix"][key], abs=1e-7)

    subprocess.run(["convbin", "-r", "ubx", "-o", tmp_path / "scene.obs",
                    path], check=True, capture_output=True)
    text = (tmp_path / "scene.obs").read_text()
    ranges = [obs["range"] for epoch in scene for obs in epoch["obs"]
              if obs["sv"][0] in "GR" and obs["sig"] == "1C"]
    assert ranges
    assert all(f"{value - 1e-6:.3f}" in text or f"{value + 1e-6:.3f}" in text
               for value in ranges)
