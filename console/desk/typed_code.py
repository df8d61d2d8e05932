"""Telling a new code from the rest of an old one, when it is typed without clearing the box.

With `26a1` left from the last call, the keys `9e` spell both 26-A-19E and 9-E. So each place where
the typist paused is remembered, and the text is read from there as well as from its start.
"""

import re
from collections.abc import Callable
from datetime import datetime
from typing import Final

from console.core.codes import LEVEL_NAMES, Code
from console.core.rulebook import Rulebook
from console.core.search import find_cards, find_local_types

PAUSE_SECONDS: Final = 1.5
# A slow typist is far likelier than a one-digit card left over from the last call.
PAUSE_WITHIN_CARD_SECONDS: Final = 8

_LEVEL_WORD_BEGUN = re.compile(r"\s*\d{1,3}[-\s]*([a-z]+)", re.IGNORECASE)
_LONGEST_SUFFIX = 2


class TypedCode:
    """The text of a code box, and the ways in which it can be read."""

    def __init__(self, clock: Callable[[], datetime]) -> None:
        self._clock = clock
        self._last_key = clock()
        self._pauses: list[int] = []  # the length of the text at each pause
        self.text = ""
        # Empty, unless the text may be either of several codes. The whole text comes last.
        self.readings: tuple[str, ...] = ()

    @property
    def earlier_text(self) -> str:
        """The text as it was before the keys that made it ambiguous."""
        return self.text.removesuffix(self.readings[-2]) if self.readings else self.text

    def set(self, text: str) -> None:
        """Take text that was chosen or handed over whole, and so has one reading."""
        self.text, self.readings, self._pauses = text, (), []
        self._last_key = self._clock()

    def edit(self, text: str, book: Rulebook) -> str:
        """Take the box's text after a key.

        When the keys since a pause can only be a new call, they become the whole text, and the
        last call's text is returned. Otherwise the result is empty.
        """
        now = self._clock()
        # A clock that was set back counts as a pause too.
        waited = abs((now - self._last_key).total_seconds())
        if self.text.startswith(text):
            self._pauses = [place for place in self._pauses if place <= len(text)]
        elif not text.startswith(self.text):
            self._pauses = []
        elif self.text.strip() and waited >= _pause_needed(self.text, text, book):
            self._pauses = sorted({*self._pauses, len(self.text)})
        self.text, self._last_key = text, now

        last_call = ""
        if (starts := self._call_starts(book)) and not _may_be_code(text, book):
            last_call, self.text = text[: starts[0]], text[starts[0] :].lstrip()
            removed = len(text) - len(self.text)
            self._pauses = [place - removed for place in self._pauses if place > removed]
            starts = self._call_starts(book)
        others = [self.text[place:] for place in reversed(starts)]
        self.readings = _distinct_readings([*others, self.text], book)
        return last_call

    def _call_starts(self, book: Rulebook) -> list[int]:
        return [place for place in self._pauses if _may_start_call(self.text, place, book)]


def _pause_needed(before: str, after: str, book: Rulebook) -> float:
    """Return how many seconds between `before` and `after` make a pause."""
    card = after.strip()[:2]
    within_card = len(before.strip()) == 1 and card.isdecimal() and book.deck.is_medical(int(card))
    return PAUSE_WITHIN_CARD_SECONDS if within_card else PAUSE_SECONDS


def _may_start_call(text: str, place: int, book: Rulebook) -> bool:
    """Return whether the keys from `place` on may be a new call's code or complaint."""
    keys, whole = text[place:], book.read(text)
    old, new = book.read(text[:place]), book.read(keys)
    if new is None or new.local:
        # After a bare card, `bra` is the start of Bravo and not of "bradycardia".
        spells_level = whole is None and _is_level_begun(text)
        return old is not None and not spells_level and _is_complaint(keys, whole, book)
    if new.level:
        return True
    # Digits alone: after a level they are its late number, and after a card its second digit.
    if old is None or (whole is not None and old.number is None):
        return False
    return whole is None or book.deck.is_medical(new.card)


def _is_complaint(keys: str, whole: Code | None, book: Rulebook) -> bool:
    """Return whether letters typed straight after a code name a card or a local call type."""
    if not keys[:1].isalpha():
        return False
    if whole is not None:
        # They are also a level or a suffix, so only a whole word, such as `od`, raises a doubt.
        words = (word for card in book.deck.cards.values() for word in card.words)
        return len(keys) == _LONGEST_SUFFIX and (keys.lower() in words or bool(book.read(keys)))
    cards = find_cards(keys, book.deck, book.deck.cards, typos=False)
    return len(keys) > _LONGEST_SUFFIX and bool(cards or find_local_types(keys, book.local_types))


def _may_be_code(text: str, book: Rulebook) -> bool:
    """Return whether `text` is a code or a local call type, or is on its way to being one."""
    return bool(
        book.read(text) or find_local_types(text, book.local_types) or _is_level_begun(text)
    )


def _is_level_begun(text: str) -> bool:
    begun = _LEVEL_WORD_BEGUN.fullmatch(text)
    return begun is not None and any(
        name.lower().startswith(begun[1].lower()) for name in LEVEL_NAMES.values()
    )


def _distinct_readings(texts: list[str], book: Rulebook) -> tuple[str, ...]:
    """Return the texts that mean different things, or nothing when they all mean the same."""
    by_meaning = {book.read(text) or text: text for text in texts}
    return tuple(by_meaning.values()) if len(by_meaning) > 1 else ()
