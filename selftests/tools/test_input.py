# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Captures as people save them, files that are none, and endless input."""
import codecs
import gzip
import json
import os
import random
import resource
import subprocess
import threading

import pytest
from support import BIN, capture, epochs, gnssctl

LINES = [
    "$GPGGA,161229.487,3723.2475,N,12158.3416,W,1,07,1.0,9.0,M,,,,0000*18",
    "$GPRMC,161229.487,A,3723.2475,N,12158.3416,W,0.13,309.62,120598,,*10",
    "$GPGGA,161230.487,3723.2475,N,12158.3416,W,1,07,1.0,9.0,M,,,,0000*10",
    "$GPRMC,161230.487,A,3723.2475,N,12158.3416,W,0.13,309.62,120598,,*18",
]
TEXT = "".join(line + "\r\n" for line in LINES)
CLEAN = TEXT.encode()
MIB = 2**20

# FLAT_MEMORY_MIB=1000 makes the long test a gigabyte.
LONG_MIB = int(os.environ.get("FLAT_MEMORY_MIB", 100))

SAVED_AS = {
    "lf": lambda t: t.replace("\r", "").encode(),
    "cr": lambda t: t.replace("\n", "").encode(),
    "no final newline": lambda t: t.rstrip().encode(),
    "bom": lambda t: t.encode("utf-8-sig"),
    "comments": lambda t: f"# Über U\n#\n# as in {LINES[2]}\n{t}".encode(),
    "timestamps": lambda t: "".join(f"[2024-01-02 03:04:05.678] {line}"
                                    for line in t.splitlines(True)).encode(),
    "quoted": lambda t: "".join(f'1,"{line}"\n'
                                for line in t.splitlines()).encode(),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16be": lambda t: codecs.BOM_UTF16_BE + t.encode("utf-16-be"),
    "utf-16 unmarked": lambda t: t.encode("utf-16-le"),
    "utf-16 titled": lambda t: f"# 卫星定位 🛰\n{t}".encode("utf-16"),
    "utf-32": lambda t: t.encode("utf-32"),
    "gzip": lambda t: gzip.compress(t.encode()),
    "gzip members": lambda t: (gzip.compress(t[:99].encode()) +
                               gzip.compress(t[99:].encode()) + bytes(512)),
    "gzip of utf-16": lambda t: gzip.compress(t.encode("utf-16")),
}


def start(*args, **options):
    return subprocess.Popen([BIN / "gnssctl", *args], stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                            bufsize=0, **options)


def run_fed(chunks, *args, **options):
    """Feed it until it stops reading. Return status, output and bytes fed."""
    process, fed = start(*args, **options), [0]

    def feed():
        try:
            for chunk in chunks:
                fed[0] += process.stdin.write(chunk)
        except BrokenPipeError:
            pass
        process.stdin.close()

    thread = threading.Thread(target=feed)
    thread.start()
    output, errors = process.stdout.read(), process.stderr.read()
    thread.join()
    return process.wait(), output, errors.decode(), fed[0]


@pytest.mark.parametrize("form", SAVED_AS)
def test_saved_forms_give_the_same_epochs(form, tmp_path):
    expected = epochs("-", stdin=CLEAN)
    assert [e["utc"] for e in expected] == ["1998-05-12T16:12:29.487Z",
                                            "1998-05-12T16:12:30.487Z"]
    data = SAVED_AS[form](TEXT)
    (tmp_path / "saved").write_bytes(data)
    assert epochs(tmp_path / "saved") == expected

    # Frames, because a pause of half a second would close an epoch.
    bytewise = run_fed((bytes([b]) for b in data), "frames", "-", "--raw")
    assert bytewise[:3] == (0, CLEAN, "")


@pytest.mark.parametrize("form", SAVED_AS)
def test_saved_forms_of_a_real_capture(form):
    path = capture("nmea/quectel-l76k-nmea.log")
    text = "".join(line + "\r\n" for line in path.read_text().splitlines()
                   if line.startswith("$"))
    assert epochs("-", stdin=SAVED_AS[form](text)) == epochs(path)


@pytest.mark.parametrize("prefix", [b"", b"\xff\xfe", b"\xfe\xff", b"\x1f\x8b",
                                    b"\xef\xbb\xbf", b"#"])
def test_binary_is_not_taken_for_text(prefix):
    data = capture("rtcm3/piksi-msm5-5hz.rtcm3").read_bytes()
    assert gnssctl("frames", "-", "--raw", stdin=prefix + data).stdout == data
    assert gnssctl("frames", "-", "--raw",
                   stdin=gzip.compress(prefix + data)).stdout == data


@pytest.mark.parametrize("data, cause", [
    (b"", "is empty"),
    (b"\xff\xfe", "is empty"),
    (gzip.compress(b""), "is empty"),
    (b"\r\n\r\n", "blank lines"),
    (bytes(999), "zero bytes"),
    (b"     3.04           OBSERVATION DATA    M" + b" " * 19 +
     b"RINEX VERSION / TYPE\n", "RINEX"),
    ("".join(line[:-3] + "\n" for line in LINES).encode(), "no checksum"),
    (CLEAN.replace(b"3723", b"3724"), "wrong checksums"),
    (bytes(random.Random(1).choices(b"\0\x18\x60\x78\x80\x98\xe0\xf8\xfe",
                                    k=5000)), "baud rate"),
    (b"d3 00 13 3e d7 d3 02 02\n", "hex dump"),
    (b"PK\3\4" + bytes(50), "unpack"),
    (gzip.compress(gzip.compress(CLEAN)), "twice"),
    (b"<!DOCTYPE html>", "web page"),
    (b"HTTP/1.1 401 Unauthorized\r\n\r\n", "password"),
    (b"hello\n", "text without"),
], ids=lambda value: value if isinstance(value, str) else "")
@pytest.mark.parametrize("command", ["epochs", "frames"])
def test_no_frames_names_the_cause(command, data, cause):
    done = gnssctl(command, "-", stdin=data, check=False)
    assert (done.returncode, done.stdout) == (1, b"")
    assert cause in done.stderr.decode()


@pytest.mark.parametrize("name, options, cause", [
    ("greis/bend-2018-default.jps", [], "needs --protocol unistar"),
    ("greis/alpha-2014-raw-eph.jps", [], "needs --protocol unistar"),
    ("sbp/piksi-2018-gps-glo.sbp", ["--protocol", "nmea"], "looks like SBP"),
    ("nav/yuma-gps-week1890.alm", [], "gnssctl ephem")])
def test_no_frames_in_a_real_file(name, options, cause):
    done = gnssctl("epochs", capture(name), *options, check=False)
    assert done.returncode == 1 and cause in done.stderr.decode()


def test_missing_sources(tmp_path):
    for path, cause in [(tmp_path / "none", "No such file"),
                        (tmp_path, "Is a directory"),
                        ("/dev/gnss99", "driver is not loaded")]:
        done = gnssctl("epochs", path, check=False)
        assert done.returncode == 1 and cause in done.stderr.decode()


def test_a_plain_tty_gets_advice():
    ours, theirs = os.openpty()
    done = gnssctl("epochs", os.ttyname(theirs), "--timeout", 0.1)
    os.close(ours)
    os.close(theirs)
    assert b"gnssctl attach" in done.stderr


@pytest.mark.parametrize("damage, cause", [
    (lambda data: data[:-6], "cut short"),
    (lambda data: data[:-8] + bytes(8), "damaged")])
def test_damaged_gzip_gives_what_it_holds(damage, cause):
    done = gnssctl("frames", "-", "--raw", check=False,
                   stdin=damage(gzip.compress(CLEAN)))
    assert (done.returncode, done.stdout) == (1, CLEAN)
    assert cause in done.stderr.decode()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_pipe_is_delivered_at_once(pack):
    with start("epochs", "-", "--json") as process:
        process.stdin.write(pack(CLEAN))
        times = [json.loads(process.stdout.readline())["utc_tod"]
                 for _ in range(2)]
        assert times == [58349.487, 58350.487] and process.poll() is None


def test_timeout_ends_a_silent_pipe():
    with start("epochs", "-", "--timeout", "0.2") as process:
        assert process.wait(60) == 0


def for_ever(chunk, first=b""):
    yield first
    while True:
        yield chunk


@pytest.mark.parametrize("command", ["epochs", "ephem"])
@pytest.mark.parametrize("chunks, cause, most_mib", [
    (lambda: for_ever(b"A" * MIB, b"$GPGGA,"), "line", 34),
    (lambda: for_ever(b"A" * MIB, CLEAN * 20), "line", 34),
    (lambda: for_ever(random.Random(2).randbytes(MIB)), "noise", 34),
    (lambda: for_ever(gzip.compress(bytes(8 * MIB))), "gzip bomb", 1),
    (lambda: for_ever(gzip.compress(b"\n" * 8 * MIB), gzip.compress(CLEAN)),
     "gzip bomb", 1),
], ids=["line", "line after frames", "noise", "bomb", "bomb after frames"])
def test_endless_input_is_refused(command, chunks, cause, most_mib):
    status, _, errors, fed = run_fed(chunks(), command, "-")
    assert status == 1 and cause in errors and fed < most_mib * MIB


def test_a_big_honest_gzip_passes():
    done = gnssctl("epochs", "-", "--summary", "--json",
                   stdin=gzip.compress(CLEAN * 40000))
    assert json.loads(done.stdout)["frames"] == 160000


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (64 * MIB, 64 * MIB))


def test_memory_is_flat():
    data = capture("rtcm3/oem729-msm7-all-eph.rtcm3").read_bytes()
    copies = LONG_MIB * MIB // len(data)
    status, output, errors, _ = run_fed([data] * copies, "epochs", "-",
                                        "--summary", "--json",
                                        preexec_fn=cap_memory)
    assert (status, errors) == (0, "")
    assert json.loads(output)["bytes"] == copies * len(data)
