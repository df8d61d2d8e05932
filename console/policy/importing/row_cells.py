"""Reading one row's fields, responses, zone, hours and status from its cells."""

import re
from collections.abc import Iterator

from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import UNIT_FIELDS, Field
from console.policy.importing.optional_columns import SCOPE_FIELDS
from console.policy.importing.row_codes import Cells
from console.policy.importing.scopes import Scope, narrowed, read_scope, recognize_scope
from console.policy.importing.status_column import Status, is_tick, read_status
from console.policy.unread_columns import is_unit_name
from console.sheets.cells import Row, without_dash
from console.sheets.code_column import CodeColumn

# The apostrophe that keeps a spreadsheet from running text as a formula.
_GUARDED = re.compile(r"'(?=[-=+@\uff1d\uff0b\uff0d\uff20])")
_CLOCK = re.compile(r"(?i)\d ?(?:[-–:]|to|[ap]\.?m) ?\d|\d ?[ap]\.?m|\d{3}|noon|midnight")
_EMPTY = re.compile(r"(?i)n/?a|none|[-–—]*")
_AS_USUAL = re.compile(r"(?i)same|no change|[-–—]*")


class RowCells:
    """Picks a row's cells by field, for any row of one layout."""

    def __init__(self, layout: SheetLayout) -> None:
        self._layout = layout
        self.code_column = CodeColumn(self._values("code"), levels=True)
        # Beside a plan, a column that holds `Engine` or `Supervisor` is part of that plan.
        only_plan = "plan" in layout.columns and not layout.columns.keys() & UNIT_FIELDS
        self._plan_parts = [
            column
            for column in layout.other_units
            if only_plan and any(map(is_unit_name, layout.table.values(column)))
        ]
        self._ticked = all(map(is_tick, self._values("status") or [""]))
        self._by_shift = "hours" in layout.columns and not any(
            _CLOCK.search(self._limit_text(row, "hours")) for row in layout.body
        )

    def fields(self, row: Row) -> dict[Field, str]:
        """Return the row's text for each field. Words beside a code become its description."""
        layout = self._layout
        cells = {name: _unguarded(row.cells[column]) for name, column in layout.columns.items()}
        if "code" in cells:
            cells["code"], words = self.code_column.split(cells["code"])
            if words and not cells.get("description"):
                cells["description"] = words
        if layout.marked:
            cells["plan"] = " + ".join(layout.headers[n] for n in layout.marked if row.cells[n])
        if parts := [row.cells[n] for n in self._plan_parts if not _EMPTY.fullmatch(row.cells[n])]:
            named = [] if _EMPTY.fullmatch(cells["plan"]) else [cells["plan"]]
            cells["plan"] = " + ".join(named + parts)
        return cells

    def other_units(self, row: Row) -> dict[str, str]:
        """Return the row's cell for each further unit, by the unit's name."""
        columns = (n for n in self._layout.other_units if n not in self._plan_parts)
        return {self._layout.headers[n]: row.cells[n] for n in columns}

    def has_extra_response(self, row: Row) -> bool:
        """Return whether the row has a further unit, or a response for one zone or time."""
        variants = (n for variant in self._layout.variants for n in variant.columns.values())
        return any(row.cells[n] for n in (*self._layout.other_units, *variants))

    def responses(self, row: Row, cells: Cells) -> Iterator[tuple[Scope, Cells]]:
        """Yield the row's usual response, and one for each zone or time that has its own."""
        layout = self._layout
        varied = []
        for variant in layout.variants:
            own = {
                name: _unguarded(row.cells[column])
                for name, column in variant.columns.items()
                if not (cells.get(name) and _AS_USUAL.fullmatch(row.cells[column]))
            }
            # An empty cell is kept, as a gap, so that no wider row answers in its place.
            if own and (any(own.values()) or not own.keys() & cells.keys()):
                if "plan" in own:
                    own |= {"plan": without_dash(own["plan"]), "resources": ""}
                varied.append((variant.scope, {**cells, **own}))
        fields = {name for variant in layout.variants for name in variant.columns}
        if not varied or any(cells.get(name) for name in fields):
            yield {}, cells
        yield from varied

    def scope(self, row: Row) -> Scope:
        """Return the limits that the row's own cells set."""
        layout = self._layout
        scope: Scope = {}
        if "code" in layout.columns:
            words = self.code_column.split(row.cells[layout.columns["code"]])[1]
            scope = recognize_scope(words) or {}
        for field, dimension in SCOPE_FIELDS.items():
            if field in layout.columns:
                own = "shift" if field == "hours" and self._by_shift else dimension
                text, header = self._limit_text(row, field), layout.headers[layout.columns[field]]
                scope = narrowed(scope, read_scope(text, own, header))
        return scope

    def status(self, row: Row) -> Status:
        column = self._layout.columns.get("status")
        if column is None:
            return "live"
        return read_status(row.cells[column], self._layout.headers[column], ticked=self._ticked)

    def _limit_text(self, row: Row, field: Field) -> str:
        closing = self._layout.closing_hours if field == "hours" else []
        columns = (self._layout.columns[field], *closing)
        return "-".join(row.cells[n] for n in columns if row.cells[n])

    def _values(self, field: Field) -> list[str]:
        column = self._layout.columns.get(field)
        return [] if column is None else self._layout.table.values(column)


def _unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and _GUARDED.match(text) else text
