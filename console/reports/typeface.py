"""The typeface of the screen and of paper."""

from functools import cache

from PySide6.QtGui import QFont, QFontDatabase

from console.shipped import RESOURCES


@cache
def family() -> str:
    """Shipped with the console, so that what fits on one desk fits on all."""
    names = []
    for file in sorted((RESOURCES / "fonts").glob("*.otf")):
        names += QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(file)))
    return min(names, key=len, default=QFont().family())


def typeface(pixels: int) -> QFont:
    face = QFont(family())
    face.setPixelSize(max(pixels, 1))
    face.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # The face would otherwise draw "1x" as "1×" and "->" as an arrow.
    face.setFeature(QFont.Tag("calt"), 0)
    return face
