"""Finding the encoding of a text file, and saying when it is only a guess."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.core.text import marked_encoding

ENCODINGS: Final = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "utf-7": "UTF-7",
    "windows-1252": "Windows-1252 (Western)",
    "mac-roman": "Mac Roman (Western)",
    "cp437": "DOS 437 (US)",
    "cp850": "DOS 850 (Western)",
    "windows-1250": "Windows-1250 (Central European)",
    "windows-1251": "Windows-1251 (Cyrillic)",
    "koi8-r": "KOI8-R (Cyrillic)",
    "windows-1253": "Windows-1253 (Greek)",
    "windows-1254": "Windows-1254 (Turkish)",
    "windows-1255": "Windows-1255 (Hebrew)",
    "windows-1256": "Windows-1256 (Arabic)",
    "windows-1257": "Windows-1257 (Baltic)",
    "windows-1258": "Windows-1258 (Vietnamese)",
    "cp874": "Windows-874 (Thai)",
    "cp932": "Shift-JIS (Japanese)",
    "gb18030": "GBK (Simplified Chinese)",
    "cp950": "Big5 (Traditional Chinese)",
    "cp949": "CP949 (Korean)",
}

# Names that Windows programs show and Python does not know.
_ALIASES = {"ansi": "cp1252", "windows-874": "cp874", "unicode": "utf-16"}
# Python has these codecs, but no program saves a file in them.
_NOT_FOR_FILES = {"idna", "punycode", "raw-unicode-escape", "unicode-escape"}
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SHIFT_MARKS = {
    b"\x1b$)C": "iso2022_kr",
    b"\x1b$B": "iso2022_jp_ext",
    b"\x1b$@": "iso2022_jp_ext",
    b"\x1b(I": "iso2022_jp_ext",
    b"\x1b$(": "iso2022_jp_2004",
    b"\x1b$": "iso2022_jp_2",
}
_LONGEST_EXCERPT, _LEAD_IN, _PLENTY = 60, 20, 3
_USUAL_IN_UTF7 = frozenset('"-+;&_=<>–—…•°®½à\ufeff')
_EUROPEAN = "[\t\n\r -\u024f\u0370-\u06ff\u1e00-\u1eff\u2010-\u2026€™≤≥]+"
_LIKE_A_NAME = rb"[a-z]+\d*|(?:[A-Z][a-z]{2,}+|[A-Z\d+/])++"


class Decoded(NamedTuple):
    """A file's text, and the name of its encoding if that was guessed."""

    text: str
    guess: str = ""  # the encoding's name for a person, when nothing in the file proves it


def decode_file(data: bytes, encoding: str = "") -> Decoded:
    """Return a file's text, in the named encoding or else in the one that it appears to have.

    Raises UnicodeDecodeError for damaged text, and for text that is not in the named encoding.
    """
    if encoding:
        return Decoded(_decode_as(data, codec_name(encoding)))
    if unicode := _unicode_encoding(data):
        return Decoded(data.decode(unicode))
    if data.isascii():
        return _decode_seven_bit(data)
    try:
        return Decoded(data.decode("utf-8"))
    except UnicodeDecodeError:
        from console.sheets.code_pages import guess_code_page

        if not (guess := guess_code_page(data)):
            raise
        return Decoded(data.decode(guess), label(guess))


def codec_name(encoding: str) -> str:
    """Return Python's name for an encoding that a person named, or refuse an unknown one."""
    with suppress(LookupError, ValueError):
        name = codecs.lookup(_ALIASES.get(encoding.strip().lower(), encoding)).name
        "a".encode(name)  # fails for base64 and the other codecs that are not for text
        if name not in _NOT_FOR_FILES:
            return name
    raise ConsoleError(
        f"“{encoding[:40]}” is not the name of an encoding. Use one such as {', '.join(ENCODINGS)}."
    )


def label(encoding: str) -> str:
    """Return the name under which a person knows an encoding, such as Windows-1251."""
    wanted = codec_name(encoding)
    for name, words in ENCODINGS.items():
        if codec_name(name) == wanted:
            return words.partition(" (")[0]
    return wanted.upper().replace("_", "-")


def telling_excerpt(texts: Iterable[tuple[int, str]]) -> tuple[int, str] | None:
    """Return the numbered text that best shows whether a guessed encoding is right, shortened."""
    best, most = None, 0
    for number, text in texts:
        if text.isascii():
            # UTF-7 also respells these.
            if not best and ("+" in text or "-" in text):
                best = (number, text[:_LONGEST_EXCERPT])
            continue
        # The text with the most such characters has the most chances to look wrong.
        places = [place for place, char in enumerate(text) if not char.isascii()]
        if len(places) > most:
            start = 0 if len(text) <= _LONGEST_EXCERPT else max(places[0] - _LEAD_IN, 0)
            best, most = (number, text[start : start + _LONGEST_EXCERPT]), len(places)
            if most >= _PLENTY:
                break
    return best


def line_of(error: UnicodeDecodeError) -> int:
    """Return the number of the line that could not be decoded."""
    before = error.object[: error.start]
    return max(before.count(b"\n"), before.count(b"\r")) + 1


def _decode_as(data: bytes, codec: str) -> str:
    if unicode := _unicode_encoding(data):
        if not codec.startswith(unicode.removesuffix("-sig")[:6]):
            raise UnicodeDecodeError(codec, data, 0, 1, f"the file is in {unicode}")
        return data.decode(unicode)
    text = data.decode(codec)
    # Latin-1 accepts every byte, and would turn Windows punctuation into unseen control codes.
    if control := re.search("[\x80-\x9f]", text):
        start = len(text[: control.start()].encode(codec, "replace"))
        raise UnicodeDecodeError(codec, data, start, start + 1, "a control code")
    return text


def _unicode_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or the null bytes of UTF-16 and UTF-32."""
    if data.startswith(_BYTE_ORDER_MARKS):
        return marked_encoding(data)
    if data.count(0) < 2:
        return None
    plain_share = {}
    for encoding in _WIDE:
        start = data[:4096].decode(encoding, "replace").rstrip("\0")
        # The sample may end in the middle of a character.
        if start and "\0" not in start and "\ufffd" not in start[:-1]:
            plain_share[encoding] = len(start.encode("ascii", "ignore")) / len(start)
    best = max(plain_share, key=plain_share.__getitem__, default=None)
    return best if best and plain_share[best] > 0.1 and data.rstrip(b"\0").count(0) > 1 else None


def _decode_seven_bit(data: bytes) -> Decoded:
    """Decode ASCII, or one of the encodings that spell other characters with ASCII bytes."""
    candidates = [encoding for mark, encoding in _SHIFT_MARKS.items() if mark in data]
    if b"~{" in data and re.search(rb"~\{(?:[!-w][!-~])+~\}", data):
        candidates.append("hz")
    if b"+" in data and _has_utf7_shift(data):
        candidates.append("utf-7")
    for encoding in candidates:
        with suppress(UnicodeError):
            text = data.decode(encoding)
            text.encode()  # fails for half a surrogate pair, which the UTF-7 codec lets through
            return Decoded(text.removeprefix("\ufeff"), label(encoding))
    if b"\x1b$" in data:
        raise UnicodeDecodeError("iso2022", data, data.index(b"\x1b$"), len(data), "a bad shift")
    return Decoded(data.decode("ascii"))


def _has_utf7_shift(data: bytes) -> bool:
    """Tell whether a plus sign begins something that only UTF-7 would write.

    That the file decodes is not enough: `ALS+ICU` and `Medic+Sergeant` are valid UTF-7 too.
    """
    shifts = set(re.findall(rb"(\w?)\+([A-Za-z0-9+/]{3,})(-[a-z])?", data))
    for before, letters, rest_of_word in shifts:
        try:
            text = (b"+" + letters).decode("utf-7")
        except UnicodeDecodeError:
            return False
        # UTF-7 writes a real plus sign as "+-".
        if text in _USUAL_IN_UTF7 or b" +- " in data:
            return True
        is_european = re.fullmatch(_EUROPEAN, text)
        if re.fullmatch(_LIKE_A_NAME, letters):
            if (rest_of_word and text in "áãñó") or (is_european and len(text) > 2):
                return True
        elif is_european or (not before and text.isprintable()):
            return True
    return False
