"""Streams that take no output."""

import os

BROKEN_STREAMS = ["closed pipe", *["full disk"] * os.path.exists("/dev/full")]


def broken_stream(kind):
    if kind == "full disk":
        return open("/dev/full", "wb")
    reader, writer = os.pipe()
    os.close(reader)
    return open(writer, "wb")
