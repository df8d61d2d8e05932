"""Reads a bundle's patterns of codes: `17-A-3`, `26-A-2..8`, `1..32-D`, `*-E`, `6-*`.

A local call type is written in brackets, `[LIFTASST]`, so that a mistyped code never becomes one.
"""

import re
from collections.abc import Iterator
from typing import Final

from console.core.codes import LEVELS, Code, plain_code, read_local
from console.core.deck import Deck
from console.core.errors import ConsoleError

# No card has this number, so it can stand for every medical card.
ANY_CARD: Final = 0
MOST_PATTERNS: Final = 100

_PATTERN = re.compile(
    r"(?:\*|(\d{1,3})(?:\.\.(\d{1,3}))?)-([EDCBAO*])"
    r"(?:-(\d{1,2})(?:\.\.(\d{1,2}))?-?([A-Z]{0,2}))?",
    re.ASCII,
)
_WORD = re.compile(r"\[[^\[\]]*\]|[^\s,;]+")


def read_patterns(text: str, deck: Deck) -> Iterator[Code]:
    """Yield every code, finished or not, that a list of patterns names."""
    words = pattern_words(text)
    if not words:
        raise ConsoleError("no code is given")
    if len(words) > MOST_PATTERNS:
        raise ConsoleError(f"more than {MOST_PATTERNS} codes are listed in one place")
    for word in words:
        yield from _expand(word, deck)


def pattern_words(text: str) -> list[str]:
    """Split a list of patterns into single patterns, in upper case."""
    return _WORD.findall(plain_code(text).upper())


def widenings(code: Code) -> tuple[Code, ...]:
    """Return the patterns that cover a code, the most specific first."""
    card, level, number, suffix, local = code
    if local:
        return (code,)
    wide = (Code(card, level), Code(ANY_CARD, level))
    if suffix:
        return (code, Code(card, level, number), *wide)
    return wide if number is None else (code, *wide)


def pattern_text(pattern: Code) -> str:
    """Return a pattern as a bundle would write it."""
    if pattern.local:
        return f"[{pattern.local}]"
    return f"*-{pattern.level}" if pattern.card == ANY_CARD else str(pattern)


def _expand(word: str, deck: Deck) -> Iterator[Code]:
    found = _PATTERN.fullmatch(word)
    if not found:
        if word[0] + word[-1] == "[]" and (local := read_local(word[1:-1])):
            yield local
            return
        raise ConsoleError(
            f"'{word[:40]}' is not a code; write it with hyphens, as in 17-B, 17-B-1G, "
            "26-A-2..8 or *-E, and a local call type in brackets"
        )
    first_card, last_card, level, first_number, last_number, suffix = found.groups("")
    if first_number and not (first_card and level != "*"):
        raise ConsoleError(f"'{word}' gives a number, so it needs a card and a level")
    if first_number and not (last_card or last_number) and deck.is_medical(int(first_card)):
        # Nearly every row of a large bundle is one whole code.
        yield Code(int(first_card), level, int(first_number), suffix)
        return
    cards = _span(word, first_card, last_card)
    if stray := [card for card in cards if not deck.is_medical(card)]:
        raise ConsoleError(f"'{word}': {stray[0]} is not a medical card")
    numbers: list[int | None] = [*_span(word, first_number, last_number)]
    for card in cards or (ANY_CARD,):
        for each_level in LEVELS if level == "*" else (level,):
            for number in numbers or (None,):
                yield Code(card, each_level, number, suffix)


def _span(word: str, first: str, last: str) -> range:
    if not first:
        return range(0)
    if last and int(last) < int(first):
        raise ConsoleError(f"'{word}' has a range that runs backward")
    return range(int(first), int(last or first) + 1)
