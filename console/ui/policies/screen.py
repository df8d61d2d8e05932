"""The Policies screen."""

from PySide6.QtWidgets import QWidget

from console.desk.station import Station
from console.ui.screen import Screen


class PoliciesScreen(Screen):
    def __init__(self, station: Station, parent: QWidget) -> None:
        super().__init__("Policies", station, parent)
