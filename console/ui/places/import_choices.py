"""The drop-down lists in which a person says how a file of places is to be read."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QScrollArea, QWidget

from console.places.importing.request import ImportRequest, Preview
from console.sheets.files import ENCODINGS
from console.ui.kit.choices import Dropdown
from console.ui.kit.file_choices import compact_dropdown, mark_wanted
from console.ui.kit.forms import Label, field
from console.ui.kit.page_view import Appearance

_NO_COLUMN = "\n"  # a value that no header can have
_LONGEST = 60


class ImportChoices(QScrollArea):
    """Asks for the layer, the coordinate system, the column of each field, and the encoding."""

    changed = Signal(object)  # the request, with one choice altered

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.boxes: dict[str, Dropdown] = {}
        self._request: ImportRequest | None = None
        inner = QWidget()
        self._form = QFormLayout(inner)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.setWidget(inner)
        self.code: QLineEdit = field("Coordinate system", "Such as EPSG:2284")
        self.code.editingFinished.connect(self._code_typed)
        self.town: QLineEdit = field("Town", "For rows that name none")
        self.town.editingFinished.connect(self._town_typed)
        self._add("layer", "Layer")
        self._form.addRow(Label("Coordinate system", "item", wrap=False), self.code)
        self._form.addRow(Label("All in the town of", "item", wrap=False), self.town)

    def rescale(self, appearance: Appearance) -> None:
        self._form.setContentsMargins(0, 0, appearance.px(8), 0)
        self._form.setHorizontalSpacing(appearance.px(10))
        self._form.setVerticalSpacing(appearance.px(4))

    @property
    def controls(self) -> list[QWidget]:
        """The controls from top to bottom."""
        layer, *others = self.boxes.values()
        return [layer, self.code, self.town, *others]

    def forget(self) -> None:
        """Drop the rows of the last file, whose kind may have had other fields."""
        self._request = None
        self.code.setText("")
        self.town.setText("")
        for name in self.boxes.keys() - {"layer"}:
            self._form.removeRow(self.boxes.pop(name))

    def offer(self, request: ImportRequest, found: Preview) -> None:
        """List what the file has, and outline what must still be chosen."""
        self._request = request
        asked = {question.about for question in found.questions}
        layers = {} if found.layer is not None else {"": "Choose…"}
        self.boxes["layer"].offer(layers | {name: name for name in found.layers}, found.layer or "")
        headers = {header: header[:_LONGEST] for header in found.headers}
        # The fields that matter come first, and stay where they are as choices are made.
        for name in sorted(found.fields, key=lambda n: n not in asked and n not in found.columns):
            label = found.fields[name]
            given, column = request.columns.get(name), found.columns.get(name)
            first = f"{column[:_LONGEST]} (found)" if column else "None found"
            first = "Choose…" if name in asked else first if given is None else "Find it"
            box = self.boxes.get(name) or self._add(name, label)
            value = "" if given is None else given or _NO_COLUMN
            box.offer({"": first, **headers, _NO_COLUMN: "None"}, value)
        encoding = self.boxes.get("encoding") or self._add("encoding", "Encoding")
        encoding.offer({"": "Detect it", **ENCODINGS}, request.encoding)
        choosing_system = "crs" in asked or bool(request.crs)
        shown = {"layer": len(found.layers) > 1}
        for name, box in self.boxes.items():
            mark_wanted(box, name in asked)
            self._form.setRowVisible(box, shown.get(name, name in (*found.fields, "encoding")))
        self._form.setRowVisible(self.code, choosing_system)
        lacks_town = request.kind in ("addresses", "streets") and "town" not in found.columns
        self._form.setRowVisible(self.town, lacks_town or bool(request.town))
        if not self.code.isModified():
            self.code.setText(request.crs or "")
        for name in (name for name in asked if name in self.boxes):
            self.ensureWidgetVisible(self.boxes[name])

    def _add(self, name: str, label: str) -> Dropdown:
        self.boxes[name] = box = compact_dropdown(label)
        box.activated.connect(partial(self._picked, name))
        self._form.addRow(Label(label, "item", wrap=False), box)
        return box

    def _code_typed(self) -> None:
        if self._request and self.code.isModified():
            self.code.setModified(False)
            self._change(replace(self._request, crs=self.code.text().strip() or None))

    def _town_typed(self) -> None:
        if self._request and self._request.town != self.town.text().strip():
            self._change(replace(self._request, town=self.town.text().strip()))

    def _picked(self, name: str, _index: int) -> None:
        request, value = self._request, self.boxes[name].value
        if request is None:
            return
        if name == "layer":
            self._change(replace(request, layer=value or None, columns={}, crs=None))
        elif name == "encoding":
            self._change(replace(request, encoding=value))
        else:
            columns = {other: each for other, each in request.columns.items() if other != name}
            if value:
                columns[name] = "" if value == _NO_COLUMN else value
            self._change(replace(request, columns=columns))

    def _change(self, request: ImportRequest) -> None:
        self._request = request
        self.changed.emit(request)
