"""Finding the house, the street, the apartment and the town in a line, with no list of streets."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final, NamedTuple

from console.places.address_words import (
    FRACTIONS,
    Word,
    is_common_suffix,
    is_direction,
    is_suffix,
    listed,
    read_words,
)
from console.places.street_name import read_street

_HOUSE: Final = re.compile(r"0*([0-9]{1,9})(?!st|nd|rd|th)([a-z]{0,2})")
_ZIP: Final = re.compile(r"\d{5}(?:\d{4})?")


class AddressLine(NamedTuple):
    """The parts of an address, each spelled as in the line."""

    house: str
    street: str
    apartment: str  # without Apt or #
    town: str


class House(NamedTuple):
    number: int
    extra: str  # the letter or the fraction of 12B or 12 1/2
    end: int  # the index of the word after it


def split_address(text: str) -> AddressLine | None:
    """Return the parts of a whole address, or None if it lacks a house number or a street."""
    words, apartment = without_apartment(text, read_words(text))
    # The address may follow a building's name.
    for start in (at for at, word in enumerate(words) if not at or word.after_pause):
        if (house := likeliest_house(words, start)) is None:
            continue
        end = street_end(words, house.end)
        rest = without_state(words[end:])
        if not apartment and (size := bare_apartment(rest)):
            apartment, rest = spelled(text, rest[:size]), rest[size:]
        last_part = max((at for at, word in enumerate(rest) if word.after_pause), default=0)
        return AddressLine(
            spelled(text, words[start : house.end]),
            spelled(text, words[house.end : end]),
            apartment,
            spelled(text, rest[last_part:]),
        )
    return None


def spelled(text: str, words: Sequence[Word]) -> str:
    """Return the stretch of a text that some of its words cover."""
    return " ".join(text[words[0].start : words[-1].end].split()) if words else ""


def read_houses(words: Sequence[Word], at: int) -> list[House]:
    """Return each way to read a house number at a word: `12 B St` may begin with 12 or 12B."""
    if at >= len(words) or not (found := _HOUSE.fullmatch(words[at].plain)):
        return []
    houses = [House(int(found[1]), found[2], at + 1)]
    if not found[2] and at + 1 < len(words):
        extra = words[at + 1].plain
        is_pair = words[at + 1].after_hyphen and extra.isdecimal()  # 12-14
        if extra in FRACTIONS or is_pair or (len(extra) == 1 and extra.isalpha()):
            houses.append(House(int(found[1]), extra, at + 2))
    return houses


def likeliest_house(words: Sequence[Word], at: int) -> House | None:
    """Return the house number at a word, if a street follows it."""
    houses = [house for house in read_houses(words, at) if house.end < len(words)]
    if len(houses) == 2:
        extra, street = words[at + 1], words[at + 2 : street_end(words, at + 1)]
        if extra.after_hyphen or extra.plain in FRACTIONS or extra.plain in "abcd":
            named = any(not (is_common_suffix(w.usual) or is_direction(w.usual)) for w in street)
            return houses[named]
    return houses[0] if houses else None


def street_end(words: Sequence[Word], start: int) -> int:
    """Return the index of the word after the street that begins at `start`."""
    stop = next((at for at in range(start + 1, len(words)) if words[at].after_pause), len(words))
    if stop == len(words):
        stop = start + max(1, len(without_state(words[start:stop], after_street=True)))
    last = stop - 1 - (stop - start > 2 and is_direction(words[stop - 1].usual))
    if is_common_suffix(words[last].usual):
        return stop
    for end in range(start + 2, stop):
        street = read_street(words[start:end])
        if street.route or (is_common_suffix(street.suffix) and _ends_a_street(words, start, end)):
            if all(is_suffix(word.usual) or is_direction(word.usual) for word in words[end:stop]):
                return stop
            while end < stop and (
                words[end].usual == "extension"
                or (is_direction(words[end].usual) and len(words[end].plain) <= 2)
            ):
                end += 1
            # A town that is set off by a comma does not begin before it.
            return stop if stop < len(words) and _is_name(words[end:stop], words[stop:]) else end
    return stop


def without_apartment(text: str, words: Sequence[Word]) -> tuple[list[Word], str]:
    """Return the words that are not part of an apartment, and the apartment."""
    for at in range(len(words)):
        if end := apartment_end(words, at):
            rest = [*words[:at], *words[end:]]
            if at < len(rest):
                rest[at] = rest[at]._replace(after_pause=True)
            return rest, apartment_name(text, words[at:end])
    return list(words), ""


def apartment_end(words: Sequence[Word], at: int) -> int:
    """Return the index after an apartment such as `Apt 4` or `Bldg 2, #4` at a word, or 0."""
    markers, end = listed("apartments") | listed("building_parts"), at
    while end < len(words) and words[end].plain in markers:
        value = next((n for n in range(end, len(words)) if words[n].plain not in markers), 0)
        if not value:
            break
        size = bare_apartment(words[value:])
        # Rear and Upper are apartments, but Lot Line Rd is a street.
        is_last = value + 1 == len(words) or words[value + 1].after_pause
        if not size and (words[end].plain in ("#", "apt") or is_last):
            size = not (words[value].after_pause or is_common_suffix(words[value].usual))
        if not size:
            break
        end = value + size
        if not at and not any(word.after_pause for word in words[value + 1 : end + 1]):
            end = value + 1 if end < len(words) - 1 else end  # Apt 4 12 Oak St
    return end if end > at else 0


def apartment_name(text: str, words: Sequence[Word]) -> str:
    """Return an apartment as it is spelled, without the Apt or # before it."""
    first = next((at for at, w in enumerate(words) if w.plain not in listed("apartments")), 0)
    return spelled(text, words[first:]).replace(",", "")


@lru_cache(maxsize=2000)
def apartment_key(apartment: str) -> str:
    """Return a form in which `A 2`, `a-2` and `Apt A02` are equal, but `2-4` and `24` are not."""
    markers = listed("apartments") | listed("building_parts")
    runs = re.findall(r"\d+|[^\W\d_]+", apartment.casefold())
    return " ".join([run.lstrip("0") or "0" for run in runs if run not in markers] or runs)


def bare_apartment(words: Sequence[Word]) -> int:
    """Return how many of the first words look like an apartment, such as `4`, `B` or `A 2`."""
    size = 0
    for word in words[:3]:
        plain = word.plain
        short = len(plain) == 1 and plain.isalpha()
        numbered = len(plain) <= 6 and any(map(str.isdecimal, plain))
        is_ordinal = plain[-2:] in ("st", "nd", "rd", "th")
        if size and (word.after_pause or _ZIP.fullmatch(plain)):
            break
        if is_ordinal or not (short or numbered or (size and word.after_hyphen)):
            break
        size += 1
    return size


def without_state(words: Sequence[Word], after_street: bool = False) -> Sequence[Word]:
    """Return the words without the state and the ZIP code at their end."""
    end = len(words) - bool(words and words[-1].plain == "usa")
    if end > 1 and _ZIP.fullmatch(words[end - 2].plain) and len(words[end - 1].plain) == 4:
        end -= 1
    has_zip = bool(end and _ZIP.fullmatch(words[end - 1].plain))
    end -= has_zip
    for size in (2, 1):
        state = words[max(0, end - size) : end]
        plain = "".join(word.plain for word in state)
        if len(state) == size and plain in listed("states"):
            # Ct and NE may end a street, and Washington may be a town.
            doubtful = is_suffix(plain) or is_direction(plain) or len(plain) > 2
            if not doubtful or (end > size and not after_street):
                return words[: end - size]
    return words[:end]


def _ends_a_street(words: Sequence[Word], start: int, end: int) -> bool:
    """Tell a suffix from the Saint of `N St Marys` and the Road of `County Road 12`."""
    if read_street(words[start : end + 1]).route:
        return False
    is_saint = words[end - 1].usual == "street" and is_direction(words[end - 2].usual)
    return not (is_saint and words[end].plain.isalpha() and len(words[end].plain) > 2)


def _is_name(words: Sequence[Word], following: Sequence[Word]) -> bool:
    return not bare_apartment(words) and bool(without_state(following))
