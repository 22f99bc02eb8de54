# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""SBP's tables against libsbp, in both directions."""
import math
import struct

import peers
from support import capture, gnssctl, json_lines

ENVELOPE = {"crc", "length", "msg_type", "msg_name", "payload", "preamble",
            "sender"}


def leaves(value, path=""):
    """Each number, string or list of numbers, under its dotted name."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from leaves(member, f"{path}.{key}" if path else key)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for index, element in enumerate(value):
            yield from leaves(element, f"{path}[{index}]")
    else:
        yield path, value


def same(ours, theirs):
    """libsbp prints a float with as few digits as its width needs."""
    if isinstance(ours, list):
        return len(ours) == len(theirs) and all(map(same, ours, theirs))
    if isinstance(ours, float):
        return (math.isclose(ours, theirs, rel_tol=1e-15) or
                struct.unpack("f", struct.pack("f", theirs))[0] == ours)
    return ours == theirs


def differences(frame, fields):
    ours, theirs = dict(leaves(frame["fields"])), dict(leaves(fields or {}))
    return [(frame.get("name"), key, ours.get(key), theirs.get(key))
            for key in ours.keys() | theirs.keys()
            if key not in ours or key not in theirs or
            not same(ours[key], theirs[key])]


def argument(value):
    if isinstance(value, list):
        return ",".join(map(argument, value))
    if isinstance(value, str):
        return "".join(f"\\x{ord(c):02x}" for c in value)
    return repr(value)


def test_vectors_decode_to_their_fields():
    vectors = peers.read_json_lines("sbp/libsbp-vectors.jsonl")
    stream = b"".join(bytes.fromhex(v["frame_hex"]) for v in vectors)
    frames = json_lines("frames", "-", stdin=stream)
    assert len(frames) == len(vectors) > 400
    assert [d for frame, vector in zip(frames, vectors)
            for d in differences(frame, vector["fields"])] == []
    for frame, vector in zip(frames, vectors):
        assert "name" in frame and "extra" not in frame
        assert frame["type"] == vector["msg_type"]
        assert frame["sender"] == vector["sender"]


def test_vectors_encode_to_their_bytes():
    wrong = []
    for vector in peers.read_json_lines("sbp/libsbp-vectors.jsonl"):
        done = gnssctl("send", "--dry-run", "--protocol", "sbp",
                       "--sender", vector["sender"], vector["msg_type"],
                       *(f"{path}={argument(value)}"
                         for path, value in leaves(vector["fields"] or {})
                         if value != []),
                       check=False)
        if done.stdout.decode().strip() != vector["frame_hex"]:
            wrong.append((vector["name"], done.stderr))
    assert wrong == []


def test_capture_equals_sbp2json():
    expected = peers.read_json_lines("sbp/piksi-2020-multi-eph.jsonl")
    frames = json_lines("frames", capture("sbp/piksi-2020-multi-eph.sbp"))
    assert [f["name"] for f in frames] == [e["msg_name"] for e in expected]
    for frame, theirs in zip(frames, expected):
        fields = {k: v for k, v in theirs.items() if k not in ENVELOPE}
        assert differences(frame, fields) == []


def test_the_one_message_without_a_vector():
    done = gnssctl("send", "--raw", "MSG_FILEIO_WRITE_REQ", "sequence=1",
                   "offset=2", "filename=a.b", "data=7,8")
    assert done.stdout[:-2] == (b"\x55\xad\x00\x42\x00\x0e" b"\1\0\0\0"
                                b"\2\0\0\0" b"a.b\0" b"\7\x08")
