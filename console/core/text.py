"""Decodes users' text in whatever encoding it was saved, and cleans it to one printable line."""

import codecs
import re
import unicodedata

# UTF-32 comes first: its little-endian mark begins like UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# UTF-8's accents, Greek and punctuation, and the two bytes that mostly come from damage. Read as
# Windows-1252 they are Ã©, Î©, â€“, þ and ÿ, which nobody types.
_NOT_LEGACY = re.compile(rb"[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\xbf]{2}|[\xfe\xff]")


def marked_encoding(start: bytes) -> str | None:
    """Return the encoding that a file's first bytes reveal, or None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) >= 2 and start[:2].count(0) == 1:
        return "utf-16-le" if start[0] else "utf-16-be"
    return None


def decode(data: bytes, errors: str = "strict") -> str:
    """Decode by the byte order mark, else as UTF-8 where possible, else as Windows-1252."""
    if encoding := marked_encoding(data):
        return data.decode(encoding, errors)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252" if is_legacy(data) else "utf-8", errors)


def is_legacy(data: bytes) -> bool:
    """Return whether text is in a Windows code page, rather than UTF-8 with a few damaged bytes."""
    if data.isascii() or marked_encoding(data) or _NOT_LEGACY.search(data):
        return False
    valid = data.decode("utf-8", "ignore")
    damaged = len(data) - len(valid.encode())
    return damaged > len(valid) - len(valid.encode("ascii", "ignore"))


def one_line(text: str) -> str:
    """Return the text without line breaks, control characters or runs of spaces."""
    if not text.isprintable():
        text = "".join(
            char if char.isprintable() else "" if unicodedata.category(char) == "Cf" else " "
            for char in text
        )
    return " ".join(text.split())
