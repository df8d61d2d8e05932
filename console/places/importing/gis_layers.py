"""Reading shapefiles, GeoPackages and file geodatabases, through the extra `gis`."""

import json
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, Final

import pyogrio
import pyogrio.errors
import pyogrio.raw
import pyogrio.util
import shapely

from console.core.errors import ConsoleError
from console.places.importing.layer import SAMPLE_ROWS, Form, Layer, LayerChoice, Record, cell_text
from console.places.importing.shapes import from_geojson
from console.sheets.encoding import codec_name

_CELLS_AT_A_TIME: Final = 600_000
_FORMS: Final[dict[str, Form]] = {"Point": "point", "Line": "line", "Polygon": "area"}


def gis_layers(file: Path, source: str, encoding: str) -> list[LayerChoice]:
    """Return the layers of `source`, which is GDAL's name for the file or for a part of it."""
    # pyogrio reads a path as a URL, in which some marks have a meaning.
    if pyogrio.util.vsi_path(source) != source:
        raise ConsoleError(f"{file} cannot be read from a path with a mark such as “!”. Move it.")
    with _reading(file):
        return [
            LayerChoice(
                name,
                partial(_layer, file, source, name, encoding),
                next((form for word, form in _FORMS.items() if word in (shapes or "")), None),
                empty=pyogrio.read_info(source, layer=name)["features"] == 0,
            )
            for name, shapes in pyogrio.list_layers(source).tolist()
        ]


def _layer(file: Path, source: str, name: str, encoding: str) -> Layer:
    with _reading(file):
        about = pyogrio.read_info(source, layer=name, force_feature_count=True)
    headers, total = about["fields"].tolist(), about["features"]
    codec = codec_name(encoding) if encoding and about["driver"] == "ESRI Shapefile" else None

    def read(start: int, count: int) -> Iterator[Record]:
        with _reading(file):
            _, _, geometries, columns = pyogrio.raw.read(
                source,
                layer=name,
                encoding=codec,
                skip_features=start,
                max_features=count,
                force_2d=True,
                datetime_as_string=True,
            )
            shapes = [] if geometries is None else _as_geojson(geometries)
        texts = [list(map(cell_text, column.tolist())) for column in columns]
        for index in range(len(texts[0]) if texts else len(shapes)):
            shape = from_geojson(json.loads(text)) if shapes and (text := shapes[index]) else None
            yield Record(start + index + 1, [column[index] for column in texts], shape)

    def records() -> Iterator[Record]:
        step = _CELLS_AT_A_TIME // (len(headers) + 10)
        for start in range(0, total, step):
            yield from read(start, step)

    sample = list(read(0, SAMPLE_ROWS)) if total else []
    return Layer(headers, sample, records, total, about["crs"] or "")


def _as_geojson(geometries: Any) -> list[str | None]:
    shapes = shapely.from_wkb(geometries, on_invalid="ignore")
    shapes[shapely.is_empty(shapes)] = None
    return list(shapely.to_geojson(shapes))


@contextmanager
def _reading(file: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's remarks, such as on dropping measures
            yield
    except UnicodeError as error:
        raise ConsoleError(
            f"{file} has text that is not in the encoding that it declares. "
            "Name the right one, as in --encoding windows-1252."
        ) from error
    except (RuntimeError, ValueError, shapely.errors.ShapelyError) as error:
        raise ConsoleError(
            f"{file} is damaged or incomplete ({error}). Export it again."
        ) from error
