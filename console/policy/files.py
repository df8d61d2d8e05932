"""Reading a bundle's files, within a size limit."""

import re
from pathlib import Path

from console.core.text import decode
from console.policy.problems import refusal

MEGABYTE = 1024 * 1024
_LINE_END = re.compile(r"\r+\n|\r")


def read_bytes(file: Path, limit: int) -> bytes:
    try:
        if not file.is_file():
            raise refusal(file, 0, "the file is missing")
        with file.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise refusal(file, 0, f"cannot be read ({error.strerror})") from error
    if len(data) > limit:
        raise refusal(file, 0, f"is larger than the limit of {limit // MEGABYTE} MB")
    return data


def read_text(file: Path, limit: int) -> str:
    data = read_bytes(file, limit)
    try:
        text = decode(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise refusal(file, line, "is not readable text; save it as UTF-8") from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise refusal(file, line, "holds binary data; save it as UTF-8 text")
    # Old DOS tools end a file with Ctrl+Z.
    return _LINE_END.sub("\n", text).rstrip("\x1a")
