"""Loading the typeface that the screen and the PDFs share, and finding characters it lacks."""

import unicodedata
from functools import cache

from PySide6.QtCore import QLoggingCategory
from PySide6.QtGui import QFont, QFontDatabase, QTextLayout

from console.shipped import RESOURCES


@cache
def family() -> str:
    """Load the shipped fonts and return their family, so that text fits alike at every desk."""
    names = []
    for file in sorted((RESOURCES / "fonts").glob("*.otf")):
        names += QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(file)))
    return min(names, key=len, default=QFont().family())


def typeface(pixels: int) -> QFont:
    """Return the shipped font at a size in pixels."""
    face = QFont(family())
    face.setPixelSize(max(pixels, 1))
    face.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # The face would otherwise draw "1x" as "1×" and "->" as an arrow.
    face.setFeature(QFont.Tag("calt"), 0)
    return face


def missing_characters(text: str) -> str:
    """Return the characters of `text` that neither the typeface nor any installed font has."""
    return "".join(char for char in dict.fromkeys(text) if not char.isascii() and _is_missing(char))


@cache
def _is_missing(char: str) -> bool:
    # Spaces, joiners and variation selectors are never drawn.
    is_blank = unicodedata.category(char) in ("Cc", "Cf", "Zs", "Zl", "Zp")
    if is_blank or "VARIATION SELECTOR" in unicodedata.name(char, ""):
        return False
    # Qt would otherwise complain on the terminal about each font that it tries.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    # Laying the character out makes Qt search the installed fonts, as it will when it prints.
    layout = QTextLayout(char, typeface(12))
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    # For a script that needs shaping, Qt draws its boxes with a stand-in font that has no tables.
    # Asking that font for its name crashes Qt 6.8 to 6.10.
    runs = layout.glyphRuns()
    return not runs or any(
        0 in run.glyphIndexes() or run.rawFont().fontTable("head").isEmpty() for run in runs
    )
