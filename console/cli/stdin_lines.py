"""Reads standard input a line at a time, whatever its encoding."""

import io
import sys
from collections.abc import Iterator

from console.core.text import decode, marked_encoding

_LONGEST_LINE = 4096


def input_lines(*, with_blank: bool = False) -> Iterator[str]:
    """Yield each line of standard input as soon as it arrives, but blank ones only if asked."""
    if sys.stdin is None:
        return
    raw = sys.stdin.buffer
    marked = marked_encoding(raw.peek(4)[:4]) if isinstance(raw, io.BufferedReader) else None
    # Latin-1 keeps the bytes, so that each unmarked line can be decoded by itself.
    stream = io.TextIOWrapper(raw, marked or "latin-1", "replace")
    try:
        while line := stream.readline(_LONGEST_LINE):
            # Of an overlong line, keep only the first part that is not blank.
            rest = line
            while rest and not rest.endswith("\n"):
                rest = stream.readline(_LONGEST_LINE)
                line = line if line.strip() else rest
            line = line if marked else decode(line.encode("latin-1"), "replace")
            if with_blank or line.strip().strip("\ufeff\x1a"):
                yield line.rstrip("\n")
    finally:
        stream.detach()
