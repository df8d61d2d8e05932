"""Warnings about columns, headings and footnotes that the import ignores, but that may matter."""

import re
import time
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence

from console.core.codes import Code
from console.policy.importing import code_notation
from console.policy.importing.imported_rule import ImportedRule
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import SENDING_FIELDS
from console.policy.importing.optional_columns import SCOPE_FIELDS
from console.policy.importing.policy_details import is_detail
from console.policy.importing.scopes import recognize_scope
from console.policy.importing.sections import Section, may_be_limit, section_at
from console.policy.importing.status_column import says_status
from console.policy.unread_columns import (
    ColumnWarning,
    examine_column,
    may_limit,
    names_place_or_time,
)
from console.sheets.cells import Grid, Row, match_key, quoted

_MOST_NOTES = 200
_FOOTNOTE_MARK = re.compile(r"[*†‡]+(?=[^*]*$)")
_NUMBERED_MARK = re.compile(r"[¹²³⁴⁵⁶⁷⁸⁹]|\([1-9a-z]\)|\[[1-9a-z]\]")
_GENERAL_HEADING = re.compile(
    r"(?i)default|exception|overrid|general|specific|special|standard|\b(?:all|other|[ab]ls)\b"
)
_START_HEADER = re.compile(r"(?i)effective(?: date| from)?|start(?:s| date)|valid from")
_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)|(\d\d?)/(\d\d?)/(\d{4})")
_LIMIT_WORD = re.compile(r"(?i)\b(?:only|except)\b")


def examine_unread_columns(layout: SheetLayout, terms: Iterable[str]) -> dict[int, ColumnWarning]:
    """Return what each unread column holds that may change an answer."""
    read = [layout.columns[name] for name in SENDING_FIELDS if name in layout.columns]
    read += [*layout.other_units, *layout.levels]
    read += [column for variant in layout.variants for column in variant.columns.values()]
    known = {*terms, *(cell for column in read for cell in layout.table.values(column))}
    # A row with one cell is a heading or a note, and is judged as one.
    rows = [row for row in layout.body if len(row.filled) > 1 and not is_detail(row)]
    findings = {}
    for column in layout.spare():
        header = layout.table.names[column]
        finding = examine_column(header, [row.cells[column] for row in rows], known)
        if finding is None and _START_HEADER.fullmatch(header):
            later = next(filter(_is_future, layout.table.values(column)), None)
            finding = ColumnWarning("conditions", later) if later else None
        plan = layout.columns.get("plan")
        copy = plan is not None and all(row.cells[column] == row.cells[plan] for row in rows)
        if finding and not copy:
            findings[column] = finding
    return findings


def _is_future(cell: str) -> bool:
    if not (day := _DATE.match(cell)):
        return False
    parts = day.group(1, 2, 3) if day[1] else day.group(6, 4, 5)
    return tuple(map(int, parts)) > time.localtime()[:3]


def column_warning(header: str, finding: ColumnWarning) -> str:
    """Return the warning for an unread column, with the ways to map it."""
    scope = recognize_scope(finding.cell) or {}
    if finding.holds == "responses" and names_place_or_time(header):
        remedy = "Give each response a row, with a column for its zone or hours"
    elif finding.holds == "responses":
        remedy = "If it is a unit, map it as other_unit; to show it with the answer, as note"
    elif _START_HEADER.fullmatch(header):
        remedy = "Every row holds as soon as the plan does, so take out those that begin later"
    elif scope or says_status(finding.cell) or len(finding.cell.split()) == 1:
        remedy = "Map it as zone, hours, days or status; to show it with the answer, as note"
    else:
        remedy = "To show it with the answer, map it as note"
    return f"{finding.describe(header)} {remedy}."


def text_warnings(
    texts: Sequence[tuple[str, Row]], sections: Sequence[Section], rules: Sequence[ImportedRule]
) -> Iterator[str]:
    """Yield a warning for each heading, note or footnote that may limit the rules."""
    numbers = sorted({row.number for _, row in texts} | {section.row for section in sections})
    ends = dict(zip(numbers, [*numbers[1:], float("inf")], strict=False))
    marks = {
        mark
        for rule in rules
        for mark in _NUMBERED_MARK.findall(
            f"{rule.description} {rule.sending.plan if rule.sending else ''}"
        )
    }
    overlapping = _overlapping_headings(texts, rules)
    for what, row in texts:
        text = " ".join(filter(None, row.cells))
        marked = _FOOTNOTE_MARK.match(text) or text.startswith(tuple(marks))
        is_footnote = marked and what != "above the header"
        if what == "a heading" and not is_footnote:
            section = section_at(sections, row.number)
            suspect = may_be_limit(text) or (
                section is not None and bool(section.scope) and not _names_card_or_level(text)
            )
            below = [e for e in rules if row.number < e.row < ends[row.number]] if suspect else []
            # Among zones, a heading over one card's rows is that card's name.
            cards = {code.card for rule in below for code in rule.codes}
            if row.number in overlapping or len(cards) > (0 if may_be_limit(text) else 1):
                yield (
                    f"The heading {quoted(text)} in row {row.number} may limit the rows under it, "
                    "and is not understood. If it does, give them a column for the zone or hours."
                )
                continue
        if is_footnote or _limits_rows(what, text):
            yield (
                f"Row {row.number} is not read, but may limit or change the rules: {quoted(text)}. "
                "If it does, write it into the rows that it is about."
            )


def _overlapping_headings(
    texts: Sequence[tuple[str, Row]], rules: Sequence[ImportedRule]
) -> set[int]:
    """Return the rows of headings that go over the same cards again, as two towns' names do."""
    headings = {
        row.number: " ".join(filter(None, row.cells)) for what, row in texts if what == "a heading"
    }
    starts = sorted(headings)
    codes: dict[int, set[Code]] = {}
    for rule in rules:
        if (place := bisect(starts, rule.row)) and not rule.when:
            codes.setdefault(starts[place - 1], set()).update(rule.codes)
    # "Defaults" and "Exceptions" are meant to overlap, and one card's heading is its name.
    codes = {
        number: found
        for number, found in codes.items()
        if len({code.card for code in found}) > 1 and not _GENERAL_HEADING.search(headings[number])
    }
    owners = {code: number for number, found in codes.items() for code in found}
    overlapping: set[int] = set()
    for number, found in codes.items():
        for code in found:
            other = owners.get(Code(code.card, code.level), number) if code.level else number
            if other != number:
                overlapping |= {number, other}
    return overlapping


def other_sheet_warnings(grids: Sequence[Grid]) -> Iterator[str]:
    """Yield a warning for each worksheet of notes that may limit or change the rules."""
    for grid in grids:
        lines = (" ".join(filter(None, row.cells)) for row in grid.rows[:_MOST_NOTES])
        if text := next((line for line in lines if _limits_rows("above the header", line)), None):
            yield (
                f"The worksheet {quoted(grid.name)} is not read, but may limit or change the "
                f"rules: {quoted(text)}. If it does, write it into the rows that it is about."
            )


def description_warnings(rules: Sequence[ImportedRule]) -> Iterator[str]:
    """Yield a warning if a description hides a limit, as `Falls (rural only)` does."""
    for rule in rules:
        text = rule.description
        if rule.when or not text:
            continue
        aside = re.search(r"\(([^()]*)\)$|$", text)
        limit = names_place_or_time(text) and (
            _LIMIT_WORD.search(text) or recognize_scope((aside and aside[1]) or text)
        )
        if limit or re.search(r"(?i)\b(?:retired|obsolete|do not use|no longer used)\b", text):
            yield (
                f"The description in row {rule.row}, {quoted(text)}, seems to limit its row, and "
                "is only shown. Put the limit in a column for the zone, hours or status."
            )


def lost_merge_warnings(layout: SheetLayout) -> Iterator[str]:
    """Yield a warning if a zone seems to be written once for all the rows under it."""
    for name in SCOPE_FIELDS.keys() & layout.columns.keys():
        column = layout.columns[name]
        cells = [row.cells[column] for row in layout.body if len(row.filled) > 1]
        starts = [n for n, cell in enumerate(cells) if cell]
        distinct = len({match_key(cells[n]) for n in starts}) == len(starts) > 1
        if distinct and starts[0] == 0 and all(cells[n + 1 : n + 2] == [""] for n in starts):
            yield (
                f"An empty cell under {quoted(layout.headers[column])} sets no limit. If "
                f"{quoted(cells[0])} is meant for the rows below it too, write it on each."
            )


def _limits_rows(what: str, text: str) -> bool:
    if what == "a legend":
        # A legend is expected to speak of units; only a proviso in it matters.
        proviso = re.search(r"(?i)\b(?:if|when|unless|except)\b", text) or names_place_or_time(text)
        return bool(proviso) and may_limit(text)
    if what == "above the header" and not re.search(
        r"(?i)\b(?:if|when|unless|except|only)\b", text
    ):
        # A title often names a dispatch center, its units and a season.
        return bool(re.search(r"(?i)\b(?:add|send|upgrade)\b", text)) and may_limit(text)
    return may_limit(text)


def _names_card_or_level(text: str) -> bool:
    return len(text) < 100 and bool(code_notation.read_levels(text) or re.search(r"\d", text))
