"""Reads standard input a line at a time, whatever its encoding."""

import io
import re
import sys
from collections.abc import Iterator

from console.cli.output import chosen_encoding
from console.core.text import decode, is_legacy, marked_encoding

_LONGEST_LINE = 4096
# cmd's `echo` writes the DOS code page. Read as Windows-1252, its é, ñ, ó and others are signs
# that nobody types after a letter.
_DOS_ACCENT = re.compile(rb"[A-Za-z][\x81-\x84\x87-\x89\x90\xa2-\xa5]|[A-Za-z]\xa1[a-z]")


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
            line = line if marked else _decode_line(line.encode("latin-1"))
            if with_blank or line.strip().strip("\ufeff\x1a"):
                yield line.rstrip("\n")
    finally:
        stream.detach()


def _decode_line(data: bytes) -> str:
    """Decode UTF-8 as that, and anything else in the code page that is named or that fits."""
    if is_legacy(data):
        if (chosen := chosen_encoding()) and not chosen.startswith(("utf", "ascii")):
            return data.decode(chosen, "replace")
        if _DOS_ACCENT.search(data):
            return data.decode("cp850")
    return decode(data, "replace")
