"""Reading codes as a sheet writes them: `17B01`, `1-C, D`, `26-A-2-8`, or in separate cells."""

import re
from collections.abc import Iterator
from itertools import product

from console.core.codes import LEVEL_NAMES, LEVELS, Code, plain_code, read_code, read_local
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.core.patterns import ANY_CARD
from console.core.suggest import suggest
from console.core.wording import listing
from console.sheets.cells import quoted

Determinant = tuple[int | None, str]

MOST_CODES_A_ROW = 5000
_LONGEST_CELL = 1200

_LEVEL_NAME = re.compile(rf"(?<![A-Z])({'|'.join(LEVEL_NAMES.values()).upper()})S?(?![A-Z])")
_THROUGH = re.compile(r" ?(?:\.\.+|…|\b(?:TO|THRU|THROUGH)\b) ?")
_AND = re.compile(r" ?(?:, ?(?:AND|OR)\b|[,;&+]|\b(?:AND|OR)\b) ?")
_EVERY = re.compile(r"\b(?:ALL|ANY|EVERY)\b(?: (?:CARD|LEVEL|PROTOCOL|DETERMINANT|NUMBER)S?\b)?")
_DASH = re.compile(r" ?- ?")
_DECIMAL = re.compile(r"(\d+)[.,]0+")
_NUMERIC = re.compile(r"\d[\d.,]*(?:E[+]\d+)?|\d[.,]\d+E\d+")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?[/.]\d\d?[/.]\d{2,4}|(?:\d\d?[- ])?"
    r"(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)(?:[- ]\d+)?"
)
_CARD_WORD = re.compile(r"(?:CARD|PROTOCOL)S? ?#?(?=\d)")
_NAMED_CARD = re.compile(r"(\d{1,3})[-.:) ]+[A-Z(][^\d]{2,}|[^\d]{3,}\((\d{1,3})\)")
_SPAN = re.compile(r"(\d{1,3})(?:[-~](\d{1,3}))?")
# Two letters after a space are a word, as in `31D02 UN`, and not a suffix.
_NUMBERS = re.compile(
    r"(\d\d?)(?:[-~](\d\d?))?(?:(?:[-. ](?![A-Z]{2}))?([A-Z]{1,2}(?:[-~][A-Z])?))?"
)
_LETTERS = re.compile(r"([A-Z]{1,2})|([A-Z])[-~]([A-Z])")
_SHORTENED = re.compile(r"\b(\d\d?)([A-Z])[-~]\1([A-Z])\b")
_GAP = r"[-. _/]?"
_CODE = re.compile(
    rf"(\*|\d{{1,3}}(?:[-~]\d{{1,3}})?){_GAP}(\*|[EDCBAO](?:[,/][EDCBAO])*)(?:{_GAP}([\d*].*))?"
)
# Where another code begins in a list. `1A` alone could as well be a number with its suffix.
_NEXT_CODE = re.compile(
    r"[, /](?=(?:\*|\d{1,3}(?:~\d{1,3})?)(?:-[EDCBAO*](?![A-Z])| ?[EDCBAO][- ]?\d))"
)
_NEXT_LEVEL = re.compile(r"(?<=[EDCBAO])[, /](?=\d{1,3} ?[EDCBAO](?:[, /]|$))")
_FROM_TO = re.compile(rf"\b((\d+){_GAP}([EDCBAO]){_GAP}\d+)[-~]\2{_GAP}\3{_GAP}(?=\d)")
_LEVEL_FIRST = re.compile(rf"([EDCBAO])(?:{_GAP}(\d.*))?")
_BRACKETED = re.compile(r"\[([^\[\]]*)\]")
_THE_REST = re.compile(
    r"(?i)default|(?:all|any|every) ?(?:others?|remaining)(?: (?:code|call|determinant)s?)?"
    r"|(?:every|any)thing else|all else"
)
_CODE_IN_TEXT = re.compile(r"(?<!\d)(\d{1,2})[-. ]?([EDCBAO])[-. ]?(\d{1,2})(?!\d)")
_LEVEL_IN_TEXT = re.compile(r"(\d{1,2})-?([EDCBAO])(?![A-Z])")
_NEARLY_A_CODE = re.compile(
    r"(?:[A-Z]?\d{1,2}|[IL]+)[- ]?[EDCBAO]-?\d+[A-Z]?|[EDCBAO][- ]?\d{1,2}|[EDCBAO]-\d.*"
    r"|(?:CARD|PROTOCOL) ?\d.*|.* \d{1,2}-?[EDCBAO](?:-?\d.*)?"
    r"|(?:SUB|GRAND )?TOTALS?|NOTES?|N/A|(?:APPROVED|REVISED|UPDATED|EFFECTIVE|SIGNED|PAGE)\b.*"
)


def _normalized(text: str) -> str:
    """Return the text in upper case, with levels as letters, `~` for a range and `,` for a list."""
    if len(text) > _LONGEST_CELL:
        raise ConsoleError(f"a code is longer than {_LONGEST_CELL:,} characters")
    text = plain_code(text).upper().strip()
    if whole := _DECIMAL.fullmatch(text):
        return whole[1]
    if not text.isalnum():
        text = _DASH.sub("-", _AND.sub(",", _THROUGH.sub("~", text)))
    return _LEVEL_NAME.sub(lambda name: name[1][0], _EVERY.sub("*", text)).strip(",")


def read_cards(text: str) -> list[int] | None:
    """Return the cards in `17`, `1-32`, `6, 10`, `Card 17`, `17 Falls` or `All`, or else None."""
    plain = _CARD_WORD.sub("", _normalized(text))
    if plain == "*":
        return [ANY_CARD]
    if named := _NAMED_CARD.fullmatch(plain):
        return [card] if (card := int(named[1] or named[2])) else None
    cards: list[int] = []
    for part in plain.split(","):
        if not (span := _SPAN.fullmatch(part)) or not int(span[1]):
            return None
        cards += _span(text, span[1], span[2])
    return cards


def read_levels(text: str) -> list[str] | None:
    """Return the levels in `C`, `Charlie`, `C, D`, `C/D` or `All`, or else None.

    A range is not read, because levels can be put in two orders.
    """
    plain = _normalized(text)
    if plain == "*":
        return list(LEVELS)
    levels = re.split(r"[,/ ]+", re.sub(r"\b([EDCBAO])(?:-\1| ?\(\1\))", r"\1", plain))
    return list(dict.fromkeys(levels)) if set(levels) <= set(LEVELS) else None


def split_level(text: str) -> tuple[str, str]:
    """Split a number cell such as `D-2` into its level, which may be empty, and the rest."""
    found = _LEVEL_FIRST.fullmatch(_normalized(text))
    return (found[1], found[2] or "") if found else ("", text)


def read_determinants(text: str, within: str = "") -> list[Determinant]:
    """Return each number and suffix in `1a`, `2-8`, `1x-y` or `All`. Errors quote `within`."""
    plain = _normalized(text)
    if plain in ("", "*"):
        return [(None, "")]
    _refuse_date(text, plain)
    found: list[Determinant] = []
    for part in re.split(r"[,/]| (?=\d)", _SHORTENED.sub(r"\1\2~\3", plain)):
        if numbers := _NUMBERS.fullmatch(part):
            span = _span(within or text, numbers[1], numbers[2])
            found += product(span, read_suffixes(numbers[3] or ""))
        elif found and found[-1][1] and _LETTERS.fullmatch(part):
            found += product([found[-1][0]], read_suffixes(part))
        elif within:
            raise ConsoleError(f"{quoted(within)} is not a code; put any words in another column")
        else:
            raise ConsoleError(f"{quoted(text)} is not a determinant number")
    return found


def read_suffixes(text: str) -> list[str]:
    """Return the suffixes in a cell such as `g`, `x, y` or `a-g`."""
    plain = _normalized(text)
    if plain in ("", "*", "-", "NONE", "N/A"):
        return [""]
    found: list[str] = []
    for part in re.split(r"[,/ ]+", plain):
        letters = _LETTERS.fullmatch(part)
        if not letters or (letters[2] and letters[2] > letters[3]):
            raise ConsoleError(f"{quoted(text)} is not a suffix")
        found += [letters[1]] if letters[1] else map(chr, range(ord(part[0]), ord(part[2]) + 1))
    return found


def read_codes(text: str) -> list[Code] | None:
    """Return the codes in one cell, or None if the cell does not begin like a code."""
    if (whole := read_code(text)) and whole.level and whole.card and "/" not in text:
        return [whole]
    names = _BRACKETED.findall(text)
    found = [local for name in names if (local := read_local(name))]
    if len(found) < len(names):
        return None
    plain = _normalized(_BRACKETED.sub("", text)).strip(", ")
    if not plain:
        return found or None
    pieces = [
        piece.strip(", ")
        for part in _NEXT_CODE.split(_FROM_TO.sub(r"\1~", plain))
        for piece in _NEXT_LEVEL.split(part)
    ]
    if not _CODE.fullmatch(pieces[0]):
        return None
    for piece in pieces:
        found += _one_pattern(text, piece)
        _check_count(len(found))
    return found


def starts_with_code(text: str) -> bool:
    """Return whether a cell begins with a whole code, whatever follows it."""
    return bool(_CODE_IN_TEXT.match(plain_code(text[:20]).upper()))


def codes_within(text: str) -> list[Code]:
    """Return any codes found inside a cell that cannot be read as a whole."""
    plain = _normalized(text[:_LONGEST_CELL])
    found = [Code(int(card), level, int(n)) for card, level, n in _CODE_IN_TEXT.findall(plain)]
    if not found and (level := _LEVEL_IN_TEXT.match(plain)):
        return [Code(int(level[1]), level[2])]
    return found


def combine(cards: list[int], levels: list[str], determinants: list[Determinant]) -> list[Code]:
    if ANY_CARD in cards and determinants[0][0] is not None:
        raise ConsoleError("it gives a number, so it needs a card")
    _check_count(len(cards) * len(levels) * len(determinants))
    return [Code(card, level, *rest) for card, level, rest in product(cards, levels, determinants)]


def read_local_type(text: str) -> Code | None:
    """Return the local call type that a cell names, unless it may be a damaged code or a footer."""
    local = None if _THE_REST.fullmatch(text) else read_local(text)
    if local is None or _NEARLY_A_CODE.fullmatch(local.local) or _DATE.fullmatch(local.local):
        return None
    return local if not _NUMERIC.fullmatch(local.local) and local.local.count(" ") < 4 else None


def why_no_code(text: str, deck: Deck) -> str:
    """Return the reason to give for a cell that is neither a code nor a local call type."""
    plain = plain_code(text).upper()
    if _THE_REST.fullmatch(text):
        return f"{quoted(text)} names no codes; give each level a row, such as All Alpha"
    if not _NUMERIC.fullmatch(plain):
        _refuse_date(text, plain)
        return f"{quoted(text)} is not a code or the name of a local call type"
    meant = [str(suggestion.code) for suggestion in suggest(text, deck)]
    hint = f" It may have been {listing(meant, 'or')}." if meant else ""
    return (
        f"{quoted(text)} is a number, not a code: a spreadsheet turns a code such as 9E1 into a "
        f"number.{hint} Type it again with hyphens"
    )


def _one_pattern(text: str, piece: str) -> Iterator[Code]:
    parts = _CODE.fullmatch(piece)
    cards, levels = (read_cards(parts[1]), read_levels(parts[2])) if parts else (None, None)
    if not (parts and cards and levels):
        raise ConsoleError(f"{quoted(text)} is not a code")
    determinants = read_determinants(parts[3] or "", within=text)
    first = determinants[0][0]
    if any(number != first and suffix in LEVELS for number, suffix in determinants[1:]):
        listed = parts[3].partition(",")[2]
        if re.search(r"(?:^|,)\d+[EDCBAO](?:,|$)", listed):
            raise ConsoleError(f"{quoted(text)} can be read in two ways; write each code in full")
    yield from combine(cards, levels, determinants)


def _span(text: str, first: str, last: str | None) -> range:
    if last and int(last) < int(first):
        raise ConsoleError(f"{quoted(text)} has a range that runs backward")
    return range(int(first), int(last or first) + 1)


def _refuse_date(text: str, plain: str) -> None:
    if _DATE.fullmatch(plain):
        raise ConsoleError(
            f"{quoted(text)} is a date: a spreadsheet turns a range such as 1-2 into one. "
            "Type it again as 1 to 2"
        )


def _check_count(count: int) -> None:
    if count > MOST_CODES_A_ROW:
        raise ConsoleError(f"it names more than {MOST_CODES_A_ROW:,} codes")
