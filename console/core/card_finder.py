"""Ranks the cards for a complaint, by the phrases that its words spell."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import Final, NamedTuple

from console.core.typed_words import EXACT, GUESSED, TypedWord, WordReader
from console.core.vocabulary import (
    ALONE,
    FIRST,
    GROUP_MARK,
    MAYBE,
    NO_CARD,
    PAUSE,
    USUAL,
    Phrases,
    Vocabulary,
    plain_phrase,
    split_words,
)
from console.core.word_index import Phrase, WordIndex

MOST_CARDS: Final = 5

_EACH_FURTHER_WORD: Final = 0.35
_EACH_GAP: Final = 0.85
_OUT_OF_ORDER: Final = 0.9
_WIDEST_GAP: Final = 3
_FURTHER_PHRASE: Final = 0.25
_LEAST_SCORE: Final = 0.3
_LEAST_SHARE_OF_BEST: Final = 0.3
_MOST_PLACINGS: Final = 32
# For text that starts a card's name or main word, or starts a later word in one.
_STARTS_NAME, _STARTS_WORD, _WITHIN_NAME, _WITHIN_WORD = 0.98, 0.95, 0.9, 0.6


class _Found(NamedTuple):
    score: float
    card: int
    text: str
    places: frozenset[int]
    whole: bool  # its words stand together and in order, so its parts mean nothing by themselves
    weak: bool  # it is a guess at one word, or counts only when it is alone


class CardFinder:
    """The search over one deck's cards. Making it indexes the whole vocabulary."""

    def __init__(
        self,
        names: Mapping[int, str],
        main_words: Mapping[int, Sequence[str]],
        vocabulary: Vocabulary,
        center_words: Sequence[Phrases],
        descriptions: Iterable[tuple[int, str]],
    ) -> None:
        named = [
            Phrases(card, USUAL, tuple(map(plain_phrase, name.split("/"))))
            for card, name in names.items()
        ]
        main = [Phrases(n, USUAL, tuple(map(plain_phrase, each))) for n, each in main_words.items()]
        vocabulary = vocabulary._replace(
            # A center's word counts even if the console would pass over it.
            filler=vocabulary.filler.difference(*(each.texts for each in center_words))
        )
        self._index = WordIndex(vocabulary, [*center_words, *named, *main], descriptions)
        self._reader = WordReader(self._index)
        self._names = {card: plain_phrase(name) for card, name in names.items()}
        terms = [(card, name, _STARTS_NAME, _WITHIN_NAME) for card, name in self._names.items()]
        for card, _, texts in (*main, *center_words):
            terms += [(card, text, _STARTS_WORD, _WITHIN_WORD) for text in texts]
        self._starts = sorted(start for term in terms for start in self._starts_of(*term))

    def find(self, text: str, among: Container[int], *, typos: bool) -> list[tuple[int, str]]:
        """Return the likeliest few cards, each with what matched unless that is its name."""
        written = split_words(text)
        found = _without_parts(list(self._phrases(self._reader.read(written, typos=typos), among)))
        typed = " ".join(word for word in written if word != PAUSE)
        begun = sorted(self._begun(typed, among), key=lambda each: each[1])
        exact = {card for _, card, term in begun if term == typed}
        if exact or any(each.score >= USUAL for each in found):
            found = [each for each in found if not each.weak]
        elif any(each.score > ALONE for each in found):
            found = [each for each in found if each.score > ALONE]
        scores, texts = _card_scores(found)
        # Text that is a complaint as it stands is not also offered what it is the end of.
        settled = exact or max(scores.values(), default=0) >= FIRST
        for score, card, term in begun:
            if score > scores.get(card, 0) and not (settled and score < _STARTS_WORD):
                scores[card], texts[card] = score, term
        least = max(scores.values(), default=0) * _LEAST_SHARE_OF_BEST
        ranked = sorted(scores, key=lambda card: (card not in exact, -scores[card]))
        offered = [card for card in ranked if card in exact or scores[card] >= least]
        return [(card, self._shown(card, texts[card])) for card in offered[:MOST_CARDS]]

    def _shown(self, card: int, text: str) -> str:
        return "" if f" {text} " in f" {self._names.get(card, '')} " else text

    def _starts_of(
        self, card: int, term: str, at_start: float, within: float
    ) -> Iterator[tuple[str, float, int, str]]:
        yield term, at_start, card, term
        words = term.split()
        if self._index.negations.keys().isdisjoint(words):
            for place in range(1, len(words)):
                yield " ".join(words[place:]), within, card, term

    def _begun(self, typed: str, among: Container[int]) -> Iterator[tuple[float, int, str]]:
        """Yield the names and main words that the whole text may be the start of."""
        for start, score, card, term in islice(
            self._starts, bisect_left(self._starts, (typed,)), None
        ):
            if not start.startswith(typed):
                break
            if card in among:
                yield score, card, term

    def _phrases(self, words: list[TypedWord], among: Container[int]) -> Iterator[_Found]:
        places: dict[str, list[int]] = defaultdict(list)
        for place, word in enumerate(words):
            for key in word.keys:
                places[key].append(place)
            yield from self._denied(words, place)
        for first in places:
            for keys, card, weight, text in self._index.phrases.get(first, ()):
                wanted = keys[-1] in places and (card in among or card == NO_CARD)
                if wanted and all(key in places for key in keys):
                    yield from _placed((keys, card, weight, text), words, places)

    def _denied(self, words: list[TypedWord], place: int) -> Iterator[_Found]:
        """Yield with no score each phrase that is denied here, as in "no chest pain"."""
        for first in words[place].denied:
            for keys, card, _, text in self._index.phrases.get(first, ()):
                rest = words[place + 1 : place + len(keys)]
                if len(rest) == len(keys) - 1 and all(
                    key in word.keys for key, word in zip(keys[1:], rest, strict=True)
                ):
                    at = frozenset(range(place, place + len(keys)))
                    yield _Found(0, card, text, at, whole=True, weak=False)


def _placed(
    phrase: Phrase, words: list[TypedWord], places: Mapping[str, list[int]]
) -> Iterator[_Found]:
    """Yield a phrase where it best fits the words, if it fits well enough to count."""
    keys, card, weight, text = phrase
    placings = islice(product(*(places[key] for key in keys)), _MOST_PLACINGS)
    fit, at = max((_fit(each), each) for each in placings)
    sure = min(words[place].keys[key] for place, key in zip(at, keys, strict=True))
    length = sum(1 + key.count(" ") for key in keys)
    # A guess at a word never outranks a word that is there.
    score = (weight if sure > GUESSED else min(weight, USUAL)) * fit * sure
    score *= 1 + _EACH_FURTHER_WORD * (length - 1)
    if (score >= _LEAST_SCORE or card == NO_CARD) and (weight != ALONE or sure == EXACT):
        as_typed = sure == EXACT or GROUP_MARK in text
        shown = " ".join(words[place].text for place in sorted(at)) if as_typed else text
        whole = fit == 1 and sure >= GUESSED and (weight >= MAYBE or card == NO_CARD)
        guess = sure <= GUESSED and length == 1
        yield _Found(score, card, shown, frozenset(at), whole, weak=guess or weight == ALONE)


def _fit(places: tuple[int, ...]) -> float:
    """Return 1 for words that stand together in a phrase's order, down to 0 for scattered ones."""
    gaps = max(places) - min(places) + 1 - len(places)
    if gaps > _WIDEST_GAP or len(set(places)) < len(places):
        return 0
    return _EACH_GAP**gaps * (1 if list(places) == sorted(places) else _OUT_OF_ORDER)


def _without_parts(found: list[_Found]) -> list[_Found]:
    """Drop each phrase that is part of a longer one, such as "water" in "water broke"."""
    wholes = {each.places for each in found if each.whole and len(each.places) > 1}
    return [each for each in found if each.score and not any(each.places < w for w in wholes)]


def _card_scores(found: list[_Found]) -> tuple[dict[int, float], dict[int, str]]:
    """Return each card's score and best phrase, in the order that settles a tie."""
    scores: dict[int, float] = {}
    texts: dict[int, str] = {}
    used: dict[int, frozenset[int]] = {}
    for each in sorted(found, key=lambda each: (-each.score, min(each.places), each.card)):
        if each.card not in scores:
            scores[each.card], texts[each.card] = each.score, each.text
            used[each.card] = each.places
        elif used[each.card].isdisjoint(each.places):
            scores[each.card] += each.score * _FURTHER_PHRASE
            used[each.card] |= each.places
    return scores, texts
