"""MPDS codes, and a reader for the ways in which people and CAD systems write them."""

import re
from typing import Final, NamedTuple

LEVEL_NAMES: Final = {
    "E": "Echo",
    "D": "Delta",
    "C": "Charlie",
    "B": "Bravo",
    "A": "Alpha",
    "O": "Omega",
}
LEVELS: Final = tuple(LEVEL_NAMES)
LONGEST_CODE: Final = 200
# No card can be typed with this number, so it can hold an agency's own call types.
LOCAL_CARD: Final = 1000


class Code(NamedTuple):
    """A code, possibly unfinished: `17`, `17-B`, `17-B-1` or `17-B-1G`; or a local call type."""

    card: int
    level: str = ""
    number: int | None = None
    suffix: str = ""
    local: str = ""  # an agency's own call type, such as LIFTASST, which has no level

    def __str__(self) -> str:
        return self._join(self.level, "-")

    @property
    def shown(self) -> str:
        """The code as the screen shows it, with Ω so that Omega cannot be taken for a zero."""
        return self._join(level_letter(self.level), "-")

    @property
    def spoken(self) -> str:
        """The code as it is said on the radio, such as `17 Bravo 1 G`."""
        bare = self._replace(suffix="")._join(LEVEL_NAMES.get(self.level, ""), " ")
        return " ".join((bare, *self.suffix))

    @property
    def determinant(self) -> str:
        """The number with its suffix, such as `1G`."""
        return "" if self.number is None else f"{self.number}{self.suffix}"

    def refines(self, earlier: "Code") -> bool:
        """Return whether this code only adds to `earlier`, and so belongs to the same call."""
        return (
            self.card == earlier.card
            and self.local == earlier.local
            and earlier.level in ("", self.level)
            and earlier.number in (None, self.number)
            and self.suffix.startswith(earlier.suffix)
        )

    def _join(self, level: str, separator: str) -> str:
        if self.local:
            return self.local
        return separator.join(filter(None, (str(self.card), level, self.determinant)))


def level_letter(level: str) -> str:
    return "Ω" if level == "O" else level


_DASHES = "\u00ad\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe58\ufe63\uff0d"
_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000"
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_PLAIN = str.maketrans(
    dict.fromkeys(_DASHES, "-")
    | dict.fromkeys(_SPACES, " ")
    | dict.fromkeys(_INVISIBLE, "")
    | dict.fromkeys("\u03a9\u2126\u03c9", "O")
)
_GAP = r"[-\s._/]*+"
_CODE = re.compile(
    rf"""\s*+(?:([a-z][a-z\s./#()_-]*+):\s*+)?
    (\d{{1,3}}){_GAP}
    (?:(echo|delta|charlie|bravo|alpha|omega|[edcbao]){_GAP}
       (?:(\d{{1,2}}){_GAP}(?:([a-z]{{1,2}}){_GAP})?)?
    )?""",
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
# An ending that looks like a suffix but is probably a word: `9-E-1 NO`, or `12 E 5th`.
_WORD_AT_END = re.compile(
    rf"(?:\d[-._/]*+\s{_GAP}[a-z]{{2}}|\s\d++(?:st|nd|rd|th)){_GAP}$", re.ASCII | re.IGNORECASE
)
# A label made only of these words introduces a code. `Apt:` and `Gate code:` do not.
_CODE_LABEL = re.compile(
    r"(?:(?:dispatch(?:ed)?|determinant|det|descriptor|a?mpds|emd|proqa|card|protocol|code|level"
    r"|call|incident|event|type|problem|nature|chief|complaint|priority|response|cad|ems|medical"
    r"|final|initial|original|current|new|full|recommended|triage|of|s)[\s./#()_-]*)+",
    re.IGNORECASE,
)
# Unless a label has one of these words, only a whole code is accepted: `Level: 4A` may be a floor.
_MPDS_LABEL = re.compile(r"det|mpds|emd|proqa|card|protocol|dispatch", re.IGNORECASE)
_LOCAL = re.compile(r"(?:[A-Z]|911)[A-Z0-9 _/&+.()-]{1,39}", re.ASCII)


def plain_code(text: str) -> str:
    """Return the text with a word processor's dashes and spaces, and every Omega, made ASCII."""
    return text if text.isascii() else text.translate(_PLAIN)


def read_code(text: str) -> Code | None:
    """Return the code that the text spells, or None. It does not check that the card exists."""
    found = _CODE.fullmatch(plain_code(text)) if len(text) <= LONGEST_CODE else None
    if found is None:
        return None
    label, card, level, number, suffix = found.groups("")
    if len(suffix) == 2 and _WORD_AT_END.search(found[0]):
        return None
    if label and not (_CODE_LABEL.fullmatch(label) and (number or _MPDS_LABEL.search(label))):
        return None
    return Code(int(card), level[:1].upper(), int(number) if number else None, suffix.upper())


def read_local(text: str) -> Code | None:
    """Return the text as a local call type, if it is a valid name. The policy may still lack it."""
    name = " ".join(plain_code(text[: LONGEST_CODE + 1]).upper().split())
    fits = len(text) <= LONGEST_CODE and _LOCAL.fullmatch(name)
    return Code(LOCAL_CARD, local=name) if fits else None
