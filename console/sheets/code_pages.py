"""Guessing the code page of text that is not Unicode.

A sheet is mostly ASCII, which tells a detector nothing, so only the other cells are shown to it.
Even then one accent is too little to go on. A reading that no one would have typed is therefore
ruled out first, and Windows-1252, which US programs save, is kept whenever it reads well.
"""

# ruff: noqa: RUF001

import re
import unicodedata
from contextlib import suppress

import chardet

from console.core.text import is_legacy

_DEFAULT = "cp1252"
# Excel's "CSV (Macintosh)" and "CSV (MS-DOS)" on a US computer.
_US_PAGES = ("mac-roman", "cp437", "cp850")
_OTHER_PAGES = (
    *("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258", "cp874"),
    *("koi8-r", "koi8-u", "cp852", "cp866", "mac-cyrillic", "iso8859-2", "iso8859-5", "iso8859-7"),
)
_EAST_ASIAN = ("cp932", "euc_jis_2004", "gb18030", "cp950", "cp949")
_PAGES = (_DEFAULT, *_US_PAGES, *_OTHER_PAGES, *_EAST_ASIAN)
# How likely a page is before its text is seen. Short Chinese text would pass for the last two.
_WEIGHTS = dict.fromkeys((_DEFAULT, *_US_PAGES), 1.25) | {"euc_jis_2004": 0.6, "cp874": 0.3}
_MOST_CELLS, _LONGEST_CELL = 300, 400

# No East Asian character has one of these as its second byte.
_CELL = re.compile(rb'[^\0\t\n\r",;]+')
_ONLY_DAMAGE = re.compile(rb"[\0-\x7f\xfe\xff]+|[\x81\x8d\x8f\x90\x9d]")
_OMEGA_CODE = re.compile(r"\b\d\d?(-?)Ω\1\d")

# `_kind` turns each character into one letter, and this finds the sequences that no one types.
_UNLIKELY = re.compile(
    r"""
    \?                          # a control code, box drawing, or a spacing accent
    | [aeg][EG] | [eg]A         # a capital in the middle of a word
    | [aAeE][gGx] | [gGx][aAeE] # two alphabets in one word
    | (?<![ck])[ck](?=a) | a[ck](?![ck])  # one East Asian character in a Latin word
    | kc | ck                   # Korean mixed with Chinese
    | (?<![gG]\s)\b[gG]\b(?!\s[gG])  # a Greek or Cyrillic letter among none of its kind
    | [aAeEgG][$(]+(?=[aAeEgG]) # a symbol in the middle of a word
    | [ae]\( | \$[ae]           # a word that runs into an opening mark, or out of a symbol
    | [eE$(]{3}                 # a pile of accents and symbols
    | (?<![aAeE'])[eE](?![aAeE'])  # an accented letter by itself
    | AAe(?![aA]) | AeA | AEa   # one letter whose case differs from its word's
    """,
    re.VERBOSE,
)
# These look unlikely by the rules above, and are not.
_USUAL = re.compile(r"(?<!\w)[àÀéÉèÈ](?!\w)|°[CF]\b")
# Windows-1252 has these where other Latin code pages have their commonest letters.
_RARE_IN_THE_US = re.compile("[ðýþìûøÐÝÞ]")
_ENOUGH_BYTES = 4


def guess_code_page(data: bytes) -> str | None:
    """Return the likeliest code page, or None when the data is damaged UTF-8 or is not text."""
    cells = _non_ascii_cells(data)
    sample = b" ".join(cells)
    if not cells or _is_damaged_utf8(cells):
        return None
    readings = {}
    for page in _PAGES:
        with suppress(UnicodeDecodeError):
            data.decode(page)
            readings[page] = sample.decode(page, "ignore")
    high_bytes = len(sample) - len(sample.decode("ascii", "ignore"))
    # One slip in a long text does not count against a reading.
    allowed = high_bytes // 10
    faults = {page: max(_count_unlikely(text) - allowed, 0) for page, text in readings.items()}
    fewest = min(faults.values())
    if fewest and not is_legacy(data):
        return None
    # The Omega level is the one character outside ASCII that a code can have.
    if with_omega := [page for page, text in readings.items() if _OMEGA_CODE.search(text)]:
        return _likeliest(sample, with_omega)
    fitting = [page for page in readings if faults[page] == fewest]
    if high_bytes < _ENOUGH_BYTES:
        fitting = [page for page in fitting if page in (_DEFAULT, *_US_PAGES)] or fitting
    if _DEFAULT in fitting and not _RARE_IN_THE_US.search(readings[_DEFAULT]):
        return _DEFAULT
    return _likeliest(sample, fitting)


def _non_ascii_cells(data: bytes) -> list[bytes]:
    """Return the first few different cells that are not ASCII, cut to the part that is not."""
    cells: dict[bytes, None] = {}
    for line in data.splitlines():
        if line.isascii():
            continue
        for cell in _CELL.findall(line):
            if found := re.search(rb"[\x80-\xff]", cell):
                cells[cell[max(found.start() - 40, 0) :][:_LONGEST_CELL]] = None
        if len(cells) >= _MOST_CELLS:
            break
    return list(cells)[:_MOST_CELLS]


def _is_damaged_utf8(cells: list[bytes]) -> bool:
    """Tell whether too much is valid UTF-8 for that to be chance."""
    sample = b" ".join(cells)
    valid_cells = sum("\ufffd" not in cell.decode("utf-8", "replace") for cell in cells)
    bad_bytes = len(sample) - len(sample.decode("utf-8", "ignore").encode())
    high_bytes = len(sample) - len(sample.decode("ascii", "ignore"))
    mostly_valid = valid_cells * 2 >= len(cells) or bad_bytes * 8 < high_bytes
    return mostly_valid or bool(_ONLY_DAMAGE.fullmatch(sample))


def _likeliest(sample: bytes, pages: list[str]) -> str:
    results = chardet.detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=_PAGES
    )
    scores = {result["encoding"]: result["confidence"] for result in results}
    # The detector knows Big5 by the name of its Hong Kong extension.
    scores["cp950"] = scores.get("big5hkscs", 0)
    return max(pages, key=lambda page: scores.get(page, 0) * _WEIGHTS.get(page, 1))


def _count_unlikely(text: str) -> int:
    text = _USUAL.sub("a", unicodedata.normalize("NFC", text))
    return len(_UNLIKELY.findall(text.translate({ord(char): _kind(char) for char in set(text)})))


def _kind(char: str) -> str:
    """Return the letter that stands for a character in `_UNLIKELY`.

    ASCII letters are a, accented ones e, and Greek or Cyrillic g, with a capital for a capital.
    Korean is k, Chinese and Japanese c, the rest x. An opening mark is (, and other symbols $.
    """
    name = unicodedata.name(char, "")
    if char.isascii():
        return "A" if char.isupper() else "a" if char.islower() else " "
    if char in "’´\xad":
        return "'"
    if char in "\xa0–—…•·×ºªµ®™”»Ω\u3000" or name.startswith(("IDEOGRAPHIC", "FULLWIDTH")):
        return " "
    if char in "“\u2018\u201a„«¿¡‹":
        return "("
    if not name or char in "ƒˆ˜¨¯¸¤¦¬ˇ˘˙˚˛˝" or name.startswith(("BOX", "HALFWIDTH")):
        return "?"
    if unicodedata.category(char)[0] not in "LM":
        return "?" if "BLOCK" in name or "SHADE" in name else "$"
    if name.startswith(("LATIN", "COMBINING")):
        return "E" if char.isupper() else "e"
    if unicodedata.east_asian_width(char) == "W":
        return "k" if name.startswith("HANGUL") else "c"
    return "G" if char.isupper() else "g" if char.islower() else "x"
