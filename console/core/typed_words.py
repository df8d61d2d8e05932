"""Reads typed text as the vocabulary's words, allowing for shortening, gluing and misspelling."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Final, NamedTuple

from console.core.vocabulary import PAUSE, consonants, stem
from console.core.word_index import WordIndex

# How sure a reading of a word is.
EXACT: Final = 1.0
_LIKELY: Final = 0.8
GUESSED: Final = 0.6
_DOUBTFUL: Final = 0.45

_MOST_WORDS: Final = 24
_MOST_COMPLETIONS: Final = 48
_LONGEST_WORD: Final = 24
_SHORTEST_GUESS: Final = 4
_LONG_WORD: Final = 7
_CARRIES_NEGATION: Final = ("or", "nor")


class TypedWord(NamedTuple):
    """One word of the text, and each key that it may stand for, with how sure that is."""

    text: str
    keys: dict[str, float]
    denied: frozenset[str] = frozenset()  # its keys, if it follows a negation such as "no"


class WordReader:
    """Turns text into `TypedWord`s. It remembers recent words, since each key adds one letter."""

    def __init__(self, index: WordIndex) -> None:
        self._index = index
        self._read_word = lru_cache(maxsize=512)(self._readings)

    def read(self, words: list[str], *, typos: bool) -> list[TypedWord]:
        """Return the words that carry meaning. The last one may be half typed."""
        index = self._index
        found: list[TypedWord] = []
        negation = last_negation = ""
        for place, written in enumerate(words, 1):
            shortest = _SHORTEST_GUESS if place < len(words) else 2 if found or negation else 3
            for word in self._read_word(written, shortest, typos):
                if word.text in index.negations:
                    negation = word.text
                elif word.text in _CARRIES_NEGATION:
                    negation = negation or last_negation
                elif word.text not in index.filler:
                    negated = negation and word.text != PAUSE
                    found.append(self._negated(word, negation) if negated else word)
                    last_negation, negation = negation, ""
        return found[:_MOST_WORDS]

    def _negated(self, word: TypedWord, negation: str) -> TypedWord:
        """Join a negation to a word. "Can't" and "not" are the same unless both are listed."""
        negations = self._index.negations
        for each in (negations[negation], *dict.fromkeys(negations.values())):
            joined = {f"{each} {key}": sure for key, sure in word.keys.items()}
            if listed := {key: joined[key] for key in joined if key in self._index.negated}:
                break
        return TypedWord(f"{negation} {word.text}", listed, frozenset(word.keys))

    def _readings(self, word: str, shortest: int, typos: bool) -> tuple[TypedWord, ...]:
        """Read one written word. It is completed only if it has at least `shortest` letters."""
        if self._is_listed(word):
            return (self._as(word, [word], EXACT),)
        if word.isdigit():
            return ()
        sure = _LIKELY if len(word) > _SHORTEST_GUESS else GUESSED
        if len(word) >= shortest and (longer := self._completions(word)):
            return (self._as(word, longer, sure),)
        same_start = self._index.starting(word[0])
        if len(word) > 2 and (shortened := self._shortened_from(word, same_start)):
            return (self._as(word, shortened, sure),)
        if not _SHORTEST_GUESS <= len(word) <= _LONGEST_WORD:
            return (TypedWord(word, {}),)
        if typos and (near := _nearest(word, same_start, 1)):
            sure = _LIKELY if len(word) >= _LONG_WORD else GUESSED if word[5:] else _DOUBTFUL
            return (self._as(word, near, sure),)
        if parts := self._unglued(word):
            return parts
        return (self._as(word, self._far_off(word, same_start) if typos else [], GUESSED),)

    def _is_listed(self, word: str) -> bool:
        index = self._index
        lists = (index.stems, index.filler, index.negations)
        return any(word in each for each in lists) or stem(word) in index.known

    def _completions(self, letters: str) -> list[str]:
        return sorted(self._index.starting(letters), key=len)[:_MOST_COMPLETIONS]

    def _as(self, text: str, words: Iterable[str], sure: float) -> TypedWord:
        index = self._index
        stems = [index.stems.get(word) or stem(word) for word in words]
        groups = [group for each in stems for group in index.groups.get(each, ())]
        return TypedWord(text, dict.fromkeys((*stems, *groups), sure))

    def _shortened_from(self, word: str, same_start: list[str]) -> list[str]:
        """Return the words that a CAD may have cut down to this one, as in "chst" or "diabtc"."""
        bare = consonants(word)
        alike = self._index.by_consonants.get(bare, [])
        if bare != word:
            return [each for each in alike if word[4:] and _has_in_order(each, word)]
        if alike or len(word) < _SHORTEST_GUESS:
            return alike
        # A long word also loses consonants from its middle, as "ltng" does.
        ends = (each for each in same_start if each[-1] == word[-1] and len(each) < 3 * len(word))
        return [each for each in ends if _has_in_order(each, word)]

    def _unglued(self, word: str) -> tuple[TypedWord, ...]:
        """Split a word such as "abdpain" or "allergreac" in two, preferring whole words."""
        best: tuple[TypedWord, ...] = ()
        short_words = self._index.abbreviations
        for cut in range(2, len(word) - 1):
            head, tail = word[:cut], word[cut:]
            whole = self._is_listed(head), self._is_listed(tail)
            # Two letters, such as "in" and "er", are part of too many words.
            if any(len(part) < 3 and part not in short_words for part in (head, tail)):
                continue
            if all(whole):
                return self._as(head, [head], _LIKELY), self._as(tail, [tail], _LIKELY)
            heads = [head] if whole[0] else self._completions(head) if head[3:] else []
            tails = [tail] if whole[1] else self._completions(tail) if tail[2:] else []
            if heads and tails and cut > 2:
                best = self._as(head, heads, GUESSED), self._as(tail, tails, GUESSED)
        return best

    def _far_off(self, word: str, same_start: list[str]) -> list[str]:
        """Return what a word may be with two slips, a wrong start or vowels, or no end."""
        if len(word) >= _LONG_WORD:
            near = _nearest(word, same_start, 2 if word[7:] else 1)
            if near := near or _nearest(word, self._index.words, 1):
                return near
        if len(word) <= _SHORTEST_GUESS:
            return []
        if word[5:] and (alike := self._index.by_consonants.get(consonants(word))):
            return alike
        starts = _nearest(word, list(dict.fromkeys(each[: len(word)] for each in same_start)), 1)
        return [
            each
            for start in starts
            if sorted(start) == sorted(word)
            for each in self._completions(start)
        ]


def _has_in_order(word: str, letters: str) -> bool:
    rest = iter(word)
    return all(letter in rest for letter in letters)


def _nearest(word: str, words: list[str], slips: int) -> list[str]:
    """Return the words that are the fewest slips away, and no more than `slips`."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    found = process.extract(word, words, scorer=OSA.distance, score_cutoff=slips)
    return [each for each, distance, _ in found if distance == found[0][1]]
