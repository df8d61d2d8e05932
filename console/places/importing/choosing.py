"""The rules by which each kind of file has its columns chosen."""

import re
from typing import Final

from console.places.importing.address_columns import choose_address, choose_street
from console.places.importing.columns import Column, Columns, is_geometry, is_whole_address
from console.places.importing.fields import FACT, USUAL_FACTS, header_key, turn_in
from console.places.importing.layer import Layer
from console.places.importing.request import ImportRequest
from console.places.importing.values import coordinate, is_yes_or_no

_ZONE_WORDS: Final = r"zone?\b|zone|box|beat|dist(rict)?\b|\besz|\besn|resp|first due"
_OTHER_ZONES: Final = (
    r"school|flood|vot|council|tax|zoning|polic|\bpd\b|\blaw|time|utm|\bpo\b|p o|knox|key|lock|"
    r"hist|fema|trash|water|sewer|magis|congr|senate|elect|supervis|snow|evac"
)
_MEASURES: Final = r"area|acre|len|sq|pop|perim|count\b"
_AREAS: Final = frozenset(("urban", "rural", "suburban", "wilderness", "frontier", "remote"))
_REMARKS: Final = {
    "hazard": (r"haz(ard)?s?\b|danger|caution|\balert|warning", r"flood|fire haz|fema|\bid\b"),
    "gate_code": (r"\bgate|knox|(key|lock) ?box|(door|access|entry) code", r"\bid\b"),
    "note": (r"\bnotes?\b", r"gis|map|source"),
}
_RANGE_FILLER: Final = re.compile(r"address|addr|add|adr|range|rng|house|number|num|hn|block")
_FURTHER_TURN: Final = r"Column [A-Z]+|.* \(column [A-Z]+\)|(?i:(next|then|last)( due)?)"
_SIDES: Final = {"left": "l|lt|lf|lft|left", "right": "r|rt|rgt|right"}
_ENDS: Final = {"from": "f|fr|frm|from|lo|low|min|beg|begin|start", "to": "t|to|hi|high|max|end"}


def choose_columns(layer: Layer, request: ImportRequest) -> Columns:
    """Return the column for each field that the file has, and what must be asked."""
    columns = Columns(layer, request)
    if request.kind != "run-order":
        _position(columns)
    if "facts" in columns.fields:
        _facts(columns)
    choose = {
        "addresses": _addresses,
        "streets": _streets,
        "zones": _zones,
        "run-order": _run_order,
    }
    choose.get(request.kind, _sites)(columns)
    return columns


def _position(columns: Columns) -> None:
    chosen = columns.chosen
    if not columns.layer.has_shapes:
        columns.by_header("latitude", "longitude")
        if "latitude" in columns.fields:
            for field, word in (
                ("latitude", r"lat(itude)?|y"),
                ("longitude", r"long?(itude)?|lng|x"),
            ):
                found = columns.with_words(rf"\b({word})\b|{field}")
                columns.settle(field, filter(_has_decimals, found), f"the {field}")
        if not any(chosen[field].values for field in ("latitude", "longitude") if field in chosen):
            columns.by_header("shape")
            shapes = [each for each in columns.unused if each.share(is_geometry) > 0.8]
            columns.settle("shape", shapes, "the geometry")
        if "latitude" in columns.fields and "shape" not in chosen:
            # Only in North America do the values alone say which is which.
            north, west = _within(columns, 13, 72), _within(columns, -180, -52)
            if (north or "latitude" in chosen) and (west or "longitude" in chosen):
                columns.settle("latitude", north, "the latitude")
                columns.settle("longitude", west, "the longitude")
    if "latitude" in chosen or "longitude" in chosen:
        columns.require("latitude", "the latitude, or Y")
        columns.require("longitude", "the longitude, or X")


def _has_decimals(column: Column) -> bool:
    return column.share(lambda text: coordinate(text) and re.search(r"[.,]\d\d|\d{6}", text)) > 0.7


def _within(columns: Columns, least: float, most: float) -> list[Column]:
    found = filter(_has_decimals, columns.with_words("", _MEASURES))
    return [c for c in found if c.share(lambda text: least < (coordinate(text) or 0) < most) > 0.8]


def _facts(columns: Columns) -> None:
    columns.by_header("facts")
    for name in dict.fromkeys((*USUAL_FACTS, *columns.request.fact_names)):
        found = [each for each in columns.unused if each.key == header_key(name)]
        if name == "area":
            # A column of that name is as often a size, or the name of a zone.
            found = [each for each in found if each.share(_is_area) > 0.5] or [
                each for each in columns.unused if each.share(lambda v: v.lower() in _AREAS) > 0.9
            ]
            columns.settle(FACT + name, found, "urban or rural")
        elif found and columns.is_open(FACT + name):
            columns.chosen[FACT + name] = found[0]
        elif name in USUAL_FACTS:
            marked = [c for c in columns.with_words(rf"\b{name}\b") if c.share(is_yes_or_no) == 1]
            columns.settle(FACT + name, marked, f"the fact {name}")


def _is_area(text: str) -> bool:
    return text.lower() in (*_AREAS, "u", "r")


def _addresses(columns: Columns) -> None:
    chosen = columns.chosen
    if {"district", "region", "postcode", "hash"} <= {each.key for each in columns.all}:
        columns.named.setdefault("zone", "")  # a district of OpenAddresses is a county
    columns.by_header("apartment", "zone", "status")
    _town(columns)
    for field, words in _REMARKS.items():
        if columns.is_open(field):
            found = dict.fromkeys(columns.with_header(field) + columns.with_words(*words))
            for count, column in enumerate(found, 1):
                chosen[f"{field}_{count}" if count > 1 else field] = column
    # In a list of landmarks, a name such as `5 Points Market` must not pass for an address.
    columns.by_header("landmark")
    choose_address(columns, "number")
    lacks_street = "number" in chosen and "address" not in chosen and columns.is_open("street")
    if lacks_street and "landmark" in chosen and chosen["landmark"].key == "name":
        chosen["street"] = chosen.pop("landmark")
        choose_address(columns, "number")
    columns.settle("zone", columns.with_words(_ZONE_WORDS, _OTHER_ZONES), "the zone")
    units = columns.with_words(r"\b(unit|apt|apartment|suite)", r"type?\b|count|units|pre|desig")
    columns.settle("apartment", units, "the apartment")
    if "address" in chosen or any(each.about == "address" for each in columns.questions):
        return
    if "street" in chosen or "number" in chosen:
        columns.require("street", "the street's name")
        columns.require("number", "the house number")
    elif "landmark" not in chosen and not columns.questions:
        columns.require("address", "the whole address")


def _town(columns: Columns) -> None:
    columns.by_header("town")
    if columns.is_open("town"):
        found = columns.with_words(r"city|town\b|\bmuni|communit", r"code|\bid\b|limit|capacity")
        named = [each for each in found if each.share(lambda text: text[2:3].isalpha()) > 0.8]
        columns.settle("town", named, "the town")


def _streets(columns: Columns) -> None:
    ranges = [f"{side}_{end}" for side in _SIDES for end in _ENDS]
    columns.by_header(*ranges, "class", "status", "right_town")
    _town(columns)
    for field in ranges:
        side, end = _SIDES[field.split("_")[0]], _ENDS[field.split("_")[1]]
        pattern = re.compile(f"({side})({end})|({end})({side})")
        found = [c for c in columns.unused if pattern.fullmatch(_RANGE_FILLER.sub("", c.key))]
        columns.settle(field, found, f"the {columns.fields[field].label.lower()}")
    if not set(ranges) & set(columns.chosen):
        columns.by_header("from", "to")
    for pair in (ranges[:2], ranges[2:], ["from", "to"]):
        if set(pair) & set(columns.chosen):
            for field in pair:
                columns.require(field, f"the {columns.fields[field].label.lower()}")
    choose_street(columns)
    columns.require("street", "the street's name")
    if not columns.layer.has_shapes:
        columns.require("shape", "each street's line, as WKT")


def _zones(columns: Columns) -> None:
    def distinct(found: list[Column]) -> list[Column]:
        """Return those that tell the most rows apart, since a box is finer than its district."""
        most = max((each.variety for each in found), default=0)
        return [each for each in found if each.values and each.variety == most]

    known = distinct(columns.with_header("zone"))
    likely = columns.with_words(f"{_ZONE_WORDS}|name", _OTHER_ZONES)
    finest = [each for each in distinct(likely) if each.variety >= 0.8]
    others = [each for each in columns.with_words("", _MEASURES) if each.variety == 1]
    ids = [each for each in others if each.key in ("id", "featureid", "number", "no", "code")]
    named = [each for each in others if not _has_decimals(each)]
    if columns.is_open("zone"):
        if not columns.layer.sample:
            columns.by_header("zone")
        elif known and (known[0].variety >= 0.5 or not finest):
            columns.chosen["zone"] = known[0]
        elif not finest and likely and all(each.counts_rows for each in ids):
            columns.ask("zone", "the zone's name", [*dict.fromkeys(likely + ids + named)])
        else:
            columns.settle("zone", finest or ids or named, "the zone's name")
    columns.require("zone", "the zone's name")


def _sites(columns: Columns) -> None:
    chosen = columns.chosen
    columns.by_header("name")
    _town(columns)
    columns.by_header("house")
    streets = [each for each in columns.with_header("street") if not each.share(is_whole_address)]
    if streets and not columns.with_header("address"):
        # Beside a street with no numbers in it, a plain Number is the house's.
        columns.settle("house", columns.with_words("^(number|num|no)$"), "the house number")
    columns.by_header("number")
    choose_address(columns, "house")
    if "house" not in chosen:
        chosen.pop("street", None)
    names = columns.with_words(r"name|station|hosp|facil|desc|title", r"\b(st|street|type|id)\b")
    columns.settle("name", [each for each in names if each.variety > 0.8], "the name")
    # Beside names that have numbers of their own, an ID is only a row's number.
    if "name" not in chosen or not chosen["name"].share(re.compile(r"\d").search):
        columns.settle(
            "number", columns.with_words(r"^id$|^(sta|stn|station) ?(id|n)"), "the number"
        )
    if "number" not in chosen:
        columns.require("name", "the name")


def _run_order(columns: Columns) -> None:
    chosen = columns.chosen
    columns.by_header("zone")
    columns.settle("zone", columns.with_words(_ZONE_WORDS, _OTHER_ZONES), "the zone")
    columns.require("zone", "the zone")
    if any(field.startswith("station_") for field in chosen):
        return
    turns: dict[int, list[Column]] = {}
    for column in columns.unused:
        if (turn := turn_in(column.header)) is not None and not column.key.startswith("column"):
            turns.setdefault(turn, []).append(column)
    if (
        "station" not in columns.named
        and turns
        and (len(turns) > 1 or not columns.with_header("station"))
    ):
        for turn, found in sorted(turns.items()):
            columns.settle(f"station_{turn}", found, f"the station that is number {turn} in order")
        last = max(found[-1].index for found in turns.values())
    else:
        if len(columns.with_header("station")) > 1 or "station" in chosen:
            columns.by_header("order")
        columns.by_header("station")
        columns.settle("station", columns.with_words(r"station|\bsta|order"), "the stations")
        columns.require("station", "the station, or the list of stations")
        columns.by_header("order")
        last = chosen["station"].index if "station" in chosen and "order" not in chosen else -2
    # An order may run on into columns with no header, the same one, or one such as Next.
    for column in columns.all[last + 1 :] if last >= 0 else ():
        if not re.fullmatch(_FURTHER_TURN, column.header):
            break
        chosen[f"station_{max(turns, default=1) + column.index - last}"] = column
