"""Drop-down lists in which a person says how a spreadsheet is to be read."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from console.sheets.choices import Choices, Outline
from console.sheets.files import ENCODINGS, ReadOptions
from console.ui.kit.choices import Dropdown
from console.ui.kit.forms import Label
from console.ui.kit.page_view import Appearance

_NO_COLUMN = "\n"  # a value that no header can have
_HIDDEN_ROWS = {"": "Leave out", "include": "Include"}
_LONGEST = 60


def compact_dropdown(name: str) -> Dropdown:
    """Return a small drop-down that takes the width it is given, however long its choices."""
    box = Dropdown(name, {})
    box.setProperty("compact", True)
    box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return box


def mark_wanted(box: Dropdown, wanted: bool) -> None:
    """Outline a drop-down that still needs an answer."""
    box.setProperty("role", "wanted" if wanted else "")
    box.style().polish(box)


class FileChoices(QWidget):
    """Asks for the sheet, the column of each field, the encoding, and whether hidden rows count."""

    changed = Signal()

    def __init__(self, fields: Mapping[str, str], *, across: bool) -> None:
        super().__init__()
        self._fields = fields
        self._choices = Choices()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        titles = {"sheet": "Sheet", **fields, "encoding": "Encoding", "hidden": "Hidden rows"}
        self.boxes = {key: compact_dropdown(title) for key, title in titles.items()}
        self._labels = {key: Label(title, "item", wrap=False) for key, title in titles.items()}
        for index, (key, box) in enumerate(self.boxes.items()):
            box.activated.connect(self._picked)
            self._grid.addWidget(self._labels[key], *((0, index) if across else (index, 0)))
            self._grid.addWidget(box, *((1, index) if across else (index, 1)))
        self._across = across
        if not across:
            self._grid.setColumnStretch(0, 2)
            self._grid.setColumnStretch(1, 3)

    @property
    def choices(self) -> Choices:
        return self._choices

    def rescale(self, appearance: Appearance) -> None:
        self._grid.setHorizontalSpacing(appearance.px(10))
        self._grid.setVerticalSpacing(appearance.px(2 if self._across else 4))

    def offer(self, outline: Outline, choices: Choices, asked: str = "") -> None:
        """List what the file has. `asked` is the field, or "sheet", that must be chosen."""
        self._choices = choices
        sheets = {"": "Choose…" if asked == "sheet" else "Every sheet"}
        self._fill("sheet", sheets | {name: name for name in outline.sheets}, choices.sheet)
        headers = {header: header[:_LONGEST] for header in outline.headers}
        for field in self._fields:
            given = choices.columns.get(field)
            found = outline.found.get(field)
            # While a question is open, the other columns may not have been looked for.
            missing = "Find it" if asked else "None found"
            automatic = f"{found[:_LONGEST]} (found)" if found else missing
            first = "Choose…" if field == asked else automatic if given is None else "Find it"
            options = {"": first, **headers, _NO_COLUMN: "None"}
            self._fill(field, options, "" if given is None else given or _NO_COLUMN)
        self._fill("encoding", {"": "Detect it", **ENCODINGS}, choices.options.encoding)
        self._fill("hidden", _HIDDEN_ROWS, "include" if choices.options.include_hidden else "")
        # Only a workbook has sheets and hidden rows, and only a text file has an encoding.
        is_workbook = bool(outline.sheets)
        shown = {
            "sheet": len(outline.sheets) > 1,
            "encoding": not is_workbook,
            "hidden": is_workbook,
        }
        for index, (key, box) in enumerate(self.boxes.items()):
            visible = shown.get(key, bool(headers))
            mark_wanted(box, key == asked)
            box.setVisible(visible)
            self._labels[key].setVisible(visible)
            if self._across:
                self._grid.setColumnStretch(index, int(visible))

    def _fill(self, key: str, options: dict[str, str], value: str) -> None:
        """Set a drop-down's options, adding `value` if it was typed, such as a column's letter."""
        self.boxes[key].offer(options if value in options else options | {value: value}, value)

    def _picked(self) -> None:
        values = {key: box.value for key, box in self.boxes.items()}
        columns = {field: values[field].strip() for field in self._fields if values[field]}
        options = ReadOptions(values["encoding"], bool(values["hidden"]))
        self._choices = Choices(columns, values["sheet"], options)
        self.changed.emit()
