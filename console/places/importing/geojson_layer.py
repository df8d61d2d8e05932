"""Reading GeoJSON a feature at a time, from a collection or from a file with one on each line."""

import json
import re
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import Any, Final, TextIO

from console.core.errors import ConsoleError
from console.places.importing.layer import SAMPLE_ROWS, WGS_84, Layer, Record, cell_text
from console.places.importing.request import Progress
from console.places.importing.shapes import from_geojson
from console.places.importing.sheet_layers import open_text
from console.sheets.cells import MEGABYTE

_LARGEST_FEATURE: Final = 32 * MEGABYTE
_CRS: Final = re.compile(r'"crs"\s*:\s*\{[^}]*?"(?:name|code)"\s*:\s*"?([^"}\s,]+)')
_NOT_SPACE: Final = re.compile(r"[^\s\x1e]")


def geojson_layer(file: Path, encoding: str, progress: Progress | None) -> Layer:
    """Return a file's features. With `progress`, all are searched for the names of properties."""
    with closing(_features(file, encoding)) as features:
        first = list(islice(features, SAMPLE_ROWS))
        names = dict.fromkeys(name for feature in first for name in _properties(feature))
        total = len(first)
        # A property that few features have, such as a hazard, may be left out of the others.
        for feature in features if progress else ():
            names.update(dict.fromkeys(_properties(feature)))
            total += 1
            if progress and total % SAMPLE_ROWS == 0:
                progress("Finding the fields", total, 0)
    if not any("geometry" in feature and "attributes" not in feature for feature in first):
        raise ConsoleError(f"{file} has no GeoJSON features. Export the layer as GeoJSON.")
    headers = list(names)

    def record(number: int, feature: dict[str, Any]) -> Record:
        properties = _properties(feature)
        cells = [cell_text(properties.get(name)) for name in headers]
        return Record(number, cells, from_geojson(feature.get("geometry")))

    return Layer(
        headers,
        [record(*each) for each in enumerate(first, 1)],
        lambda: (record(*each) for each in enumerate(_features(file, encoding), 1)),
        total,
        _declared_crs(file, encoding),
    )


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    properties = properties if isinstance(properties, dict) else {}
    if "id" in feature and not any(name in properties for name in ("id", "Id", "ID")):
        return {**properties, "feature id": feature["id"]}
    return properties


def _declared_crs(file: Path, encoding: str) -> str:
    """Return the system that an older file names, before its features or after them."""
    with open_text(file, encoding) as text, file.open("rb") as data:
        data.seek(max(0, file.stat().st_size - 4096))
        end = data.read().replace(b"\0", b"").decode("latin-1")
        found = _CRS.search(text.read(MEGABYTE)) or _CRS.search(end)
    return found[1] if found else WGS_84


def _features(file: Path, encoding: str) -> Generator[dict[str, Any], None, None]:
    count = 0
    with open_text(file, encoding) as stream:
        try:
            for feature in _JsonStream(stream).features():
                count += 1
                yield feature if isinstance(feature, dict) else {}
        except (ValueError, RecursionError) as error:
            raise ConsoleError(
                f"{file} is damaged or cut short at feature {count + 1:,}, or that feature is "
                f"larger than the limit of {_LARGEST_FEATURE // MEGABYTE} MB. Export it again."
            ) from error


class _JsonStream:
    """Walks the outer levels of a JSON text, and decodes each value within them whole."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._decode = json.JSONDecoder(strict=False).raw_decode
        self._text, self._at = "", 0

    def features(self) -> Iterator[object]:
        while self._peek():
            if self._peek() == "[":
                yield from (self._value() for _ in self._items("[", "]"))
                continue
            members = {}
            for _ in self._items("{", "}"):
                name = str(self._value())
                self._expect(":")
                if name == "features":
                    yield from (self._value() for _ in self._items("[", "]"))
                else:
                    members[name] = self._value()
            if members.get("type") == "Feature":
                yield members

    def _items(self, opening: str, closing: str) -> Iterator[None]:
        """Yield before each item of a list or an object, which the caller then reads."""
        self._expect(opening)
        while self._peek() != closing:
            yield
            if self._peek() != closing:
                self._expect(",")
        self._at += 1

    def _value(self) -> object:
        self._peek()
        # With text in hand beyond it, a number cannot be cut in two.
        if len(self._text) - self._at < 100:
            self._read_more()
        while True:
            try:
                value, self._at = self._decode(self._text, self._at)
            except json.JSONDecodeError:
                if len(self._text) - self._at > _LARGEST_FEATURE or not self._read_more():
                    raise
            else:
                return value

    def _expect(self, mark: str) -> None:
        if self._peek() != mark:
            raise ValueError(f"{mark} is missing")
        self._at += 1

    def _peek(self) -> str:
        """Move to the next character that is not a space and return it, or "" at the end."""
        while not (found := _NOT_SPACE.search(self._text, self._at)):
            self._at = len(self._text)
            if not self._read_more():
                return ""
        self._at = found.start()
        return found[0]

    def _read_more(self) -> bool:
        rest = self._text[self._at :]
        more = self._stream.read(max(MEGABYTE, len(rest)))
        self._text, self._at = rest + more, 0
        return bool(more)
