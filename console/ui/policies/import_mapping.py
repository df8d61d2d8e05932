"""Where an officer says which column is which, and what each local term means."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea, QSizePolicy, QWidget

from console.core.wording import REFERRAL_WORDS, counted, sentence_case
from console.policy.importing.layout import Layout
from console.policy.importing.mapping import MEANINGS, SHEET_FIELDS
from console.policy.importing.terms import Term
from console.ui.kit.choices import Dropdown
from console.ui.kit.forms import Label
from console.ui.kit.sheet import Look

_MOST_TERMS = 80
_LONGEST_TERM = 40
_FOR_UNITS = {
    "lights": "Lights and siren",
    "no_lights": "No lights and siren",
    "sent": "Lights not stated",
    "not_sent": "Not sent",
}
_FOR_PLANS = _FOR_UNITS | {
    meaning: sentence_case(words)
    for referral, words in REFERRAL_WORDS.items()
    if (meaning := f"refer_{referral}") in MEANINGS
}


class _Choices(QScrollArea):
    """A label and a drop-down on each line."""

    picked = Signal(str, str)  # what it is about, and the value

    def __init__(self, name: str, shares: tuple[int, int]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.boxes: dict[str, Dropdown] = {}
        self._shares = shares
        self._labels: Mapping[str, str] = {}
        self._gap = 4
        self._grid = QGridLayout()

    def rescale(self, look: Look) -> None:
        self._gap = look.px(4)
        self._grid.setSpacing(self._gap)

    def _lay_out(self, labels: Mapping[str, str], foot: str = "") -> None:
        """Lines that stay the same keep their widgets, and so the focus."""
        if self.widget() and list(labels.items()) == list(self._labels.items()):
            return
        self._labels, self.boxes = labels, {}
        inner = QWidget()
        self._grid = grid = QGridLayout(inner)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(self._gap)
        for line, (key, text) in enumerate(labels.items()):
            self.boxes[key] = box = Dropdown(f"{self.accessibleName()}: {text}", {})
            box.setProperty("compact", True)
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            box.activated.connect(partial(self._activated, key))
            # A list such as 1BC,3E,2T has nowhere else to break.
            label = Label(text.replace(",", ",\u200b"), "item")
            label.setMinimumWidth(1)
            grid.addWidget(label, line, 0)
            grid.addWidget(box, line, 1)
        if foot:
            grid.addWidget(Label(foot, "hint"), len(labels), 0, 1, 2)
        grid.setRowStretch(len(labels) + 1, 1)
        for column, share in enumerate(self._shares):
            grid.setColumnStretch(column, share)
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(inner)

    def _offer(self, key: str, options: Mapping[str, str], value: str, role: str) -> None:
        box = self.boxes[key]
        box.offer(options, value)
        box.setProperty("role", role)
        box.style().polish(box)

    def _activated(self, key: str, _: int) -> None:
        self.picked.emit(key, self.boxes[key].value)


class Columns(_Choices):
    def __init__(self) -> None:
        super().__init__("Column", (1, 2))
        self._lay_out({field: sentence_case(field.replace("_", " ")) for field in SHEET_FIELDS})

    def take(self, layout: Layout) -> None:
        options = {"": "None"} | {header: header[:80] for header in layout.headers}
        for field in SHEET_FIELDS:
            header = layout.headers[layout.columns[field]] if field in layout.columns else ""
            self._offer(field, options, header, "" if header else "unset")


class Meanings(_Choices):
    def __init__(self) -> None:
        super().__init__("Meaning", (2, 3))

    def take(self, terms: list[Term]) -> None:
        shown = terms[:_MOST_TERMS]
        if not terms:
            foot = "None so far. They come from the plan, ambulance and first responder columns."
        elif rest := len(terms) - len(shown):
            foot = f"{counted(rest, 'rarer term')} can be mapped in the terminal."
        else:
            foot = ""
        self._lay_out({term.text: term.text[:_LONGEST_TERM] for term in shown}, foot)
        for term in shown:
            options = {"": "As written"} | _FOR_PLANS if term.plan else {"": "Choose…"} | _FOR_UNITS
            role = "" if term.meaning else "unset" if term.plan and not term.doubtful else "wanted"
            self._offer(term.text, options, term.meaning or "", role)
