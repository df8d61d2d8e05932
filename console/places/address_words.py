"""Splitting a location into words, each with the one form that all its spellings share."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, Final, NamedTuple

from console.shipped import RESOURCES

CROSSING_WORDS: Final = frozenset(("and", "at", "x"))
FRACTIONS: Final = frozenset(("1/2", "1/4", "3/4", "1/3", "2/3"))

_WORD: Final = re.compile(
    r"(?<![\w/])(?:1/[234]|3/4|2/3)(?![\w/])|[½¼¾&/@#+]"
    r"|\b(?:[ns]\.[ew]|u\.s)\b"
    r"|\b(?:apt|unit|ste|rm|lot|hwy|rte?|us|sr|cr)(?=\d)"
    r"|[^\W_½¼¾](?:[^\W_½¼¾]|['’\u0300-\u036f])*",
    re.IGNORECASE,
)
_PAUSE: Final = re.compile(r"[,;:()\[\]\n–—]|\s-+\s")
_ORDINAL: Final = re.compile(r"0*(\d+)(?:st|nd|rd|th)?")
_SIGNS: Final = {"&": "and", "/": "and", "+": "and", "@": "at"}


class Word(NamedTuple):
    plain: str  # as typed, without case, accents or punctuation
    usual: str  # `street` for St, and `1` for First
    start: int  # in the text
    end: int
    after_pause: bool  # a comma, a bracket or a dash stands before it
    after_hyphen: bool  # as the B of 12-B is


def read_words(text: str) -> list[Word]:
    """Return a text's words. `north east` and `twenty-first` are each one word."""
    words: list[Word] = []
    for found in _WORD.finditer(text):
        plain, usual = _forms(found[0])
        last = words[-1] if words else None
        pause = bool(last and _PAUSE.search(text, last.end, found.start()))
        if last and not pause and (joined := _as_one(last, plain, usual)):
            words[-1] = last._replace(plain=last.plain + plain, usual=joined, end=found.end())
        elif plain:
            hyphen = bool(last and text[last.end : found.start()] == "-")
            words.append(Word(plain, usual, found.start(), found.end(), pause, hyphen))
    return words


def usual_text(words: Iterable[Word]) -> str:
    return " ".join([word.usual for word in words])


@lru_cache(maxsize=2000)
def name_key(name: str) -> str:
    """Return the form that all spellings of a town's or a landmark's name share."""
    return usual_text(read_words(name))


@cache
def spellings(*tables: str) -> dict[str, str]:
    """Return the usual form of each spelling in some tables of the address words."""
    entries = [entry for table in tables for entry in _tables()[table].items()]
    return {word: usual for usual, words in entries for word in (usual, *words)}


def all_spellings() -> dict[str, str]:
    return spellings("directions", "suffixes", "rare_suffixes", "names", "numbers")


@cache
def listed(name: str) -> frozenset[str]:
    """Return one of the plain lists of the address words."""
    return frozenset(_tables()["lists"][name].split())


def is_direction(word: str) -> bool:
    return word in spellings("directions")


def is_suffix(word: str) -> bool:
    return word in spellings("suffixes", "rare_suffixes")


def is_common_suffix(word: str) -> bool:
    return word in spellings("suffixes")


@lru_cache(maxsize=2000)
def _forms(typed: str) -> tuple[str, str]:
    letters = unicodedata.normalize("NFKD", typed).casefold().replace("\u2044", "/")
    plain = re.sub(r"[^\w&/@#+]", "", letters)
    if number := _ORDINAL.fullmatch(plain):
        return plain, number[1]
    return plain, _SIGNS.get(plain) or all_spellings().get(plain, plain)


def _as_one(last: Word, plain: str, usual: str) -> str:
    if last.usual in ("north", "south") and usual in ("east", "west"):
        # N E St may be E St, but North East is one direction, and so is its short form.
        return last.usual + usual if (len(last.plain) > 2) == (len(plain) > 2) else ""
    is_tens = last.plain.endswith("ty") and last.usual.isdecimal()
    if is_tens and plain.isalpha() and len(usual) == 1 and usual.isdecimal():
        return last.usual[0] + usual
    return ""


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "address_words.toml").read_text("utf-8"))
