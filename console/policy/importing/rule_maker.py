"""Turning one row's codes and cells into imported rules."""

import re
from collections.abc import Iterator, Mapping

from console.core.codes import Code
from console.core.errors import ConsoleError
from console.core.facts import Condition, read_fact
from console.core.modes import CRISIS_LEVELS, read_mode
from console.core.patterns import pattern_text
from console.policy.entries import UNASSIGNED
from console.policy.importing.imported_rule import ImportedRule
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import SENDING_FIELDS, Meaning
from console.policy.importing.row_cells import RowCells
from console.policy.importing.row_codes import Cells
from console.policy.importing.scopes import Scope, narrowed
from console.policy.importing.sections import Section
from console.policy.importing.terms import Sending, TermReader, TomlTable
from console.policy.load import LONGEST_TEXT
from console.policy.unread_columns import ColumnWarning
from console.sheets.cells import Row, match_key, quoted

_ERROR = re.compile(r"#(?:REF!|N/A|VALUE!|NAME\?|DIV/0!|NULL!|NUM!|SPILL!|NO VALUE|#+)")
_NO_UNIT = re.compile(r"(?i)n/?a|no(?:ne)?|n|0|false|not sent|\W+")


def is_formula_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text))


class RuleMaker:
    """Gives each rule its response and limits, or the reason why it has no answer."""

    def __init__(
        self,
        layout: SheetLayout,
        cells: RowCells,
        means: Mapping[str, Meaning],
        details: TomlTable,
        unread: Mapping[int, ColumnWarning],
    ) -> None:
        self._layout, self._cells, self._means, self._details = layout, cells, means, details
        self._unread_responses = [n for n, found in unread.items() if found.holds == "responses"]
        self.terms = TermReader(layout, means)
        self.shortened: list[int] = []

    def rules(
        self, row: Row, codes: list[Code], cells: Cells, section: Section | None, fault: str = ""
    ) -> Iterator[ImportedRule]:
        """Yield the row's rules. With a `fault`, they leave their codes with no answer."""
        for own_scope, own_cells in self._cells.responses(row, cells):
            rule = self._bare_rule(row.number, codes, own_cells)
            try:
                rule.scope = narrowed(self._scope(row, section), own_scope)
            except ConsoleError as error:
                rule.fault, rule.doubtful, rule.scope_unknown = fault or str(error), True, True
            rule.fault = fault or rule.fault
            if not rule.fault:
                self._set_response(rule, row, own_cells)
            yield rule

    def shorten(self, number: int, text: str) -> str:
        """Return the text within the length that a bundle allows, and record any cut."""
        if len(text) <= LONGEST_TEXT:
            return text
        self.shortened.append(number)
        return f"{text[: LONGEST_TEXT - 1]}…"

    def _bare_rule(self, number: int, codes: list[Code], cells: Cells) -> ImportedRule:
        rule = ImportedRule(number, codes, None)
        rule.description = self.shorten(number, cells.get("description", ""))
        rule.resources = self.shorten(number, cells.get("resources", ""))
        rule.source = self.shorten(number, cells.get("source", ""))
        rule.note = self.shorten(number, cells.get("note", ""))
        # A row that may apply anywhere cannot safely be skipped, so the import stops.
        try:
            rule.when, rule.mode = self._condition(cells.get("when", "")), self._mode(cells)
        except ConsoleError as error:
            raise ConsoleError(f"Row {number}: {error}.") from error
        return rule

    def _scope(self, row: Row, section: Section | None) -> Scope:
        if section is None:
            return self._cells.scope(row)
        if section.scope is None:
            raise ConsoleError(section.fault)
        return narrowed(section.scope, self._cells.scope(row))

    def _set_response(self, rule: ImportedRule, row: Row, cells: Cells) -> None:
        named = cells.get("details", "").lower()
        base = self._details.get("responses", {}).get(named, {})
        try:
            if error_value := next(filter(is_formula_error, cells.values()), None):
                raise ConsoleError(f"a formula in it shows {error_value}")
            if named and named != UNASSIGNED and not base:
                raise ConsoleError(f"no policy detail describes the response {quoted(named)}")
            if rule.resources and not (base or any(map(cells.get, SENDING_FIELDS))):
                cells, rule.resources = {**cells, "plan": rule.resources}, ""
            sending = self.terms.read(row.number, cells, base, self._cells.other_units(row))
            self._check_no_unit_is_unread(sending, row)
        except ConsoleError as error:
            rule.fault, rule.doubtful = str(error), True
            return
        if sending.response or sending.plan:
            rule.sending = sending
        elif named != UNASSIGNED:
            rule.fault = f"it gives no response for {pattern_text(rule.codes[0]).strip('[]')}"
            rule.blank = True

    def _check_no_unit_is_unread(self, sending: Sending, row: Row) -> None:
        if sending.response.get("units") or not sending.response.get("refer"):
            return
        for column in self._unread_responses:
            cell = row.cells[column]
            nothing = _NO_UNIT.fullmatch(cell) or self._means.get(match_key(cell)) == "not_sent"
            if cell and not nothing and match_key(cell) != match_key(sending.plan):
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
