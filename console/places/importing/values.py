"""Reading one cell: a coordinate, a house number, a fact, or a mark that stands for nothing."""

import re
import unicodedata
from typing import Final

from console.core.text import one_line

LONGEST_NAME: Final = 200
LONGEST_NOTE: Final = 2000

_NOTHING: Final = frozenset(("null", "<null>", "none", "n/a", "#n/a", "nan", "-", "--", "–", "—"))
_YES: Final = frozenset(("yes", "y", "true", "t", "1", "x", "✓"))
_NO: Final = frozenset(("no", "n", "false", "f", "0"))
_AREAS: Final = {"u": "urban", "r": "rural"}
_WHOLE_WITH_DECIMALS: Final = re.compile(r"\d+[.,]00?")
_HOUSE: Final = re.compile(r"(?:[A-Za-z]{1,2}[ -]?)?0*([0-9]{1,9})(?![0-9])[\w /½-]{0,8}")
_DEGREES: Final = re.compile(
    r"([NSEW-]?) ?(\d+(?:\.\d+)?)[°º ]*(?:(?<=[°º ])([0-5]?\d(?:\.\d+)?)['′’ ]*"  # noqa: RUF001
    r"(?:(?<=['′’ ])([0-5]?\d(?:\.\d+)?)[\"′”' ]*)?)?([NSEW]?)"  # noqa: RUF001
)
_GROUPED: Final = re.compile(r"-?\d{1,3}(?:(?:,\d{3})+\.\d+|(?:,\d{3}){2,})")


def tidy(cell: str) -> str:
    """Return a cell on one line, with `NULL` as nothing and a number such as `101.0` as `101`."""
    cell = one_line(cell)
    if len(cell) < 10:
        if cell.lower() in _NOTHING:
            return ""
        if cell.endswith("0") and _WHOLE_WITH_DECIMALS.fullmatch(cell):
            return cell.rstrip("0")[:-1]
    return cell


def coordinate(text: str) -> float | None:
    """Return a number, also one with a decimal comma or written as `78°28'30" W`."""
    try:
        number = float(text)
    except ValueError:
        text = unicodedata.normalize("NFKC", text.replace("º", "°"))
        text = text.replace("\u2212", "-").replace("–", "-").upper().lstrip("'")
        text = text.replace(",", "" if _GROUPED.fullmatch(text) else ".")
        if not (found := _DEGREES.fullmatch(text)):
            return None
        number = sum(float(part or 0) / 60**at for at, part in enumerate(found.groups()[1:4]))
        number *= -1 if {found[1], found[5]} & set("SW-") else 1
    return number if abs(number) < 1e10 else None


def coordinate_pair(text: str) -> tuple[float, float] | None:
    """Return the two numbers of text such as `(38.03, -78.47)`, in that order."""
    parts = re.split(r"[,;] ?| ", text.strip("()[] "), maxsplit=1)
    first, second = coordinate(parts[0]), coordinate(parts[-1])
    if first is None or second is None or text.count(".") != 2:
        return None
    return first, second


def house_number(house: str) -> int | None:
    """Return the number in a house such as `12`, `12B`, `12 1/2` or `N12`."""
    found = _HOUSE.fullmatch(house)
    return int(found[1]) if found else None


def fact_value(name: str, text: str) -> str:
    """Return a fact's value in lower case, with the usual marks as yes and no."""
    text = text.lower()
    if name == "area":
        return _AREAS.get(text, text)
    return "yes" if text in _YES else "no" if text in _NO else text


def is_yes_or_no(text: str) -> bool:
    return text.lower() in _YES | _NO


def remark(header: str, text: str) -> str:
    """Return a hazard or a note. A bare yes stands for its header's words, and a no for nothing."""
    plain = text.lower()
    return header if plain in _YES else "" if plain in _NO else text


def joined_remarks(*remarks: str) -> str:
    """Return hazards or notes as one, without repeating any."""
    return "; ".join(dict.fromkeys(part for each in remarks if each for part in each.split("; ")))
