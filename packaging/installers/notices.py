"""Writes the third-party notices from the licenses that the bundled packages carry."""

import json
import platform
import re
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from installers.edition import has_gis
from installers.paths import HERE
from launcher.messages import SetupError
from launcher.paths import PYPROJECT, ROOT

_LICENSE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_PACKAGES = ("pyside6_essentials", "shiboken6")
_QT = """\
Copyright (C) The Qt Company Ltd. and other contributors. Used unchanged under the GNU Lesser
General Public License, version 3, which follows with the General Public License that it extends.

The libraries are separate files in _internal/PySide6 and _internal/shiboken6. You may replace them
with your own build of a compatible version, and debug the program for that purpose.

Source of Qt:             https://download.qt.io/archive/qt/
Source of Qt for Python:  https://download.qt.io/official_releases/QtForPython/
Other code inside Qt:     https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""
_GIS = """\
GEOS is used under the GNU Lesser General Public License, version 2.1, which is in shapely's notice.
It is in _internal/shapely.libs, and inside GDAL in _internal/pyogrio.libs. You may replace either
with your own build of a compatible version.

Source of GEOS:            https://libgeos.org/
Other code inside GDAL:    https://github.com/geopandas/pyogrio/tree/main/ci
Other code beside pyproj:  https://github.com/pyproj4/pyproj/tree/main/ci
"""
_SERVER = """\
Other code inside nats-server: https://github.com/nats-io/nats-server/blob/main/DEPENDENCIES.md
"""


def for_build(folder: Path) -> str:
    """Return the text of the notices for a one-folder build."""
    sections = [*_platform_notices(), *map(of_package, bundled_packages(gis=has_gis(folder)))]
    sections += [*_embedded_notices(folder), *_system_libraries(folder)]
    contents = "".join(f"  {title}\n" for title, _ in sections)
    texts = "".join(f"\n{'=' * 80}\n{title}\n\n{text.strip()}\n" for title, text in sections)
    return f"Dispatch Console includes the following work of others.\n\n{contents}{texts}"


def bundled_packages(*, gis: bool) -> list[Distribution]:
    """Return the packages that the console and a build's extras require here, apart from Qt."""
    found: dict[str, Distribution] = {}
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    declared = project["dependencies"] + extras["center"] + (extras["gis"] if gis else [])
    waiting = list(_required(declared))
    for package in waiting:
        if package.name not in found:
            found[package.name] = package
            waiting += _required(package.requires or [])
    return [found[name] for name in sorted(found) if name.lower() not in _QT_PACKAGES]


def _required(requirements: Iterable[str]) -> Iterator[Distribution]:
    for wanted in map(Requirement, requirements):
        if wanted.marker is None or wanted.marker.evaluate({"extra": ""}):
            yield distribution(wanted.name)


def _platform_notices() -> Iterator[tuple[str, str]]:
    gnu = _texts(HERE / "licenses" / name for name in ("LGPL-3.0.txt", "GPL-3.0.txt"))
    yield f"Qt and Qt for Python {distribution('shiboken6').version}", f"{_QT}\n{gnu}"
    homes = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    python = [home / "LICENSE.txt" for home in homes if (home / "LICENSE.txt").exists()]
    yield f"Python {platform.python_version()}", _texts(python[:1])
    yield "The Inter typeface", _texts([ROOT / "resources" / "fonts" / "OFL.txt"])
    yield of_package(distribution("pyinstaller"))


def _embedded_notices(folder: Path) -> Iterator[tuple[str, str]]:
    """Yield notices for code that comes inside a package which omits its license."""
    if any(folder.rglob("libicu*")):
        yield "ICU, which comes with Qt", _texts([HERE / "licenses" / "ICU.txt"])
    if has_gis(folder):
        gdal = _texts(folder.glob("_internal/pyogrio/gdal_data/LICENSE.TXT"))
        yield "GDAL, in pyogrio", f"{_GIS}\n{gdal}"
    yield "Go, in nats-server", f"{_SERVER}\n{_texts([HERE / 'licenses' / 'Go.txt'])}"


def of_package(package: Distribution) -> tuple[str, str]:
    """Return the title and the text of one package's notice."""
    records = [file for file in package.files or [] if file.parts[0].endswith(".dist-info")]
    text = _texts(Path(file.locate()) for file in records if _LICENSE_FILE.search(file.name))
    if not text:
        raise SetupError(f"{package.name} carries no license text, so it cannot be bundled.")
    parts = {
        f"  {part['name']} {part.get('version', '')}: {terms}"
        for file in records
        if "sboms" in file.parts and file.suffix == ".json"
        for part in json.loads(file.read_binary()).get("components", [])
        for terms in (entry.get("expression") for entry in part.get("licenses", []))
        if terms
    }
    inside = "\n\nBuilt with:\n" + "\n".join(sorted(parts)) if parts else ""
    return f"{package.name} {package.version}", text + inside


def _system_libraries(folder: Path) -> Iterator[tuple[str, str]]:
    """Yield notices for libraries copied from Debian. On Windows, Python's license covers them."""
    names = [file.name for file in folder.glob("_internal/lib*.so*") if "python" not in file.name]
    if not names:
        return
    patterns = [f"*/{sysconfig.get_config_var('MULTIARCH')}/{name}" for name in names]
    owners = subprocess.check_output(["dpkg-query", "--search", *patterns], text=True)
    for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
        yield package, _texts([Path("/usr/share/doc", package, "copyright")])


def _texts(files: Iterable[Path]) -> str:
    return "\n\n".join(file.read_text(encoding="utf-8", errors="replace") for file in files)
