"""Reading the house, the street, the apartment and the town from a row's cells."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Final

from console.places.address_line import AddressLine, split_address
from console.places.address_words import name_key
from console.places.importing.columns import Column
from console.places.importing.fields import STREET_PARTS

_APARTMENT_MARK: Final = re.compile(r"^(?:(?:apt|apartment|unit|ste|suite)\b\.? ?|# ?)+", re.I)


def ends_with_towns(addresses: Column | None) -> bool:
    """Tell whether most of a column's addresses end with their town."""
    return addresses is not None and addresses.share(_town_in) > 0.5


def address_parts(cells: Mapping[str, str], *, with_towns: bool) -> AddressLine:
    """Return a row's address. `with_towns` is what `ends_with_towns` says of the file."""
    apartment, town = cells.get("apartment", ""), town_name(cells.get("town", ""))
    apartment = apartment and _APARTMENT_MARK.sub("", apartment)
    if "address" not in cells:
        extra = cells.get("number_suffix", "")
        house = cells.get("number_prefix", "") + re.sub(r"^0+(?=\d)", "", cells.get("number", ""))
        house += extra if extra.isalpha() or not extra else f" {extra}"
        return AddressLine(house, street_name(cells), apartment, town)
    text = cells["address"].removesuffix(f" #{apartment}")
    if not (line := _split(text)):
        return AddressLine("", "", "", town)
    street, rest = line.street, line.town
    # The words after a suffix may be a town, or more of the street, as in Main St Mall.
    is_town = name_key(rest).endswith(name_key(town)) if town else with_towns
    if rest and not is_town and f"{street} {rest}" in text:
        street, rest = f"{street} {rest}", ""
    return AddressLine(line.house, street, apartment or line.apartment, town or _if_named(rest))


def street_name(cells: Mapping[str, str]) -> str:
    return " ".join([cells[f] for f in STREET_PARTS if f in cells]) if "street" in cells else ""


def town_name(text: str) -> str:
    return "" if text.lower().startswith("unincorp") else text


def _split(address: str) -> AddressLine | None:
    """Split an address. A street has many houses, so what follows the number is split once."""
    number, _, rest = address.partition(" ")
    if number.isdecimal() and (line := _split_after_number(rest)):
        return line._replace(house=number + line.house[1:])
    return split_address(address)


@lru_cache(maxsize=30_000)
def _split_after_number(rest: str) -> AddressLine | None:
    line = split_address(f"1 {rest}")
    return line if line and f"1 {rest}".startswith(f"{line.house} ") else None


def _town_in(address: str) -> str:
    line = split_address(address[:200])
    return _if_named(line.town) if line else ""


def _if_named(town: str) -> str:
    return town if town[:1].isalpha() and len(town) > 2 else ""
