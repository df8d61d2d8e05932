"""Reading each row's codes, where a card or a level may be given once for several rows."""

import re
from collections.abc import Mapping
from contextlib import suppress

from console.core.codes import LEVELS, Code
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.core.patterns import ANY_CARD
from console.core.suggest import suggest
from console.policy.importing import code_notation
from console.policy.importing.code_notation import Determinant
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import Field
from console.sheets.cells import quoted

Cells = Mapping[Field, str]
CODE_FIELDS: tuple[Field, ...] = ("code", "card", "level", "number", "suffix")

_LEAST_LEVELS = 3


class RowCodes:
    """Reads rows top down, carrying the card and level along until a row cannot be read."""

    def __init__(self, layout: SheetLayout, deck: Deck) -> None:
        self._deck = deck
        self._fields = layout.columns.keys()
        self._cards: list[int] = []
        self._levels: list[str] = []
        self._numbers: list[Determinant] = []
        self._by_level = not self._fields & {"code", "card"}
        self._levels_as_codes = False
        if "code" in self._fields:
            # One ECHO among codes is a local call type. Echo, Delta and Charlie are levels.
            words = {row.cells[layout.columns["code"]][:20] for row in layout.body}
            levels = {tuple(found) for word in words if (found := code_notation.read_levels(word))}
            self._levels_as_codes = len(levels) >= _LEAST_LEVELS

    def read(self, cells: Cells) -> list[Code]:
        """Return the row's codes, or an empty list if it names none."""
        try:
            codes = self._read(cells)
        except ConsoleError:
            self._numbers = []
            raise
        for code in codes:
            if not (code.local or code.card == ANY_CARD or self._deck.is_medical(code.card)):
                raise ConsoleError(f"{code.card} is not a medical card")
        return list(dict.fromkeys(codes))

    def possible_codes(self, cells: Cells) -> tuple[list[Code], bool]:
        """Return the codes that an unreadable row may mean, and whether it spells them out."""
        code, card, level, number, suffix = (cells.get(field, "") for field in CODE_FIELDS)
        text = code or card
        found = code_notation.codes_within(text)
        if not found and (number or suffix) and self._cards:
            numbers: list[int | None] = [None]
            if leading := re.match(r"(\d\d?)(?![-\d/.,])(?!.*\d)", number):
                numbers = [int(leading[1])]
            with suppress(ConsoleError):
                levels = (code_notation.read_levels(level) if level else self._levels) or []
                found = code_notation.combine(self._cards, levels, [(n, "") for n in numbers])
        spelled = bool(found)
        found = found or [hint.code for hint in suggest(text, self._deck) if hint.code.level]
        medical = [code for code in dict.fromkeys(found) if self._deck.is_medical(code.card)]
        return medical, spelled and bool(medical)

    def read_heading(self, text: str) -> None:
        """Carry a heading's card (`17 Falls`) or level (`Delta`) to the rows below it."""
        with suppress(ConsoleError):
            if levels := code_notation.read_levels(text):
                self._levels, self._numbers = levels, []
                return
        self._cards, self._levels, self._numbers = [], [], []
        with suppress(ConsoleError):
            self._cards = code_notation.read_cards(text) or []

    def _read(self, cells: Cells) -> list[Code]:
        code, card, level, number, suffix = (cells.get(field, "") for field in CODE_FIELDS)
        if code and (found := self._in_one_cell(code, suffix)):
            _check_card(found, card)
            return found
        if code and not (card or level or number):
            return [self._local_type(code)]
        if code and not card:
            raise ConsoleError(code_notation.why_no_code(code, self._deck))
        if card:
            before, self._cards = self._cards, []
            self._cards = code_notation.read_cards(card) or []
            if self._cards != before:
                self._levels, self._numbers = [], []
            if not self._cards and not (level or number or suffix):
                return code_notation.read_codes(card) or [self._local_type(card)]
            if not self._cards:
                raise ConsoleError(f"{quoted(card)} is not a card number")
        return self._in_parts(level, number, suffix) if card or level or number or suffix else []

    def _in_one_cell(self, text: str, suffix: str) -> list[Code]:
        if self._levels_as_codes and (levels := code_notation.read_levels(text)):
            return code_notation.combine(self._cards or [ANY_CARD], levels, [(None, "")])
        codes = code_notation.read_codes(text) or []
        if codes:
            self._cards, self._levels = [], []
        return [
            Code(code.card, code.level, *determinant) if suffix else code
            for code in codes
            for determinant in _with_suffix([(code.number, code.suffix)], suffix)
        ]

    def _local_type(self, text: str) -> Code:
        self._cards, self._levels = [], []
        if local := code_notation.read_local_type(text):
            return local
        raise ConsoleError(code_notation.why_no_code(text, self._deck))

    def _in_parts(self, level: str, number: str, suffix: str) -> list[Code]:
        if (
            not number
            and code_notation.split_level(level)[0]
            and not code_notation.read_levels(level)
        ):
            level, number = "", level
        inner, number = code_notation.split_level(number)
        if level or inner:
            before, self._levels = self._levels, []
            self._levels = code_notation.read_levels(level or inner) or []
            if not self._levels:
                hint = "; for Omega, write the letter O" if level == "0" else ""
                raise ConsoleError(f"{quoted(level)} is not a level{hint}")
            if inner and self._levels != [inner]:
                raise ConsoleError(f"it gives two levels, {quoted(level)} and {quoted(inner)}")
            if self._levels != before:
                self._numbers = []
        numbers = code_notation.read_determinants(number)
        if suffix and not number and self._numbers:
            numbers = [(n, "") for n, _ in self._numbers]
        self._numbers = numbers if numbers[0][0] is not None else []
        cards = self._cards or ([ANY_CARD] if self._by_level else [])
        if not cards:
            raise ConsoleError("it has no card number, and none stands above it")
        levels = self._levels if level or inner or number or suffix else []
        if not levels and (self._fields & {"level", "number", "code"}):
            raise ConsoleError("it has no level; for every level, write All")
        return code_notation.combine(cards, levels or list(LEVELS), _with_suffix(numbers, suffix))


def _with_suffix(numbers: list[Determinant], text: str) -> list[Determinant]:
    suffixes = code_notation.read_suffixes(text)
    if suffixes == [""]:
        return numbers
    if numbers[0][0] is None:
        raise ConsoleError(f"the suffix {quoted(text)} has no number")
    if any(own and [own] != suffixes for _, own in numbers):
        raise ConsoleError("it gives two different suffixes")
    return [(number, suffix) for number, _ in numbers for suffix in suffixes]


def _check_card(codes: list[Code], card: str) -> None:
    given = int(card) if card.isascii() and card.isdigit() and len(card) < 4 else None
    if given and all(code.level and code.card not in (given, ANY_CARD) for code in codes):
        raise ConsoleError(f"its code, {codes[0]}, is not on its card, {given}")
