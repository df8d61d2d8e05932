"""Works out how much of Qt a command needs, and which Debian packages are missing for it."""

import os
import sys
from collections.abc import Mapping, Sequence
from enum import Enum


class Need(Enum):
    """How much of Qt a command uses."""

    NO_QT = "no Qt"
    OFFSCREEN = "Qt without X11"
    X11 = "a window on X11"


OFFSCREEN_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def console_need(arguments: Sequence[str], env: Mapping[str, str]) -> Need:
    """Return what a console command needs. Only the window and PDFs need Qt's libraries."""
    if "--help" in arguments or "-h" in arguments:
        return Need.NO_QT
    if _writes_pdf(arguments):
        return Need.OFFSCREEN
    if arguments and (arguments[0] not in ("open", "train") or "quiz" in arguments):
        return Need.NO_QT
    if platform := env.get("QT_QPA_PLATFORM"):
        if not platform.startswith("xcb"):
            return Need.OFFSCREEN
    elif env.get("WAYLAND_DISPLAY"):
        return Need.OFFSCREEN
    # With no display the console offers the look-up in the terminal.
    return Need.X11 if env.get("DISPLAY") else Need.NO_QT


def missing_packages(need: Need) -> list[str]:
    """Return the Debian packages still to install. Qt needs none on Windows or macOS."""
    if need is Need.NO_QT or not sys.platform.startswith("linux"):
        return []
    libraries = OFFSCREEN_LIBRARIES | (X11_LIBRARIES if need is Need.X11 else {})
    missing = [package for library, package in libraries.items() if not _loads(library)]
    return missing if _has_font() else [*missing, "fonts-dejavu-core"]


def _writes_pdf(arguments: Sequence[str]) -> bool:
    verb = " ".join(arguments[:2])
    return (
        verb in ("policy print", "export report", "export cards")
        or (verb == "train quiz" and any(word.startswith("--to") for word in arguments))
        or any(word.lower().endswith(".pdf") for word in arguments)
    )


def _loads(library: str) -> bool:
    import ctypes

    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    # Path.expanduser raises for an account that has no home folder.
    folders = (os.path.expanduser(folder) for folder in _FONT_FOLDERS)  # noqa: PTH111
    return any(
        name.lower().endswith((".ttf", ".otf", ".ttc"))
        for folder in folders
        for _, _, names in os.walk(folder)
        for name in names
    )
