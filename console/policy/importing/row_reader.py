"""Going down a sheet's rows, and telling rules from headings, legends and notes."""

import re
from collections import Counter
from contextlib import suppress
from operator import attrgetter

from console.core.codes import Code
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.policy.importing.imported_rule import ImportedRule, SkipKind, Skipped
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import SENDING_FIELDS, Field
from console.policy.importing.policy_details import is_detail
from console.policy.importing.row_cells import RowCells
from console.policy.importing.row_codes import CODE_FIELDS, Cells, RowCodes
from console.policy.importing.rule_maker import RuleMaker, is_formula_error
from console.policy.importing.sections import Section, section_at
from console.policy.load import MOST_CODES
from console.sheets.cells import Grid, Row, match_key, quoted, without_dash
from console.sheets.table import Block

_WIDEST_LEGEND = 3
_RESPONSE_FIELDS: tuple[Field, ...] = (*SENDING_FIELDS, "resources", "details")
_LEGEND = re.compile(
    r"(?:\w+ ){0,2}(?:legend|key|abbreviations?|definitions?|glossary|notes?)\b[^:=]{0,30}:?", re.I
)


class RowReader:
    """Reads a sheet one block at a time, and collects rules, skipped rows and legend lines."""

    def __init__(
        self, grid: Grid, layout: SheetLayout, cells: RowCells, maker: RuleMaker, deck: Deck
    ) -> None:
        self._grid, self._layout, self._cells, self._maker = grid, layout, cells, maker
        self._deck = deck
        self.rules: list[ImportedRule] = []
        self.skipped: list[Skipped] = []
        self.legend: dict[str, set[str]] = {}  # what each plan is made of, by match_key()
        self.texts: list[tuple[str, Row]] = []  # each row of text, with what it was taken for
        self._row_codes = RowCodes(layout, deck)
        self._sections: list[Section] = []
        self._side = ""
        self._in_legend = False
        self._codes_left = MOST_CODES
        self._uses = Counter(
            (name, match_key(row.cells[column]))
            for name, column in layout.columns.items()
            if name in _RESPONSE_FIELDS
            for row in layout.body
        )

    def read(self, block: Block, sections: list[Section]) -> None:
        """Read one block's rows, under these limiting headings."""
        self._row_codes, self._sections = RowCodes(self._layout, self._deck), sections
        self._side = self._layout.table.place(block, Row(0, [])).partition(", ")[2]
        self._in_legend = False
        headings = {section.row for section in sections}
        left_out = {row.number for row in self._grid.left_out}
        for row in sorted([*block.above, *block.rows], key=attrgetter("number")):
            if is_detail(row):
                continue
            if row.number in left_out:
                self._carry_from(row)
            elif row.number in headings and self._holds_own_heading(row):
                self._in_legend = False
                self._skip(row, "text", f"a condition for the rows below: {_quoted_row(row)}")
            elif block.rows and row.number < block.rows[0].number:
                self._read_row_above_header(row)
            else:
                self._read_row(*self._with_struck_text(row, block))

    def _holds_own_heading(self, row: Row) -> bool:
        """Return whether the row holds this table's own heading, and not a neighbor's."""
        section = section_at(self._sections, row.number)
        return section is not None and section.heading in row.cells

    def _carry_from(self, row: Row) -> None:
        """Take the card and level from a row that is left out, since rows below may omit them."""
        cells, filled = self._cells.fields(row), row.filled
        with suppress(ConsoleError):
            if len(filled) == 1:
                self._row_codes.read_heading(filled[0])
            else:
                self._row_codes.read(cells)

    def _with_struck_text(self, row: Row, block: Block) -> tuple[Row, str]:
        """Return the row with its struck-out cells put back, and why it then has no answer."""
        struck = self._grid.emptied.get(row.number)
        if not struck:
            return row, ""
        harmless = {self._layout.columns.get(name) for name in ("description", "note")}
        cells, fault = list(row.cells), ""
        for column in sorted(self._layout.used() - harmless):
            if (place := block.columns[column]) is not None and place in struck:
                cells[column] = struck[place]
                fault = f"{quoted(struck[place])} is struck out, and nothing takes its place"
        return Row(row.number, cells), fault

    def _read_row_above_header(self, row: Row) -> None:
        cells = self._cells.fields(row)
        if any(cells.get(name) for name in _RESPONSE_FIELDS) and any(
            re.match(r"\d{1,3}\b|\d{1,3}[A-EO]", cells.get(name, "")) for name in ("code", "card")
        ):
            self._skip_unreadable(row, cells, "it stands above the header; move the header up")
        else:
            self._add_to_legend(row)
            self._skip_text(row, "above the header")

    def _read_row(self, row: Row, struck: str) -> None:
        cells, filled = self._cells.fields(row), row.filled
        responds = any(map(cells.get, _RESPONSE_FIELDS)) or self._cells.has_extra_response(row)
        if self._layout.levels and any(row.cells[column] for column in self._layout.levels):
            self._read_level_columns(row, cells, struck)
            return
        name = cells.get("card") or cells.get("code")
        if len(filled) == 1 and _LEGEND.fullmatch(filled[0]):
            self._in_legend = True
        codes, fault = [], ""
        try:
            codes = self._row_codes.read(cells)
        except ConsoleError as error:
            fault = str(error)
        if codes and not codes[0].local:
            self._in_legend = False
            self._add_rules(row, codes, cells, struck)
        elif len(filled) == 1 and not responds:
            self._read_heading(row, filled[0], cells)
        elif self._is_legend(row, cells, named=bool(codes)):
            self._read_legend_line(row)
        elif codes and (responds or " " not in codes[0].local):
            self._add_rules(row, codes, cells, struck)
        elif responds:
            self._skip_unreadable(row, cells, fault or "it has a response and no code")
        elif name:
            self._read_heading(row, name, cells)
        elif fault:
            self._read_legend_line(row)
        else:
            self._skip_text(row, "a note")

    def _read_level_columns(self, row: Row, cells: Cells, struck: str) -> None:
        # A card given once would be carried down, though a second line is more likely a wrap.
        if not cells["card"]:
            self._skip(row, "problem", "it has a response and no card")
            return
        for column, level in self._layout.levels.items():
            if plan := without_dash(row.cells[column]):
                one: Cells = {**cells, "level": level, "plan": plan}
                try:
                    codes = self._row_codes.read(one)
                except ConsoleError as error:
                    self._skip(row, "problem", str(error))
                    return
                self._add_rules(row, codes, one, struck)

    def _skip_unreadable(self, row: Row, cells: Cells, fault: str) -> None:
        """Skip a row whose code cannot be read, and keep wider rows from answering for it."""
        codes, certain = self._row_codes.possible_codes(cells)
        if codes:
            self._add_rules(row, codes, cells, fault, doubtful=certain)
        elif not self._skip_if_retired(row):
            self._skip(row, "problem", fault)

    def _add_rules(
        self, row: Row, codes: list[Code], cells: Cells, fault: str, *, doubtful: bool = False
    ) -> None:
        if self._skip_if_retired(row):
            return
        if not fault and self._cells.status(row) == "unknown":
            fault = f"its status, {quoted(cells['status'] or 'empty')}, is not Active or Retired"
        section = section_at(self._sections, row.number)
        for rule in self._maker.rules(row, codes, cells, section, fault):
            rule.side = self._side
            rule.doubtful |= doubtful
            self.rules.append(rule)
            self._codes_left -= len(codes)
        if self._codes_left < 0:
            raise ConsoleError(
                f"Row {row.number}: the sheet names more than the limit of {MOST_CODES:,} codes."
            )

    def _skip_if_retired(self, row: Row) -> bool:
        retired = self._cells.status(row) == "retired"
        if retired:
            self._skip(row, "retired", f"it is marked as not in use: {_quoted_row(row)}")
        return retired

    def _is_legend(self, row: Row, cells: Cells, *, named: bool) -> bool:
        """Return whether the row explains a name in words that no row gives as its response."""
        if self._cells.has_extra_response(row) or self._row_codes.possible_codes(cells)[1]:
            return False
        filled = len(row.filled)
        name = match_key(cells.get("code") or cells.get("card", ""))
        said = [(field, match_key(cells[field])) for field in _RESPONSE_FIELDS if cells.get(field)]
        # FIREB with the plan FireB is a local call type: no name is explained by itself.
        if any(self._uses[field, text] > 1 or text == name for field, text in said):
            return False
        if self._in_legend and filled <= 2:
            return True
        used = any(self._uses[field, name] for field in _RESPONSE_FIELDS)
        return named and used and len(said) <= 1 and filled <= _WIDEST_LEGEND

    def _read_heading(self, row: Row, text: str, cells: Cells) -> None:
        if "=" in text:
            self._read_legend_line(row)
            return
        if self._in_legend and ": " in text:
            self._add_to_legend(row)
        elif not _LEGEND.fullmatch(text):
            self._in_legend = False
        # A note in a column of its own does not end the card above it.
        if any(cells.get(name) for name in CODE_FIELDS) or text[:1].isdigit() or row.cells[0]:
            self._row_codes.read_heading(text)
        self._skip_text(row, "a heading")

    def _read_legend_line(self, row: Row) -> None:
        self._add_to_legend(row)
        self._skip_text(row, "a legend")

    def _add_to_legend(self, row: Row) -> None:
        """Keep what a legend's line says that a plan is made of."""
        cells, filled = self._cells.fields(row), row.filled
        pair = filled if len(filled) > 1 else re.split(r" ?= ?|: ", filled[0], maxsplit=1)
        names = [cells[field] for field in CODE_FIELDS if cells.get(field)]
        if len(names) == 1 and cells.get("description"):
            pair = [names[0], cells["description"]]
        if len(pair) == 2 and all(pair) and not is_formula_error(pair[1]):
            self.legend.setdefault(match_key(pair[0]), set()).add(pair[1])

    def _skip_text(self, row: Row, what: str) -> None:
        self.texts.append((what, row))
        self._skip(row, "text", f"{what}: {_quoted_row(row)}")

    def _skip(self, row: Row, kind: SkipKind, reason: str) -> None:
        self.skipped.append(Skipped(row.number, kind, reason, self._side))


def _quoted_row(row: Row) -> str:
    return quoted(", ".join(row.filled))
