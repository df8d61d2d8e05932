"""Chooses which of the files that PyInstaller finds go into the one-folder build."""

import os
import re
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from importlib.metadata import packages_distributions
from pathlib import PurePath

from installers.notices import bundled_packages
from launcher.paths import ROOT

Entry = tuple[str, str, str]  # PyInstaller's: the place in the build, the source, the kind

_UNUSED_MODULES = [
    "_bz2",
    "_lzma",
    "bz2",
    "fsrs.optimizer",
    "lzma",
    "multiprocessing",
    "pydoc",
    "readline",
    "tkinter",
    "unittest",
    # Only the edit distance must be quick. RapidFuzz has all the rest in Python too.
    "rapidfuzz.distance.metrics_cpp_x86_64_v3",
    "rapidfuzz.fuzz_cpp",
    "rapidfuzz.fuzz_cpp_x86_64_v3",
    "rapidfuzz.process_cpp",
    "rapidfuzz.process_cpp_impl",
    "rapidfuzz.utils_cpp",
]
# The console's modules that cannot load without the extra `gis`.
_GIS_MODULES = ["console.places.importing.gis_layers", "console.places.importing.projection"]
_LOAD = """
import os, sys
for name in sys.argv[1:]:
    __import__(name)
specs = (getattr(module, "__spec__", None) for module in list(sys.modules.values()))
print(*{spec.name for spec in specs if spec and os.path.isfile(spec.origin or "")})
"""
_PLUGINS = re.compile(
    r"/plugins/(platforms/(lib)?q(windows|xcb|offscreen)"
    r"|platforminputcontexts/lib(compose|ibus)platforminputcontextplugin)\.(so|dll)$"
)
# Every Linux desktop has these. Our copies would clash with its drivers or miss its security fixes.
_DESKTOP_LIBRARIES = re.compile(
    r"lib(X11(-xcb)?|brotlidec|crypto|dbus-1|fontconfig|freetype|gcc_s|glib-2\.0|gssapi_krb5"
    r"|gthread-2\.0|ssl|stdc\+\+|xcb-(randr|render|shape|shm|sync|xfixes|xkb)|xkbcommon(-x11)?"
    r"|z|zstd)\.so"
)


def own_modules() -> list[str]:
    """Return all the console's modules for this system, since commands are imported by name."""
    # A module named `windows` calls the Windows API, and loads nowhere else.
    skipped = {"__main__"} if sys.platform == "win32" else {"__main__", "windows"}
    files = (file.relative_to(ROOT) for file in (ROOT / "console").rglob("*.py"))
    names = (".".join(file.with_suffix("").parts) for file in files if file.stem not in skipped)
    return sorted(name.removesuffix(".__init__") for name in names)


def loaded_modules(*, gis: bool) -> list[str]:
    """Return every module that importing the console loads, even through `__import__`."""
    # With -S, nothing that the environment's own start-up files load is counted.
    paths = os.pathsep.join([str(ROOT), sysconfig.get_path("platlib")])
    wanted = [name for name in own_modules() if not is_left_out(name, gis=gis)]
    command = [sys.executable, "-S", "-c", _LOAD, *wanted]
    names = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": paths}, text=True)
    return sorted(name for name in names.split() if not is_left_out(name, gis=gis))


@cache
def left_out(*, gis: bool) -> list[str]:
    """Return the modules and packages that a build must not hold.

    PyInstaller follows optional imports, so it would otherwise take in whatever else .venv holds,
    such as the test tools, and the notices would not name them.
    """
    declared = {package.name for package in bundled_packages(gis=gis)}
    needed = {"console", "PySide6", "shiboken6", *sys.stdlib_module_names}
    others = [
        name
        for name, owners in packages_distributions().items()
        if name not in needed and declared.isdisjoint(owners)
    ]
    return [*_UNUSED_MODULES, *others, *([] if gis else _GIS_MODULES)]


def is_left_out(module: str, *, gis: bool) -> bool:
    return any(f"{module}.".startswith(f"{name}.") for name in left_out(gis=gis))


def linked_libraries(binary: str) -> Iterable[str]:
    """Return the names of the libraries that a binary links to directly."""
    if sys.platform == "win32":
        from PyInstaller.depend.bindepend import get_imports

        return [name for name, _ in get_imports(binary)]
    headers = subprocess.check_output(["objdump", "--private-headers", binary], text=True)
    return re.findall(r"NEEDED +(\S+)", headers)


def in_use(
    entries: Sequence[Entry], linked: Callable[[str], Iterable[str]] = linked_libraries
) -> list[Entry]:
    """Return the data, the modules, the chosen Qt plug-ins, and the libraries that they load."""
    spare: dict[str, list[Entry]] = {}
    kept = []
    for entry in entries:
        place, kind = PurePath(entry[0]), entry[2]
        # A USB stick holds no links, and Qt's libraries find each other without them.
        if kind == "SYMLINK" or "translations" in place.parts:
            continue
        if kind != "BINARY" or _is_loaded_by_name(place):
            kept.append(entry)
        elif not _DESKTOP_LIBRARIES.match(place.name):
            spare.setdefault(place.name.lower(), []).append(entry)
    for _, source, kind in kept:  # The list grows as libraries are reached.
        if kind != "DATA":
            kept += [entry for name in linked(source) for entry in spare.pop(name.lower(), [])]
    return kept


def _is_loaded_by_name(place: PurePath) -> bool:
    is_python = place.name.lower().startswith(("libpython", "python3"))
    return is_python or bool(_PLUGINS.search(place.as_posix()))
