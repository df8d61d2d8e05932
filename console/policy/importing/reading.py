"""Reading a whole sheet: each row becomes a rule, or is reported with its number and reason."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Final

from console.core.codes import Code
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.policy.importing.conflicts import ImportedRule, Skipped, settle
from console.policy.importing.details import is_detail, read_details
from console.policy.importing.entry_maker import EntryMaker
from console.policy.importing.layout import Layout, find_layout, has_code
from console.policy.importing.mapping import SheetMapping, term_key
from console.policy.importing.notation import quoted
from console.policy.importing.questions import apply_scopes
from console.policy.importing.row_cells import RowCells
from console.policy.importing.row_reader import RowReader
from console.policy.importing.sections import Section, find_sections
from console.policy.importing.terms import Data, Term
from console.policy.importing.unread import examine_unread_columns
from console.policy.unread_columns import ColumnWarning
from console.sheets.cells import Grid, Row
from console.sheets.table import Block

MOST_ROWS: Final = 50_000

_HISTORY = re.compile(r"(?i)\b(?:change ?log|changes|revisions?|history)\b")


@dataclass
class Reading:
    """What a worksheet gives: its rules, and an account of everything else in the file."""

    grid: Grid
    layout: Layout
    other_plans: list[Grid]  # worksheets that were not chosen, and also hold codes
    entries: list[ImportedRule] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    details: Data = field(default_factory=dict)  # an exported sheet's own policy.toml
    facts: Data = field(default_factory=dict)  # those that the sheet's zones and hours need
    shortened: list[int] = field(default_factory=list)
    unread: dict[int, ColumnWarning] = field(default_factory=dict)  # by column, where it matters
    texts: list[tuple[str, Row]] = field(default_factory=list)  # headings, legends and notes
    sections: list[Section] = field(default_factory=list)
    borrowed_sections: list[Section] = field(default_factory=list)  # from the table to the left
    other_sheets: list[Grid] = field(default_factory=list)  # covers, legends and notes
    code_note: str = ""

    @property
    def worksheet(self) -> str:
        return self.grid.name

    @property
    def rules(self) -> list[ImportedRule]:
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
    """Return the reading of the plan's worksheet. It has no rows while its layout has doubts."""
    grid, layout = _worksheet(grids, mapping)
    others = [each for each in grids if each is not grid and not mapping.worksheet]
    reading = Reading(grid, layout, [])
    for other in others:
        if _holds_codes(other):
            reading.other_plans.append(other)
        elif not _HISTORY.search(other.name):
            reading.other_sheets.append(other)
    if not layout.doubts:
        _read_rows(reading, mapping, deck)
    return reading


def _worksheet(grids: Sequence[Grid], mapping: SheetMapping) -> tuple[Grid, Layout]:
    """Return the one that is asked for, else the first of those that look most like a plan."""
    if mapping.worksheet:
        names = ", ".join(quoted(grid.name) for grid in grids if grid.name) or "none"
        grids = [grid for grid in grids if term_key(grid.name) == term_key(mapping.worksheet)]
        if not grids:
            raise ConsoleError(f"There is no worksheet {quoted(mapping.worksheet)}, only: {names}.")
    if any(len(grid.rows) > MOST_ROWS for grid in grids):
        raise ConsoleError(f"The sheet has more than the limit of {MOST_ROWS:,} rows.")
    found = [(grid, find_layout(grid, mapping)) for grid in grids]
    return min(found, key=lambda each: (len(each[1].doubts), -len(each[1].columns)))


def _holds_codes(grid: Grid) -> bool:
    layout = find_layout(grid, SheetMapping())
    if not layout.doubts:
        return True
    if _HISTORY.search(grid.name):
        return False
    # Under headers that are not known, codes beside words may be a plan; beside counts, not.
    return any(
        has_code(row.cells) and sum(cell[:1].isalpha() for cell in row.cells) > 0
        for row in layout.body[:200]
        if not layout.columns.keys() & {"description"}
    )


def _read_rows(reading: Reading, mapping: SheetMapping, deck: Deck) -> None:
    layout, table = reading.layout, reading.layout.table
    if details := [row for row in (*table.above, *table.body) if is_detail(row)]:
        reading.details = read_details(details)
    reading.unread = examine_unread_columns(layout, mapping.means)
    cells = RowCells(layout)
    maker = EntryMaker(layout, cells, mapping.means, reading.details, reading.unread)
    reader = RowReader(reading.grid, layout, cells, maker, deck)
    sections: list[Section] = []
    for block in (_with_left_out(each, reading) for each in table.blocks):
        own = find_sections(block, layout.columns, reading.worksheet)
        reading.sections += own
        if any(section.row for section in own) or not sections:
            sections = own
        else:
            reading.borrowed_sections = sections
        reader.read(block, sections)

    entries, headings = _without_headings(reader.entries)
    faults = [each.skipped("problem", each.fault) for each in entries if each.fault]
    scoped, reading.facts = apply_scopes(entries, reading.details.get("facts", {}))
    reading.entries, unsettled = settle(scoped)
    kept = {entry.place for entry in scoped}
    outdone = [
        entry.skipped("repeat", "other rows answer its codes in every zone and at all hours")
        for entry in entries
        if entry.place not in kept
    ]
    repeated = [Skipped(row.number, "text", "the header again") for row in table.repeated_headers]
    reading.skipped = _one_for_each_row(
        [*faults, *unsettled, *reader.skipped, *headings, *outdone, *repeated]
    )
    reading.terms = sorted(maker.terms.found.values(), key=attrgetter("rank"))
    reading.texts, reading.code_note = reader.texts, cells.code_column.note
    for entry in reading.rules:
        assert entry.sending
        listed = reader.legend.get(term_key(entry.sending.plan), ())
        if len(listed) == 1 and not entry.resources:
            entry.resources = maker.short(entry.row, *listed)
    reading.shortened = maker.shortened


def _with_left_out(block: Block, reading: Reading) -> Block:
    """Put hidden and struck-out rows back, for the cards and headings that they pass down."""
    header = max((row.number for row in reading.layout.table.header_rows), default=0)
    cut = (
        Row(row.number, ["" if n is None else row.cell(n) for n in block.columns])
        for row in reading.grid.left_out
        if row.number > header
    )
    rows = [*block.rows, *(row for row in cut if any(row.cells))]
    return block._replace(rows=sorted(rows, key=attrgetter("number")))


def _without_headings(entries: list[ImportedRule]) -> tuple[list[ImportedRule], list[Skipped]]:
    """Set aside `17-B` with no response over 17-B-1 and 17-B-2: it is a heading, not a gap."""
    levels = {code[:2] for entry in entries for code in entry.codes if code.number is not None}
    answering = {entry.place for entry in entries if not entry.blank}
    kept, headings = [], []
    for entry in entries:
        over_numbers = all(code.number is None and code[:2] in levels for code in entry.codes)
        if entry.place not in answering and over_numbers:
            headings.append(entry.skipped("text", f"a heading: {entry.codes[0]}"))
        else:
            kept.append(entry)
    return kept, headings


def _one_for_each_row(skipped: list[Skipped]) -> list[Skipped]:
    """Keep each row's first reason, and join its problems."""
    found: dict[tuple[int, str], Skipped] = {}
    for each in skipped:
        first = found.setdefault((each.row, each.side), each)
        if first.kind == each.kind == "problem" and each.reason not in first.reason:
            found[each.row, each.side] = first._replace(reason=f"{first.reason}; {each.reason}")
    return [found[place] for place in sorted(found)]
