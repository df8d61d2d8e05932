"""Telling a file's format from its content, and choosing one of its layers."""

import re
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Final

from console.core.errors import ConsoleError
from console.places.importing.fields import header_key
from console.places.importing.geojson_layer import geojson_layer
from console.places.importing.layer import LARGEST_FILE, Form, LayerChoice
from console.places.importing.request import ImportRequest, Progress
from console.places.importing.sheet_layers import open_text, sheet_layers
from console.places.schema import APPLICATION_ID, Kind

# GDAL picks its driver by a file's first bytes, and some of its drivers use the network.
# It is therefore given only files that begin with one of these.
_SHAPEFILE: Final = b"\0\0\x27\x0a"
_SQLITE: Final = b"SQLite format 3\0"
_GEODATABASE_CATALOG: Final = "a00000001.gdbtable"
_SHAPEFILE_PARTS: Final = (".dbf", ".shx", ".prj", ".cpg")

# For each kind, the forms that it can have, and the names of its layer with the likeliest first.
_LAYERS: Final[dict[Kind, tuple[tuple[Form, ...], tuple[str, ...]]]] = {
    "addresses": (("point", "area"), ("addresspoint|ssap", "addr|structure")),
    "streets": (
        ("line",),
        ("(?<!rail)(road|street)s?center", "(?<!rail)road|street|edges|^center"),
    ),
    "zones": (("area",), ("zone|box|beat|district|esz|response", "^ems", "^fire", "servicebound")),
    "stations": (("point", "area"), ("(?<!police)station",)),
    "hospitals": (("point", "area"), ("hospital",)),
    "run-order": ((), ("order|runcard|due",)),
}


def how_to_get_gis() -> str:
    """Say how this copy of the console can get the extra `gis`."""
    if getattr(sys, "frozen", False):  # an installed copy has no pip
        return (
            "Ask IT for the installer with “+gis” in its name. One desk with it is enough, since "
            "the others can take its places file."
        )
    return 'Install it with: pip install "dispatch-console[gis]"'


@contextmanager
def needing_gis(purpose: str) -> Iterator[None]:
    """Explain a failure to load the extra `gis`."""
    try:
        yield
    except ImportError as error:
        raise ConsoleError(
            f"{purpose} needs the extra “gis”, which is not installed. Export the layer as "
            f"GeoJSON or CSV in WGS 84, or add the extra. {how_to_get_gis()}"
        ) from error


def layers_in(request: ImportRequest, progress: Progress | None) -> list[LayerChoice]:
    """Return the layers that a file offers. `progress` is given when all of it will be read."""
    file, encoding = request.file, request.encoding
    if not (file.is_file() or file.is_dir()):
        raise ConsoleError(f"{file} {'is not a file' if file.exists() else 'does not exist'}.")
    if file.suffix.lower() in (".gdbtable", ".gdbtablx") or file.name == "gdb":
        file = file.parent
    if file.is_dir():
        return _gis_layers(file, _sources_on_disk(file, "*"), encoding)
    _check_size(file, file.stat().st_size)
    start = _start_of(file)
    if start.startswith(_SQLITE):
        if start[68:72] == APPLICATION_ID.to_bytes(4):
            raise ConsoleError(f"{file} is a places file. Use: dispatch-console places take FILE")
        return _gis_layers(file, [str(file.absolute())], encoding)
    if start.startswith(_SHAPEFILE) or file.suffix.lower() in (".shp", *_SHAPEFILE_PARTS):
        return _gis_layers(file, _sources_on_disk(file.parent, file.stem, file), encoding)
    if start.startswith(b"PK") and (sources := _sources_in_zip(file)) is not None:
        return _gis_layers(file, sources, encoding)
    workbook = start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if not workbook and _is_json(file, encoding):
        return [LayerChoice("", partial(geojson_layer, file, encoding, progress))]
    return sheet_layers(file, encoding, workbook=workbook)


def likely_layers(layers: list[LayerChoice], request: ImportRequest) -> list[LayerChoice]:
    """Return the layer that was named or is plainly the one, or else those that it may be."""
    if request.layer and layers[0].name:
        named = [each for each in layers if each.name == request.layer] or [
            each for each in layers if header_key(each.name) == header_key(request.layer)
        ]
        if not named:
            names = ", ".join(each.name for each in layers)
            raise ConsoleError(f"{request.file} has no layer “{request.layer}”. It has: {names}.")
        return named
    forms, patterns = _LAYERS[request.kind]
    fitting = [each for each in layers if each.form in (*forms, None)] or layers
    fitting = [each for each in fitting if not each.empty] or fitting
    for pattern in patterns:
        if named := [each for each in fitting if re.search(pattern, header_key(each.name))]:
            return named
    # Among several layers, one that is named for another kind is not this kind's.
    others = "|".join(p for kind, (_, ps) in _LAYERS.items() if kind != request.kind for p in ps)
    if len(fitting) == 1 and re.search(others, header_key(fitting[0].name)):
        return layers
    return fitting


def _gis_layers(file: Path, sources: list[str], encoding: str) -> list[LayerChoice]:
    if not sources:
        raise ConsoleError(
            f"{file} holds no shapefile, GeoPackage or file geodatabase that can be read. "
            "A spreadsheet or GeoJSON file must be unzipped, and named by itself."
        )
    with needing_gis(f"Reading {file.name}"):
        from console.places.importing.gis_layers import gis_layers

    layers: list[LayerChoice] = []
    for source in sources:
        for layer in gis_layers(file, source, encoding):
            repeats = sum(each.name.partition(" (")[0] == layer.name for each in layers)
            layers.append(
                layer._replace(name=f"{layer.name} ({repeats + 1})") if repeats else layer
            )
    if not layers:
        raise ConsoleError(f"{file} has no layers.")
    return layers


def _sources_on_disk(folder: Path, stem: str, chosen: Path | None = None) -> list[str]:
    folder = folder.absolute()
    if not chosen and folder.suffix.lower() == ".gdb":
        return [str(folder)] if (folder / _GEODATABASE_CATALOG).is_file() else []
    names = [each.name for each in folder.iterdir() if stem in ("*", each.stem) and each.is_file()]
    names = [name for name in names if not (chosen and name.lower().endswith(".gpkg"))]
    found = _sources(chosen or folder, names, lambda name: _start_of(folder / name))
    return [str(folder / name) for name in found]


def _sources_in_zip(file: Path) -> list[str] | None:
    """Return GDAL's name for each set of GIS data in a zip file, or None for a workbook."""
    try:
        with zipfile.ZipFile(file) as archive:
            names = archive.namelist()
            if {"[Content_Types].xml", "content.xml"} & set(names):
                return None
            _check_size(file, sum(part.file_size for part in archive.infolist()))

            def start_of(name: str) -> bytes:
                with archive.open(name) as stream:
                    return stream.read(100)

            found = _sources(file, names, start_of)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise ConsoleError(f"{file} is damaged or has a password. Get a new copy.") from error
    return [f"/vsizip/{{{file.absolute().as_posix()}}}/{name}" for name in found]


def _sources(file: Path, names: list[str], start_of: Callable[[str], bytes]) -> list[str]:
    found, lower = [], {name.lower() for name in names}
    for name in sorted(names):
        path = PurePosixPath(name)
        suffix = path.suffix.lower()
        if path.name.startswith("._"):  # macOS adds these to a zip file
            continue
        if path.name == _GEODATABASE_CATALOG and path.parent.suffix.lower() == ".gdb":
            found.append(str(path.parent))
        elif suffix == ".gpkg" and start_of(name).startswith(_SQLITE):
            found.append(name)
        elif suffix == ".shp" and start_of(name).startswith(_SHAPEFILE):
            for part in (".dbf", ".shx"):
                if name[:-4].lower() + part not in lower:
                    raise ConsoleError(
                        f"{file} lacks {path.stem}{part}. A shapefile's parts must be together."
                    )
            found.append(name)
    return found


def _is_json(file: Path, encoding: str) -> bool:
    with open_text(file, encoding) as stream:
        return bool(re.match(r'[\s\x1e\[]*\{\s*["}]', stream.read(4096)))


def _start_of(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(100)


def _check_size(file: Path, size: int) -> None:
    if size > LARGEST_FILE:
        raise ConsoleError(f"{file} holds more than the limit of {LARGEST_FILE // 1024**3} GB.")
