"""The words by which complaints find cards, and how any text is reduced to such words."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Final, NamedTuple

# How strongly a phrase points to its card, by the name of its list in card_words.toml.
FIRST: Final = 1.5
USUAL: Final = 1.0
MAYBE: Final = 0.5
ALONE: Final = 0.4  # counts only when nothing else in the text does
WEIGHTS: Final = {"first": FIRST, "words": USUAL, "maybe": MAYBE, "alone": ALONE}
# The card of phrases that only keep their parts from finding one, such as "flu shot".
NO_CARD: Final = 0

GROUP_MARK: Final = "@"
PAUSE: Final = ","

_DROPPED = re.compile(
    r"""['\u2019](?:(?:s|d|ed|ing|m|re|ve|ll)\b)?  # he's, od'd, can't
    | \bc/o\b                                      # "complains of", which is not CO
    | (?<=\b[a-z])[/.](?=[a-z]\b)                  # w/o, n/v, o.d.
    | (?<=\d)-(?=\d) | (?<=\b10)\ (?=\d\d\b)       # 10-50, 9-1-1
    | [\u0300-\u036f]                              # accents
    """,
    re.VERBOSE,
)
_WORD = re.compile(r"(?:sp|c)?o2|[^\W\d_]+|\d+|[,;]")
_VERB = re.compile(r"(.*[aeiouy].*?)(?:ing|(?<!e)ed)")
_SHORT_SYLLABLE = re.compile(r"[^aeiou]*[aeiou][^aeiouwxy]")


class Phrases(NamedTuple):
    """Phrases that point equally strongly to one card, each spelled as `split_words` gives it."""

    card: int
    weight: float
    texts: tuple[str, ...]


class Vocabulary(NamedTuple):
    """The contents of card_words.toml, which explains each part."""

    phrases: tuple[Phrases, ...] = ()
    filler: frozenset[str] = frozenset()
    unstemmed: frozenset[str] = frozenset()
    negations: Mapping[str, str] = {}
    spellings: Mapping[str, str] = {}  # the usual word for each abbreviation or irregular form
    groups: Mapping[str, tuple[str, ...]] = {}


def split_words(text: str) -> list[str]:
    """Return a text's words in lower case, with a PAUSE for each comma or semicolon."""
    plain = _DROPPED.sub("", unicodedata.normalize("NFKD", text).casefold())
    return _WORD.findall(plain.replace(";", PAUSE))


def plain_phrase(text: str) -> str:
    """Return a text's words with single spaces and no punctuation."""
    return " ".join(word for word in split_words(text) if word != PAUSE)


def stem(word: str) -> str:
    """Return what a word's forms share: "choke", "chokes" and "choking" give the same stem."""
    # A full stemmer would take several times as long to index the vocabulary.
    if len(word) <= 3:
        return word
    if word[-1] == "s" and word[-2] not in "sui":
        word = word[:-1]
    if word.endswith(("ing", "ed")) and len(word) > 4 and (verb := _VERB.fullmatch(word)):
        word = verb[1]
        if word[-1] == word[-2:-1] and word[-1] not in "eolsfz":
            return word[:-1]
        word = word.removesuffix("e") + "e"
    if word[-1] == "e" and len(word) > 3 and not _SHORT_SYLLABLE.fullmatch(word[:-1]):
        word = word[:-1]
    return word[:-1] + "i" if word[-1] == "y" and len(word) > 3 else word


def consonants(word: str) -> str:
    """Return a word as a CAD shortens it, with no vowel after the first letter."""
    return word[0] + word[1:].encode().translate(None, b"aeiou").decode()
