"""Making a screen when it is first shown, so that start-up pays for none but the look-up."""

from importlib import import_module

from PySide6.QtWidgets import QWidget

from console.desk.station import Station
from console.ui.screen import Screen


def make_screen(name: str, station: Station, window: QWidget) -> Screen:
    module = import_module(f"console.ui.{name.lower()}.screen")
    screen: Screen = getattr(module, f"{name}Screen")(station, window)
    return screen
