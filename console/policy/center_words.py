"""Reading the card_words.toml files in which a center adds its own words to the card search."""

import os
from pathlib import Path
from typing import Final, Literal

from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.core.vocabulary import FIRST, Phrases, plain_phrase
from console.policy.manifest import problem_at, read_toml
from console.policy.problems import BundleError
from console.policy.site_folder import find_site
from console.stored import StoredModel

WORDS_FILE: Final = "card_words.toml"
_LARGEST_FILE: Final = 128 * 1024
_MOST_WORDS: Final = 6


class _WordsFile(StoredModel):
    format: Literal[1]
    cards: dict[str, list[str]] = {}


def word_files(home: Path) -> list[Path]:
    """Return where the site's words and the desk's own would be."""
    return [folder / WORDS_FILE for folder in (find_site(), home) if folder]


def read_center_words(files: list[Path], deck: Deck) -> tuple[tuple[Phrases, ...], list[str]]:
    """Return the words in the files that exist, and a fault for each file that is left out."""
    found: list[Phrases] = []
    faults = []
    for file in filter(os.path.lexists, files):
        try:
            found += _read(file, deck)
        except ConsoleError as error:
            first = str(error).partition("\n")[0].rstrip(".")
            faults.append(f"A file of the center's own card words is not in use. {first}.")
    return tuple(found), faults


def _read(file: Path, deck: Deck) -> list[Phrases]:
    text, _, words = read_toml(file, _WordsFile, _LARGEST_FILE)
    for key, phrases in words.cards.items():
        if not (key.isdecimal() and len(key) <= 3 and deck.is_medical(int(key))):
            cause = "is not the number of a medical card"
            raise BundleError([problem_at(file, text, ["cards", key], cause)])
        for place, phrase in enumerate(phrases):
            if cause := _why_unusable(phrase, deck):
                cause = f"(“{phrase[:40]}”) {cause}"
                raise BundleError([problem_at(file, text, ["cards", key, place], cause)])
    return [
        Phrases(int(key), FIRST, tuple(map(plain_phrase, phrases)))
        for key, phrases in words.cards.items()
    ]


def _why_unusable(phrase: str, deck: Deck) -> str:
    words = plain_phrase(phrase).split()
    if not words:
        return "has no word in it"
    if len(words) > _MOST_WORDS:
        return f"has more than {_MOST_WORDS} words; put each phrase in its own quotes"
    return "would be read as a code" if deck.read(phrase) else ""
