"""People's text: decoded however it was saved, and kept to one printable line."""

import codecs
import re
import unicodedata

# UTF-32 comes first: its little-endian mark begins like UTF-16's.
_MARKS = (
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
    """The encoding that a file's first bytes give away, if they do."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) >= 2 and start[:2].count(0) == 1:
        return "utf-16-le" if start[0] else "utf-16-be"
    return None


def decode(data: bytes, errors: str = "strict") -> str:
    """Unmarked text is UTF-8 where it can be, else what a US Windows program saves."""
    if encoding := marked_encoding(data):
        return data.decode(encoding, errors)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252" if is_legacy(data) else "utf-8", errors)


def is_legacy(data: bytes) -> bool:
    """Whether unmarked text is in a code page, and not UTF-8 with a few damaged bytes."""
    if data.isascii() or marked_encoding(data) or _NOT_LEGACY.search(data):
        return False
    sound = data.decode("utf-8", "ignore")
    damaged = len(data) - len(sound.encode())
    return damaged > len(sound) - len(sound.encode("ascii", "ignore"))


def one_line(text: str) -> str:
    """`text` without line breaks, control characters or runs of spaces."""
    if not text.isprintable():
        text = "".join(
            char if char.isprintable() else "" if unicodedata.category(char) == "Cf" else " "
            for char in text
        )
    return " ".join(text.split())
