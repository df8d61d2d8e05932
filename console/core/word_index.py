"""Indexes the vocabulary, a center's words and the bundles' descriptions for the card search."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Final

from console.core.vocabulary import (
    GROUP_MARK,
    Phrases,
    Vocabulary,
    consonants,
    plain_phrase,
    stem,
)

# A phrase's keys, card, weight and text. A key is a stem or a group, after any negation.
# It is a plain tuple because thousands are made while a dispatcher waits.
Phrase = tuple[tuple[str, ...], int, float, str]

_LAST_LETTER: Final = "\U0010ffff"
# A description on more cards than this, such as "Not alert", tells them apart too little.
_MOST_CARDS_DESCRIBED: Final = 2
_SHORTEST_DESCRIBING_WORD: Final = 5
_MOST_KEYS: Final = 6
_DESCRIBED: Final = 0.45  # less than any weight in the vocabulary that counts beside others


class WordIndex:
    """Every phrase that finds a card, filed under its first key, and the words that they use."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        added: Iterable[Phrases],
        descriptions: Iterable[tuple[int, str]],
    ) -> None:
        """`added` phrases and descriptions never change the weight that the vocabulary gives."""
        self.filler, self.negations = vocabulary.filler, vocabulary.negations
        self._spellings = vocabulary.spellings
        self.abbreviations = {*vocabulary.spellings, *vocabulary.negations}
        self.stems = {word: word for word in vocabulary.unstemmed}  # by each word as it is written
        self.groups: dict[str, list[str]] = defaultdict(list)  # by stem
        self.phrases: dict[str, list[Phrase]] = defaultdict(list)
        self.negated: set[str] = set()  # the keys that have a negation
        for word in vocabulary.spellings:
            self._learn(word)
        for name, members in vocabulary.groups.items():
            for word in members:
                self.groups[self.stems.get(word) or self._learn(word)].append(GROUP_MARK + name)
        for card, weight, texts in vocabulary.phrases:
            for text in texts:
                keys = self.keys(text)
                self.phrases[keys[0]].append((keys, card, weight, text))
        for card, weight, texts in added:
            for text in texts:
                self._add(text, card, weight)
        self._describe(descriptions)
        self.known = set(self.stems.values())
        self.words = sorted(word for word in self.stems if word.isalpha())

    @cached_property
    def by_consonants(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for word in self.words:
            found[consonants(word)].append(word)
        return found

    def keys(self, phrase: str) -> tuple[str, ...]:
        """Return the keys of a phrase, and note its words as known."""
        keys, negation = [], ""
        for word in phrase.split():
            if word in self.negations:
                negation = self.negations[word]
            elif word not in self.filler:
                key = word if word[0] == GROUP_MARK else self.stems.get(word) or self._learn(word)
                if negation:
                    key, negation = f"{negation} {key}", ""
                    self.negated.add(key)
                keys.append(key)
        return tuple(keys)

    def starting(self, letters: str) -> list[str]:
        """Return the known words that start with these letters."""
        first = bisect_left(self.words, letters)
        return self.words[first : bisect_left(self.words, letters + _LAST_LETTER, first)]

    def _learn(self, word: str) -> str:
        self.stems[word] = found = stem(self._spellings.get(word, word))
        return found

    def _add(self, text: str, card: int, weight: float) -> None:
        keys = self.keys(text)[:_MOST_KEYS]
        if keys and card not in self._cards_of(keys):
            self.phrases[keys[0]].append((keys, card, weight, text))

    def _cards_of(self, keys: tuple[str, ...]) -> list[int]:
        return [phrase[1] for phrase in self.phrases.get(keys[0], ()) if phrase[0] == keys]

    def _describe(self, descriptions: Iterable[tuple[int, str]]) -> None:
        """Add each description, and each word in one, that the vocabulary does not have."""
        by_text: dict[str, set[int]] = defaultdict(set)
        for card, description in descriptions:
            by_text[description].add(card)
        whole: dict[str, set[int]] = defaultdict(set)
        new_words: dict[str, set[int]] = defaultdict(set)
        known = set(self.stems.values())
        for description, cards in by_text.items():
            text = plain_phrase(description)
            # Figures are ages and limits, which nobody searches for.
            words = [word for word in text.split() if word.isalpha()]
            whole[" ".join(words)] |= cards
            for word in words:
                is_new = word not in self.stems and stem(word) not in known
                if is_new and len(word) >= _SHORTEST_DESCRIBING_WORD:
                    new_words[word] |= cards
        for text, cards in (whole | new_words).items():
            keys = tuple(dict.fromkeys(self.keys(text)))[:_MOST_KEYS]
            # One known word is left to the vocabulary, which may have it in a group.
            adds = len(keys) > 1 or any(key.split()[-1] not in known for key in keys)
            if adds and len(cards) <= _MOST_CARDS_DESCRIBED and not self._cards_of(keys):
                self.phrases[keys[0]] += [(keys, card, _DESCRIBED, text) for card in sorted(cards)]
