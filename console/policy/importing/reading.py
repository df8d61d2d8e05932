"""Reading a whole sheet: each row becomes a rule, or is reported with its number and reason."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Final

from console.core.codes import Code
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.core.facts import Condition, read_fact
from console.core.modes import CRISIS_LEVELS, read_mode
from console.core.patterns import pattern_text
from console.policy.entries import UNASSIGNED
from console.policy.importing.conflicts import Entry, Skipped, settle
from console.policy.importing.details import is_detail, read_details
from console.policy.importing.layout import Layout, find_layout
from console.policy.importing.mapping import UNIT_FIELDS, Field, SheetMapping, term_key
from console.policy.importing.notation import quoted
from console.policy.importing.places import CODE_FIELDS, Cells, Places
from console.policy.importing.terms import Data, Term, Terms
from console.policy.load import LONGEST_TEXT, MOST_CODES
from console.sheets.cells import Grid, Row

MOST_ROWS: Final = 50_000

_WIDEST_LEGEND = 3
_SENDING_FIELDS: tuple[Field, ...] = ("plan", *UNIT_FIELDS)
_RESPONSE_FIELDS: tuple[Field, ...] = (*_SENDING_FIELDS, "resources", "details")
_LEGEND = re.compile(
    r"(?:\w+ ){0,2}(?:legend|key|abbreviations?|definitions?|glossary|notes?)\b[^:=]{0,30}:?", re.I
)
_ERROR = re.compile(r"#(?:REF!|N/A|VALUE!|NAME\?|DIV/0!|NULL!|NUM!|SPILL!|NO VALUE|#+)")
# The apostrophe that keeps a spreadsheet from running text as a formula.
_GUARDED = re.compile(r"'(?=[-=+@\uff1d\uff0b\uff0d\uff20])")


@dataclass
class Reading:
    worksheet: str
    layout: Layout
    entries: list[Entry] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    details: Data = field(default_factory=dict)  # an exported sheet's own policy.toml
    shortened: list[int] = field(default_factory=list)
    file_warnings: Sequence[str] = ()

    @property
    def rules(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.sending]

    @property
    def local_types(self) -> set[Code]:
        return {code for entry in self.rules for code in entry.codes if code.local}

    @property
    def problems(self) -> list[Skipped]:
        return [each for each in self.skipped if each.kind == "problem"]

    @property
    def unknown_terms(self) -> list[Term]:
        return [term for term in self.terms if not (term.meaning or term.plan)]


def read_sheet(grids: Sequence[Grid], mapping: SheetMapping, deck: Deck) -> Reading:
    """Reads no rows while the layout has doubts."""
    grid, layout = _worksheet(grids, mapping)
    reading = Reading(grid.name, layout, file_warnings=grid.warnings)
    if not layout.doubts:
        _Reader(reading, mapping, deck).read()
    return reading


def _worksheet(grids: Sequence[Grid], mapping: SheetMapping) -> tuple[Grid, Layout]:
    """The one that is asked for, else the first of those that look most like a response plan."""
    if mapping.worksheet:
        names = ", ".join(quoted(grid.name) for grid in grids if grid.name) or "none"
        grids = [grid for grid in grids if term_key(grid.name) == term_key(mapping.worksheet)]
        if not grids:
            raise ConsoleError(f"There is no worksheet {quoted(mapping.worksheet)}, only: {names}.")
    if any(len(grid.rows) > MOST_ROWS for grid in grids):
        raise ConsoleError(f"The sheet has more than the limit of {MOST_ROWS:,} rows.")
    found = [(grid, find_layout(grid, mapping)) for grid in grids]
    return min(found, key=lambda each: (len(each[1].doubts), -len(each[1].columns)))


class _Reader:
    def __init__(self, reading: Reading, mapping: SheetMapping, deck: Deck) -> None:
        self._reading, self._layout = reading, reading.layout
        self._places = Places(self._layout, deck)
        self._terms = Terms(self._layout, mapping.means)
        self._entries: list[Entry] = []
        self._skipped: dict[int, Skipped] = {}
        self._legend: dict[str, set[str]] = {}
        self._in_legend = False
        self._room = MOST_CODES
        self._uses = Counter(
            (name, term_key(row.cells[column]))
            for name, column in self._layout.columns.items()
            if name in _RESPONSE_FIELDS
            for row in self._layout.body
        )

    def read(self) -> None:
        reading, layout = self._reading, self._layout
        if details := [row for row in (*layout.above, *layout.body) if is_detail(row)]:
            reading.details = read_details(details)
        for row in layout.above:
            if not is_detail(row):
                self._above(row)
        headers = [[term_key(cell) for cell in row.cells] for row in layout.header_rows]
        firsts = {header[0] for header in headers}
        for row in layout.body:
            if term_key(row.cells[0]) in firsts and list(map(term_key, row.cells)) in headers:
                self._text(row, "the header again")
            elif not is_detail(row):
                self._row(row)
        reading.entries, unsettled = settle(self._without_headings())
        self._skipped |= {each.row: each for each in unsettled}
        reading.skipped = sorted(self._skipped.values())
        reading.terms = sorted(self._terms.found.values(), key=attrgetter("rank"))
        for entry in reading.rules:
            assert entry.sending
            listed = self._legend.get(term_key(entry.sending.plan), ())
            if len(listed) == 1 and not entry.resources:
                entry.resources = self._short(entry.row, *listed)

    def _above(self, row: Row) -> None:
        cells = self._cells(row)
        if any(cells.get(name) for name in _RESPONSE_FIELDS) and any(
            re.match(r"\d{1,3}\b|\d{1,3}[A-EO]", cells.get(name, "")) for name in ("code", "card")
        ):
            self._problem(row.number, "it stands above the header; move the header up")
        else:
            self._remember(row)
            self._text(row, "above the header")

    def _row(self, row: Row) -> None:
        cells = self._cells(row)
        filled = [cell for cell in row.cells if cell]
        responds = any(cells.get(name) for name in _RESPONSE_FIELDS)
        if self._layout.levels and any(row.cells[column] for column in self._layout.levels):
            self._grid_row(row, cells)
            return
        name = cells.get("card") or cells.get("code")
        if len(filled) == 1 and _LEGEND.fullmatch(filled[0]):
            self._in_legend = True
        codes, fault = [], ""
        try:
            codes = self._places.read(cells)
        except ConsoleError as error:
            fault = str(error)
        if codes and not codes[0].local:
            self._in_legend = False
            self._add(row.number, codes, cells)
        elif len(filled) == 1 and not responds:
            self._heading(row, filled[0], cells)
        elif self._is_legend(cells, len(filled), named=bool(codes)):
            self._legend_line(row)
        elif codes and (responds or " " not in codes[0].local):
            self._add(row.number, codes, cells)
        elif responds:
            self._problem(row.number, fault or "it has a response and no code")
        elif name:
            self._heading(row, name, cells)
        elif fault:
            self._legend_line(row)
        else:
            self._text(row, "a note")

    def _grid_row(self, row: Row, cells: Cells) -> None:
        # A card given once would be carried down, though a second line is more likely a wrap.
        if not cells["card"]:
            self._problem(row.number, "it has a response and no card")
            return
        for column, level in self._layout.levels.items():
            if plan := row.cells[column].strip("-–—") and row.cells[column]:
                one: Cells = {**cells, "level": level, "plan": plan}
                try:
                    codes = self._places.read(one)
                except ConsoleError as error:
                    self._problem(row.number, str(error))
                    return
                self._add(row.number, codes, one)

    def _add(self, number: int, codes: list[Code], cells: Cells) -> None:
        self._entries.append(self._entry(number, codes, cells))
        self._room -= len(codes)
        if self._room < 0:
            raise ConsoleError(
                f"Row {number}: the sheet names more than the limit of {MOST_CODES:,} codes."
            )

    def _entry(self, number: int, codes: list[Code], cells: Cells) -> Entry:
        entry = Entry(number, codes, None)
        entry.description = self._short(number, cells.get("description", ""))
        entry.resources = self._short(number, cells.get("resources", ""))
        entry.source = self._short(number, cells.get("source", ""))
        # A row that may apply anywhere cannot be left out in safety.
        try:
            entry.when, entry.mode = self._condition(cells.get("when", "")), self._mode(cells)
        except ConsoleError as error:
            raise ConsoleError(f"Row {number}: {error}.") from error
        named = cells.get("details", "").lower()
        base = self._reading.details.get("responses", {}).get(named, {})
        try:
            if error_value := next(filter(_ERROR.fullmatch, cells.values()), None):
                raise ConsoleError(f"a formula in it shows {error_value}")
            if named and named != UNASSIGNED and not base:
                raise ConsoleError(f"no policy detail describes the response {quoted(named)}")
            if entry.resources and not (base or any(cells.get(each) for each in _SENDING_FIELDS)):
                cells, entry.resources = {**cells, "plan": entry.resources}, ""
            sending = self._terms.read(number, cells, base)
        except ConsoleError as error:
            entry.doubtful = True
            self._problem(number, str(error))
            return entry
        if sending.response or sending.plan:
            entry.sending = sending
        elif named != UNASSIGNED:
            self._problem(number, f"it gives no response for {pattern_text(codes[0]).strip('[]')}")
        return entry

    def _cells(self, row: Row) -> dict[Field, str]:
        layout = self._layout
        cells = {name: row.cells[column] for name, column in layout.columns.items()}
        for name, text in cells.items():
            if text[:1] == "'" and _GUARDED.match(text):
                cells[name] = text[1:]
        if layout.marked:
            cells["plan"] = " + ".join(layout.headers[n] for n in layout.marked if row.cells[n])
        return cells

    def _is_legend(self, cells: Cells, filled: int, *, named: bool) -> bool:
        """A legend's line explains a name in words that no other row gives as its response."""
        name = term_key(cells.get("code") or cells.get("card", ""))
        said = [(each, term_key(cells[each])) for each in _RESPONSE_FIELDS if cells.get(each)]
        # FIREB with the plan FireB is a local call type: no name is explained by itself.
        if any(self._uses[each] > 1 or each[1] == name for each in said):
            return False
        if self._in_legend and filled <= 2:
            return True
        used = any(self._uses[each, name] for each in _RESPONSE_FIELDS)
        return named and used and len(said) <= 1 and filled <= _WIDEST_LEGEND

    def _heading(self, row: Row, text: str, cells: Cells) -> None:
        if "=" in text:
            self._legend_line(row)
            return
        if self._in_legend and ": " in text:
            self._remember(row)
        elif not _LEGEND.fullmatch(text):
            self._in_legend = False
        # A note in a column of its own does not end the card above it.
        if any(cells.get(name) for name in CODE_FIELDS) or text[:1].isdigit() or row.cells[0]:
            self._places.heading(text)
        self._text(row, "a heading")

    def _legend_line(self, row: Row) -> None:
        self._remember(row)
        self._text(row, "a legend")

    def _remember(self, row: Row) -> None:
        """A legend's line may say what a plan is made of."""
        filled = [cell for cell in row.cells if cell]
        pair = filled if len(filled) > 1 else re.split(r" ?= ?|: ", filled[0], maxsplit=1)
        cells = self._cells(row)
        names = [cells[each] for each in CODE_FIELDS if cells.get(each)]
        if len(names) == 1 and cells.get("description"):
            pair = [names[0], cells["description"]]
        if len(pair) == 2 and all(pair) and not _ERROR.fullmatch(pair[1]):
            self._legend.setdefault(term_key(pair[0]), set()).add(pair[1])

    def _without_headings(self) -> list[Entry]:
        """`17-B` with no response, over 17-B-1 and 17-B-2, is their heading and not a gap."""
        levels = {c[:2] for e in self._entries for c in e.codes if c.number is not None}
        kept = []
        for entry in self._entries:
            silent = not (entry.sending or entry.doubtful) and entry.row in self._skipped
            if silent and all(c.number is None and c[:2] in levels for c in entry.codes):
                self._skipped[entry.row] = Skipped(
                    entry.row, "text", f"a heading: {entry.codes[0]}"
                )
            else:
                kept.append(entry)
        return kept

    def _condition(self, text: str) -> Condition:
        if not text:
            return ()
        pairs = [read_fact(word) for word in re.findall(r"[^\s,;]+", re.sub(r" ?= ?", "=", text))]
        for name, value in pairs:
            if value not in self._reading.details.get("facts", {}).get(name, {}).get("values", ()):
                raise ConsoleError(f"no policy detail declares {quoted(f'{name}={value}')}")
        return tuple(sorted(pairs))

    def _mode(self, cells: Cells) -> str:
        text = cells.get("mode", "")
        crisis = self._reading.details.get("kind") == "crisis"
        if crisis and (mode := read_mode(text)) in CRISIS_LEVELS:
            return str(mode)
        if crisis or (text and read_mode(text) != "standard"):
            raise ConsoleError(
                "each row of a crisis plan, and no other, has crisis level 1, 2 or 3"
            )
        return ""

    def _short(self, number: int, text: str) -> str:
        if len(text) <= LONGEST_TEXT:
            return text
        self._reading.shortened.append(number)
        return f"{text[: LONGEST_TEXT - 1]}…"

    def _problem(self, number: int, reason: str) -> None:
        if (earlier := self._skipped.get(number)) and reason not in earlier.reason:
            reason = f"{earlier.reason}; {reason}"
        self._skipped[number] = Skipped(number, "problem", reason)

    def _text(self, row: Row, what: str) -> None:
        words = quoted(", ".join(filter(None, row.cells)))
        self._skipped[row.number] = Skipped(row.number, "text", f"{what}: {words}")
