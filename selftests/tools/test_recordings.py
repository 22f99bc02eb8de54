# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Recordings and packet logs: as sources, under status, and replayed."""
import gzip
import json
import subprocess

import pytest

from support import BIN, capture

SECONDS = 20


def run(program, *args, status=0):
    done = subprocess.run([BIN / program, *map(str, args)], text=True,
                          capture_output=True)
    assert done.returncode == status, done.stderr
    return done


def sentence(text):
    total = 0
    for byte in text.encode():
        total ^= byte
    return f"${text}*{total:02X}\r\n".encode()


def fix(second, state="A"):
    return sentence(f"GPRMC,1200{second:02}.00,{state},4712.00,N,00834.00,E,"
                    "0.0,0.0,150127,,")


def lines(seconds=SECONDS, pulse=True, latency=0.2, state="A", settings=()):
    yield "gnss-epoch recording 1"
    yield from (f"99.5 set {setting}" for setting in settings)
    yield "99.5 byte 0.001041666"
    for second in range(seconds):
        if pulse:
            yield f"{100 + second}.0 edge 1"
            yield f"{100 + second}.1 edge 0"
        yield f"{100 + second + latency:.3f} in {fix(second, state).hex()}"
        if second == 1:
            yield f"{101 + latency:.3f} out {fix(59).hex()}"


def write(tmp_path, text, name="a.rec"):
    (tmp_path / name).write_text("\n".join(text) + "\n")
    return tmp_path / name


def status(path, code):
    return json.loads(run("gnssctl", "status", path, "--json",
                          status=code).stdout)


@pytest.mark.parametrize("command", ["epochs", "frames"])
@pytest.mark.parametrize("saved", [
    lambda data: data,
    gzip.compress,
    lambda data: data.replace(b"\n", b"\r\n"),
    lambda data: data.decode().encode("utf-16"),
    lambda data: data.replace(b"\n", b"\n# a note\n\n5.0 novelty 7\n"),
])
def test_it_reads_as_the_bytes_that_were_received(tmp_path, command, saved):
    path = write(tmp_path, lines())
    path.write_bytes(saved(path.read_bytes()))
    (tmp_path / "raw").write_bytes(b"".join(map(fix, range(SECONDS))))
    done = run("gnssctl", command, "--json", path)
    assert (done.stdout, done.stderr) == \
        (run("gnssctl", command, "--json", tmp_path / "raw").stdout, "")


@pytest.mark.parametrize("damage", [
    "105.5 in 24x", "in 24", "105.5 edge -1", "9" * 30 + " in 24",
    "105.5 in " + "24" * 9000,
], ids=range(5))
def test_a_damaged_line_costs_only_itself(tmp_path, damage):
    text = list(lines())
    text.insert(9, damage)
    done = run("gnssctl", "frames", "--json", write(tmp_path, text))
    assert len(done.stdout.splitlines()) == SECONDS
    assert "a.rec:10: skipped a damaged line" in done.stderr


@pytest.mark.parametrize("version", ["2", "10"])
def test_a_later_version_is_refused(tmp_path, version):
    path = write(tmp_path, [f"gnss-epoch recording {version}", "1.0 in 24"])
    assert "only version 1" in run("gnssctl", "epochs", path, status=1).stderr


def test_status_finds_the_lock(tmp_path):
    found = status(write(tmp_path, lines()), 0)
    assert (found["state"], found["findings"]) == ("locked", [])
    assert SECONDS - 7 <= found["labels"] <= SECONDS - 4
    assert found["history"][0]["state"] == "acquiring"


@pytest.mark.parametrize("how, finding, code", [
    (dict(pulse=False), "no-pulse", 1),
    (dict(pulse=False, settings=["time/reason not-wired"]),
     "pulse-not-wired", 0),
    (dict(state="V"), "no-fix", 1),
    (dict(latency=0.99), "late-message", 1),
    (dict(settings=["time/earliest_date 2030-01-01"]), "date-too-old", 1),
    (dict(settings=["time/leap_wait always"]), "leap-wait", 0),
])
def test_status_says_why_there_was_none(tmp_path, how, finding, code):
    found = status(write(tmp_path, lines(**how)), code)
    assert found["labels"] == 0
    assert [entry["name"] for entry in found["findings"]] == [finding]


def test_a_plain_capture_is_no_recording(tmp_path):
    (tmp_path / "raw").write_bytes(fix(0))
    assert "neither a receiver nor a recording" in \
        run("gnssctl", "status", tmp_path / "raw", status=1).stderr
    assert "no times" in run("gnssctl", "record", tmp_path / "raw", "-o",
                             tmp_path / "out", status=1).stderr
    assert not (tmp_path / "out").exists()


def test_replay_sends_what_was_received(tmp_path):
    run("gnss-sim", "--play", write(tmp_path, lines(2)), "--output",
        tmp_path / "wire")
    assert (tmp_path / "wire").read_bytes() == fix(0) + fix(1)


@pytest.mark.parametrize("name", [
    "m8t-tp-legacy-cfg", "m10-tp-valset", "f9t-backlog-galileo",
    "um980-config-exchange"])
def test_a_packet_log_is_converted_byte_for_byte(name):
    path = capture(f"timed/{name}.jsonl")
    logged = [("out" if entry.get("out") else "begin",
               entry.get("bin") or entry["ascii"].encode().hex())
              for entry in map(json.loads, path.read_text().splitlines())
              if "type" not in entry]
    events = [tuple(line.split()[1:]) for line in run(
        "gnssctl", "record", path, "-o", "-").stdout.splitlines()[1:]]
    assert [event for event in events if event[0] != "edge"] == logged


def test_a_piksis_log_locks_behind_pulses_on_its_hosts_seconds():
    path = capture("timed/piksi-10hz.jsonl")
    frames = run("gnssctl", "frames", path, "--json").stdout.splitlines()
    assert [json.loads(frame)["type"] for frame in frames] == \
        [json.loads(line)["data"]["msg_type"]
         for line in path.read_text().splitlines()]
    assert status(path, 0)["state"] == "locked"
