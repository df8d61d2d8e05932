"""Reading a whole sheet: each row becomes a rule, or is reported with its number and reason."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Final

from console.core.codes import Code
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.policy.importing.column_finder import find_layout, has_code
from console.policy.importing.conflicts import resolve_conflicts
from console.policy.importing.imported_rule import ImportedRule, Skipped
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import SheetMapping
from console.policy.importing.optional_columns import examine_unread_columns
from console.policy.importing.policy_details import is_detail, read_details
from console.policy.importing.row_cells import RowCells
from console.policy.importing.row_reader import RowReader
from console.policy.importing.rule_maker import RuleMaker
from console.policy.importing.scope_questions import apply_scopes
from console.policy.importing.sections import Section, find_sections
from console.policy.importing.terms import Term, TomlTable
from console.policy.unread_columns import ColumnWarning
from console.sheets.cells import Grid, Row, match_key, quoted
from console.sheets.table import Block, cut_rows

MOST_ROWS: Final = 50_000

_HISTORY = re.compile(r"(?i)\b(?:change ?log|changes|revisions?|history)\b")


@dataclass
class SheetReading:
    """The rules read from a worksheet, and an account of everything else in the file."""

    grid: Grid
    layout: SheetLayout
    other_plans: list[Grid]  # worksheets that were not chosen, and also hold codes
    all_rules: list[ImportedRule] = field(default_factory=list)  # those with no answer too
    skipped: list[Skipped] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    details: TomlTable = field(default_factory=dict)  # an exported sheet's own policy.toml
    facts: TomlTable = field(default_factory=dict)  # those that the sheet's zones and hours need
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
        """The rules that give an answer."""
        return [rule for rule in self.all_rules if rule.sending]

    @property
    def local_types(self) -> set[Code]:
        return {code for rule in self.rules for code in rule.codes if code.local}

    @property
    def problems(self) -> list[Skipped]:
        return [skip for skip in self.skipped if skip.kind == "problem"]

    @property
    def unknown_terms(self) -> list[Term]:
        return [term for term in self.terms if not (term.meaning or term.plan)]


def read_sheet(grids: Sequence[Grid], mapping: SheetMapping, deck: Deck) -> SheetReading:
    """Return the reading of the plan's worksheet. It has no rows while its layout has doubts."""
    grid, layout = _choose_worksheet(grids, mapping)
    others = [other for other in grids if other is not grid and not mapping.worksheet]
    reading = SheetReading(grid, layout, [])
    for other in others:
        if _holds_codes(other):
            reading.other_plans.append(other)
        elif not _HISTORY.search(other.name):
            reading.other_sheets.append(other)
    if not layout.doubts:
        _read_rows(reading, mapping, deck)
    return reading


def _choose_worksheet(grids: Sequence[Grid], mapping: SheetMapping) -> tuple[Grid, SheetLayout]:
    """Return the named worksheet, or else the first of those that look most like a plan."""
    if mapping.worksheet:
        names = ", ".join(quoted(grid.name) for grid in grids if grid.name) or "none"
        grids = [grid for grid in grids if match_key(grid.name) == match_key(mapping.worksheet)]
        if not grids:
            raise ConsoleError(f"There is no worksheet {quoted(mapping.worksheet)}, only: {names}.")
    if any(len(grid.rows) > MOST_ROWS for grid in grids):
        raise ConsoleError(f"The sheet has more than the limit of {MOST_ROWS:,} rows.")
    found = [(grid, find_layout(grid, mapping)) for grid in grids]
    return min(found, key=lambda pair: (len(pair[1].doubts), -len(pair[1].columns)))


def _holds_codes(grid: Grid) -> bool:
    layout = find_layout(grid, SheetMapping())
    if not layout.doubts:
        return True
    if _HISTORY.search(grid.name):
        return False
    # Under headers that are not known, codes beside words may be a plan; beside counts, not.
    return any(
        has_code(row.cells) and any(cell[:1].isalpha() for cell in row.cells)
        for row in layout.body[:200]
        if not layout.columns.keys() & {"description"}
    )


def _read_rows(reading: SheetReading, mapping: SheetMapping, deck: Deck) -> None:
    layout, table = reading.layout, reading.layout.table
    if details := [row for row in (*table.above, *table.body) if is_detail(row)]:
        reading.details = read_details(details)
    reading.unread = examine_unread_columns(layout, mapping.means)
    cells = RowCells(layout)
    maker = RuleMaker(layout, cells, mapping.means, reading.details, reading.unread)
    reader = RowReader(reading.grid, layout, cells, maker, deck)
    sections: list[Section] = []
    for block in (_with_left_out(block, reading) for block in table.blocks):
        own = find_sections(block, layout.columns, reading.worksheet)
        reading.sections += own
        if any(section.row for section in own) or not sections:
            sections = own
        else:
            reading.borrowed_sections = sections
        reader.read(block, sections)

    rules, headings = _without_headings(reader.rules)
    faults = [rule.skipped("problem", rule.fault) for rule in rules if rule.fault]
    scoped, reading.facts = apply_scopes(rules, reading.details.get("facts", {}))
    reading.all_rules, conflicts = resolve_conflicts(scoped)
    kept = {rule.place for rule in scoped}
    overridden = [
        rule.skipped("repeat", "other rows answer its codes in every zone and at all hours")
        for rule in rules
        if rule.place not in kept
    ]
    repeated = [Skipped(row.number, "text", "the header again") for row in table.repeated_headers]
    reading.skipped = _one_for_each_row(
        [*faults, *conflicts, *reader.skipped, *headings, *overridden, *repeated]
    )
    reading.terms = sorted(maker.terms.found.values(), key=attrgetter("rank"))
    reading.texts, reading.code_note = reader.texts, cells.code_column.note
    for rule in reading.rules:
        assert rule.sending
        listed = reader.legend.get(match_key(rule.sending.plan), ())
        if len(listed) == 1 and not rule.resources:
            rule.resources = maker.shorten(rule.row, *listed)
    reading.shortened = maker.shortened


def _with_left_out(block: Block, reading: SheetReading) -> Block:
    """Put hidden and struck-out rows back, for the cards and headings that they pass down."""
    header = max((row.number for row in reading.layout.table.header_rows), default=0)
    below = [row for row in reading.grid.left_out if row.number > header]
    rows = [*block.rows, *cut_rows(below, block.columns)]
    return block._replace(rows=sorted(rows, key=attrgetter("number")))


def _without_headings(rules: list[ImportedRule]) -> tuple[list[ImportedRule], list[Skipped]]:
    """Separate the rules from headings, such as `17-B` with no response above 17-B-1 and 17-B-2."""
    levels = {code[:2] for rule in rules for code in rule.codes if code.number is not None}
    answering = {rule.place for rule in rules if not rule.blank}
    kept, headings = [], []
    for rule in rules:
        over_numbers = all(code.number is None and code[:2] in levels for code in rule.codes)
        if rule.place not in answering and over_numbers:
            headings.append(rule.skipped("text", f"a heading: {rule.codes[0]}"))
        else:
            kept.append(rule)
    return kept, headings


def _one_for_each_row(skipped: list[Skipped]) -> list[Skipped]:
    """Keep each row's first reason, and join its problems."""
    found: dict[tuple[int, str], Skipped] = {}
    for skip in skipped:
        first = found.setdefault((skip.row, skip.side), skip)
        if first.kind == skip.kind == "problem" and skip.reason not in first.reason:
            found[skip.row, skip.side] = first._replace(reason=f"{first.reason}; {skip.reason}")
    return [found[place] for place in sorted(found)]
