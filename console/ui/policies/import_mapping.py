"""The import panel's drop-downs for each field's column and each local term's meaning."""

from collections.abc import Iterable, Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from console.core.wording import REFERRAL_WORDS, counted, sentence_case
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import MEANINGS, OTHER_UNIT, SHEET_FIELDS, Field
from console.policy.importing.terms import Term
from console.ui.kit.choices import Dropdown
from console.ui.kit.file_choices import compact_dropdown
from console.ui.kit.forms import Label
from console.ui.kit.page_view import Appearance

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


class _DropdownList(QScrollArea):
    """A scrolling list with a label and a drop-down on each line."""

    picked = Signal(str, str)  # the line's key, and the value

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

    def rescale(self, appearance: Appearance) -> None:
        self._gap = appearance.px(4)
        self._grid.setSpacing(self._gap)

    def _lay_out(self, labels: Mapping[str, str], foot: str = "") -> None:
        """Build a line for each label. Unchanged lines keep their widgets, and so the focus."""
        if self.widget() and list(labels.items()) == list(self._labels.items()):
            return
        focused = next((key for key, box in self.boxes.items() if box.hasFocus()), None)
        scrolled = self.verticalScrollBar().value()
        self._labels, self.boxes = labels, {}
        inner = QWidget()
        self._grid = grid = QGridLayout(inner)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(self._gap)
        for line, (key, text) in enumerate(labels.items()):
            self.boxes[key] = box = compact_dropdown(f"{self.accessibleName()}: {text}")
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
        if focused in self.boxes:
            self.boxes[focused].setFocus()
            self.verticalScrollBar().setValue(scrolled)

    def _offer(self, key: str, options: Mapping[str, str], value: str, role: str) -> None:
        box = self.boxes[key]
        box.offer(options, value)
        box.setProperty("role", role)
        box.style().polish(box)

    def _activated(self, key: str, _: int) -> None:
        self.picked.emit(key, self.boxes[key].value)


class ColumnPicker(_DropdownList):
    """A column drop-down for each field and each further unit, and one more to add a unit."""

    field_picked = Signal(str, str)  # the field, and the header
    unit_picked = Signal(int, str)  # the further unit's place in the list, and the header

    def __init__(self) -> None:
        super().__init__("Column", (1, 2))
        self.picked.connect(self._emit_pick)

    def show_layout(self, layout: SheetLayout) -> None:
        def field_lines(fields: Iterable[Field]) -> dict[str, int | None]:
            return {field: layout.columns.get(field) for field in fields}

        cut = SHEET_FIELDS.index("first_responder") + 1
        units = {
            f"{OTHER_UNIT} {n}": column for n, column in enumerate([*layout.other_units, None])
        }
        lines = field_lines(SHEET_FIELDS[:cut]) | units | field_lines(SHEET_FIELDS[cut:])
        self._lay_out({key: sentence_case(key.split()[0].replace("_", " ")) for key in lines})
        options = {"": "None"} | {header: header[:80] for header in layout.headers}
        varied = {field for variant in layout.variants for field in variant.columns}
        for key, column in lines.items():
            header = "" if column is None else layout.headers[column]
            unset = {"": "One for each zone or time"} if key in varied and not header else {}
            self._offer(key, options | unset, header, "" if header or unset else "unset")

    def _emit_pick(self, key: str, header: str) -> None:
        field, _, index = key.partition(" ")
        if index:
            self.unit_picked.emit(int(index), header)
        else:
            self.field_picked.emit(field, header)


class MeaningPicker(_DropdownList):
    """A drop-down of meanings for each of the sheet's local terms."""

    def __init__(self) -> None:
        super().__init__("Meaning", (2, 3))

    def show_terms(self, terms: list[Term]) -> None:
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
