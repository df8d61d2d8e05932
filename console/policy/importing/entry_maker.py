"""Making one row's codes and cells into the entries that become rules."""

import re
from collections.abc import Iterator, Mapping

from console.core.codes import Code
from console.core.errors import ConsoleError
from console.core.facts import Condition, read_fact
from console.core.modes import CRISIS_LEVELS, read_mode
from console.core.patterns import pattern_text
from console.policy.entries import UNASSIGNED
from console.policy.importing.conflicts import ImportedRule
from console.policy.importing.layout import Layout
from console.policy.importing.mapping import UNIT_FIELDS, Field, Meaning, term_key
from console.policy.importing.notation import quoted
from console.policy.importing.row_cells import RowCells
from console.policy.importing.row_codes import Cells
from console.policy.importing.scopes import Scope, narrowed
from console.policy.importing.sections import Section
from console.policy.importing.terms import Data, Sending, Terms
from console.policy.load import LONGEST_TEXT
from console.policy.unread_columns import ColumnWarning
from console.sheets.cells import Row

SENDING_FIELDS: tuple[Field, ...] = ("plan", *UNIT_FIELDS)

_ERROR = re.compile(r"#(?:REF!|N/A|VALUE!|NAME\?|DIV/0!|NULL!|NUM!|SPILL!|NO VALUE|#+)")
_NO_UNIT = re.compile(r"(?i)n/?a|no(?:ne)?|n|0|false|not sent|\W+")


def is_formula_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text))


class EntryMaker:
    """Gives each entry its response and limits, or the reason why it has no answer."""

    def __init__(
        self,
        layout: Layout,
        cells: RowCells,
        means: Mapping[str, Meaning],
        details: Data,
        unread: Mapping[int, ColumnWarning],
    ) -> None:
        self._layout, self._cells, self._means, self._details = layout, cells, means, details
        self._unread_responses = [n for n, each in unread.items() if each.holds == "responses"]
        self.terms = Terms(layout, means)
        self.shortened: list[int] = []

    def entries(
        self, row: Row, codes: list[Code], cells: Cells, section: Section | None, fault: str = ""
    ) -> Iterator[ImportedRule]:
        """Yield the row's entries. With a `fault`, they leave their codes with no answer."""
        for own_scope, own_cells in self._cells.responses(row, cells):
            entry = self._bare_entry(row.number, codes, own_cells)
            try:
                entry.scope = narrowed(self._scope(row, section), own_scope)
            except ConsoleError as error:
                entry.fault, entry.doubtful, entry.scope_unknown = fault or str(error), True, True
            entry.fault = fault or entry.fault
            if not entry.fault:
                self._respond(entry, row, own_cells)
            yield entry

    def short(self, number: int, text: str) -> str:
        """Return the text within the length that a bundle allows, and record any cut."""
        if len(text) <= LONGEST_TEXT:
            return text
        self.shortened.append(number)
        return f"{text[: LONGEST_TEXT - 1]}…"

    def _bare_entry(self, number: int, codes: list[Code], cells: Cells) -> ImportedRule:
        entry = ImportedRule(number, codes, None)
        entry.description = self.short(number, cells.get("description", ""))
        entry.resources = self.short(number, cells.get("resources", ""))
        entry.source = self.short(number, cells.get("source", ""))
        entry.note = self.short(number, cells.get("note", ""))
        # A row that may apply anywhere cannot be left out in safety.
        try:
            entry.when, entry.mode = self._condition(cells.get("when", "")), self._mode(cells)
        except ConsoleError as error:
            raise ConsoleError(f"Row {number}: {error}.") from error
        return entry

    def _scope(self, row: Row, section: Section | None) -> Scope:
        if section is None:
            return self._cells.scope(row)
        if section.scope is None:
            raise ConsoleError(section.fault)
        return narrowed(section.scope, self._cells.scope(row))

    def _respond(self, entry: ImportedRule, row: Row, cells: Cells) -> None:
        named = cells.get("details", "").lower()
        base = self._details.get("responses", {}).get(named, {})
        try:
            if error_value := next(filter(is_formula_error, cells.values()), None):
                raise ConsoleError(f"a formula in it shows {error_value}")
            if named and named != UNASSIGNED and not base:
                raise ConsoleError(f"no policy detail describes the response {quoted(named)}")
            if entry.resources and not (base or any(cells.get(each) for each in SENDING_FIELDS)):
                cells, entry.resources = {**cells, "plan": entry.resources}, ""
            sending = self.terms.read(row.number, cells, base, self._cells.other_units(row))
            self._check_nobody_is_missed(sending, row)
        except ConsoleError as error:
            entry.fault, entry.doubtful = str(error), True
            return
        if sending.response or sending.plan:
            entry.sending = sending
        elif named != UNASSIGNED:
            entry.fault = f"it gives no response for {pattern_text(entry.codes[0]).strip('[]')}"
            entry.blank = True

    def _check_nobody_is_missed(self, sending: Sending, row: Row) -> None:
        if sending.response.get("units") or not sending.response.get("refer"):
            return
        for column in self._unread_responses:
            cell = row.cells[column]
            nothing = _NO_UNIT.fullmatch(cell) or self._means.get(term_key(cell)) == "not_sent"
            if cell and not nothing and term_key(cell) != term_key(sending.plan):
                raise ConsoleError(
                    f"it would send nobody, yet it has {quoted(cell)} under "
                    f"{quoted(self._layout.headers[column])}, which is not read"
                )

    def _condition(self, text: str) -> Condition:
        if not text:
            return ()
        pairs = [read_fact(word) for word in re.findall(r"[^\s,;]+", re.sub(r" ?= ?", "=", text))]
        for name, value in pairs:
            if value not in self._details.get("facts", {}).get(name, {}).get("values", ()):
                raise ConsoleError(f"no policy detail declares {quoted(f'{name}={value}')}")
        return tuple(sorted(pairs))

    def _mode(self, cells: Cells) -> str:
        text = cells.get("mode", "")
        crisis = self._details.get("kind") == "crisis"
        if crisis and (mode := read_mode(text)) in CRISIS_LEVELS:
            return str(mode)
        if crisis or (text and read_mode(text) != "standard"):
            raise ConsoleError(
                "each row of a crisis plan, and no other, has crisis level 1, 2 or 3"
            )
        return ""
