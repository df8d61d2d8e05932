"""Finding the columns that make up an address or a street's name."""

import re
from typing import Final

from console.places.address_words import name_key
from console.places.importing.columns import (
    Column,
    Columns,
    is_direction_word,
    is_suffix_word,
    is_whole_address,
)
from console.places.importing.fields import STREET_PARTS
from console.places.importing.values import house_number

_NOT_A_HOUSE: Final = r"id\b|zip|post|code|zone|box|beat|esn|unit|apt|floor|year|pin|parcel|fips"
_NOT_A_STREET: Final = r"city|town|muni|comm|county|state|cross|alias|alt|old|type|class|note"
_NOT_A_DIRECTION: Final = re.compile(r"side|travel|way|fla?g|parity|flow|fac|zone|valid")
_PARTS: Final = ("number_prefix", "number", "house", "number_suffix", *STREET_PARTS)


def choose_address(columns: Columns, number: str) -> None:
    """Choose a whole address, or the parts of one. `number` names the house number's field."""
    chosen = columns.chosen
    if "address" in chosen:
        return
    if "street" not in columns.named:
        columns.by_header("address")
    columns.by_header(number, "number_prefix", "number_suffix", "street")
    if number == "number":
        columns.settle("number_suffix", columns.with_words(r"\bfrac|\bhalf"), "the fraction")
    if "address" in chosen and not chosen["address"].values:
        del chosen["address"]
    if number not in chosen and "street" in chosen and _holds_addresses(chosen["street"]):
        street = chosen.pop("street")
        chosen.setdefault("address", street)
    if "address" not in chosen and not (number in chosen and "street" in chosen):
        whole = [each for each in columns.unused if _holds_addresses(each)]
        named = [each for each in whole if re.search("addr|situs|loc", each.key)]
        if not {number, "street"} & set(columns.named):
            columns.settle("address", named or whole, "the whole address")
    if "address" not in chosen and number == "number" and not columns.questions:
        _street_by_values(columns)
        if "street" in chosen and columns.is_open(number):
            columns.settle(number, _house_numbers(columns), "the house number")
    if "street" in chosen:
        _choose_street_parts(columns)
    if "address" in chosen:
        use_parts = set(_PARTS) & set(columns.named) or _parts_suffice(columns, number)
        for field in (
            ["address"] if use_parts else set(_PARTS) - {"number" if number == "house" else ""}
        ):
            chosen.pop(field, None)


def choose_street(columns: Columns) -> None:
    columns.by_header("street")
    _street_by_values(columns)
    if "street" in columns.chosen:
        _choose_street_parts(columns)


def _holds_addresses(column: Column) -> bool:
    return column.share(is_whole_address) >= 0.7


def _street_by_values(columns: Columns) -> None:
    if not columns.is_open("street"):
        return
    names = [
        each
        for each in columns.with_words("", _NOT_A_STREET)
        if each.share(lambda text: re.search(r"[^\W\d]{2}", text)) > 0.8
        and max(each.share(is_suffix_word), each.share(is_direction_word)) < 0.5
    ]
    suffixes = {each.index for each in columns.all if each.share(is_suffix_word) > 0.8}
    whole = [each for each in names if each.share(_has_suffix) > 0.6]
    before_suffix = [each for each in names if each.index + 1 in suffixes]
    named = [each for each in names if re.search(r"street|road|\b(st|str|rd)\b", each.words)]
    columns.settle("street", before_suffix or whole or named, "the street's name")


def _has_suffix(street: str) -> bool:
    return any(map(is_suffix_word, street.split()[1:][-2:]))


def _house_numbers(columns: Columns) -> list[Column]:
    """Return the columns that may be house numbers, or only the one that is named as such."""
    found = [
        each
        for each in columns.with_words("", _NOT_A_HOUSE)
        if each.share(lambda text: 0 < (house_number(text) or 0) < 100_000 and len(text) < 9) > 0.9
        and len(set(each.values)) > 1
        and not each.counts_rows
    ]
    named = [each for each in found if re.search(r"num|nbr|no\b|house|hse|civic|add", each.words)]
    before = [each for each in found if 0 < columns.chosen["street"].index - each.index <= 2]
    if found and not (named or before):
        columns.ask("number", "the house number", found)
    return named or before


def _choose_street_parts(columns: Columns) -> None:
    """Choose the columns that go before and after a street's name, unless it has them already."""
    street = columns.chosen["street"]
    columns.by_header(*STREET_PARTS)
    near = [each for each in columns.unused if abs(each.index - street.index) <= 3]
    directions = [
        each
        for each in near
        if each.share(is_direction_word) > 0.9
        and not _NOT_A_DIRECTION.search(each.key)
        # A column of nothing but N is a flag.
        and not (set(each.cells) == {"N"} and "dir" not in each.key)
    ]
    after = [each for each in directions if _comes_after(each, street)]
    before = [each for each in directions if each not in after]
    columns.settle("direction", before, "the direction before the street's name")
    columns.settle("post_direction", after, "the direction after the street's name")
    if street.share(_has_suffix) < 0.6:
        suffixes = [each for each in columns.unused if each.share(is_suffix_word) > 0.8]
        columns.settle("suffix", [each for each in suffixes if each in near], "the street's type")
    for field in set(STREET_PARTS) - {"street", *columns.named}:
        if (part := columns.chosen.get(field)) and part.values:
            pairs = [pair for pair in zip(part.cells, street.cells, strict=True) if pair[0]]
            within = sum(f" {name_key(word)} " in f" {name_key(name)} " for word, name in pairs)
            if within > 0.8 * len(pairs):
                del columns.chosen[field]


def _comes_after(direction: Column, street: Column) -> bool:
    if said := re.search("(pre)|pos|suf|quad", direction.key):
        return not said[1]
    return direction.index > street.index


def _parts_suffice(columns: Columns, number: str) -> bool:
    """Tell whether the parts spell the whole address, so that it need not be taken apart."""
    chosen = columns.chosen
    if not (number in chosen and "street" in chosen):
        return False
    fields = [
        field for field in _PARTS if field in chosen and (field, number) != ("number", "house")
    ]
    rows = zip(chosen["address"].cells, *(chosen[field].cells for field in fields), strict=True)
    unit = chosen.get("apartment")
    differing = 0
    for at, (whole, *parts) in enumerate(rows):
        ours, theirs = " ".join(parts).lower().split(), whole.lower().partition(",")[0].split()
        following = "".join(theirs[len(ours) :][:1])
        is_unit = unit is not None and following == unit.cells[at].lower()
        lost = not is_unit and (is_direction_word(following) or is_suffix_word(following))
        differing += bool(whole) and (lost or "".join(ours) not in "".join(theirs))
    return differing <= len(chosen["address"].cells) // 200
