"""How often the card search offers the right card for model-labelled phrases, and how fast."""

import csv
import os
from dataclasses import replace
from pathlib import Path

from console.core.search import find_cards, prepare_search
from console.policy.cards import load_vocabulary
from tests.benchmarks.measure import percentile, report, timed_ms
from tests.books import book

PHRASES = Path(os.environ.get("CARD_PHRASES") or Path(__file__).with_name("card_phrases.csv"))
TARGETS = {"cad": 0.92, "caller": 0.85}
MEDICAL_CARDS = range(1, 50)


def read_phrases():
    """Return each kind's phrases, with the cards that are right. None is right for nonsense."""
    by_kind = {}
    with PHRASES.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            cards = {int(card) for card in row["cards"].replace(";", " ").split()}
            by_kind.setdefault(row["kind"], []).append((row["phrase"], cards))
    return by_kind


def by_substring(text, deck):
    """The baseline: the cards whose name or main word is in the text, or has the text in it."""
    text = text.lower()
    return [
        card.number
        for card in deck.cards.values()
        if any(term in text or text in term for term in (card.name.lower(), *card.words))
    ]


def by_words(text, deck):
    return [match.card for match in find_cards(text, deck, MEDICAL_CARDS)]


def share_right(search, deck, phrases, first):
    offers = ((search(text, deck)[:first], cards) for text, cards in phrases)
    right = sum(bool(cards & set(found)) if cards else not found for found, cards in offers)
    return right / len(phrases)


def accuracy(kind, phrases, deck):
    ours, plain = (
        [share_right(search, deck, phrases, first) for first in (1, 3)]
        for search in (by_words, by_substring)
    )
    offered = sum(len(by_words(text, deck)) for text, _ in phrases) / len(phrases)
    target = TARGETS.get(kind, 0)
    return report(
        f"{len(phrases)} {kind} phrases",
        f"first {ours[0]:.1%}, in three {ours[1]:.1%}, {offered:.1f} cards offered",
        f"substring search {plain[0]:.1%}, {plain[1]:.1%}",
        f"{target:.0%} in three" if target else "no target",
        ours[1] >= target,
    )


def speed(texts, deck):
    keys = [text[:end] for text in texts for end in range(1, len(text) + 1)]
    ours, plain = (
        [timed_ms(lambda key=key, search=search: search(key, deck)) for key in keys]
        for search in (by_words, by_substring)
    )
    median, p99 = percentile(ours, 50), percentile(ours, 99)
    return report(
        f"a search, on each of {len(keys):,} keys",
        f"median {median:.2f} ms, p99 {p99:.2f} ms",
        f"substring search {percentile(plain, 50):.2f} ms, {percentile(plain, 99):.2f} ms",
        "0.3 ms and 2 ms",
        median <= 0.3 and p99 <= 2,
    )


def first_search(deck):
    def load():
        load_vocabulary.cache_clear()
        prepare_search(replace(deck))

    ours = percentile([timed_ms(load) for _ in range(9)], 50)
    reading = percentile([timed_ms(load_vocabulary.__wrapped__) for _ in range(9)], 50)
    baseline = f"reading the file alone {reading:.0f} ms"
    return report("indexing the vocabulary", f"{ours:.0f} ms", baseline, "30 ms", ours <= 30)


def run():
    deck, by_kind = book("icema").deck, read_phrases()
    prepare_search(deck)
    texts = [text for phrases in by_kind.values() for text, _ in phrases]
    # Speed comes first, while the search remembers no word.
    return [
        speed(texts, deck),
        first_search(deck),
        *(accuracy(kind, phrases, deck) for kind, phrases in by_kind.items()),
    ]
