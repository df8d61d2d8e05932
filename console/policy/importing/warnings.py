"""Listing everything that may make an imported answer wrong. A clean plan has no warnings."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator

from console.core.codes import Code
from console.core.wording import counted, listing, numbered
from console.policy.importing import code_notation
from console.policy.importing.imported_rule import ImportedRule
from console.policy.importing.layout import SheetLayout
from console.policy.importing.optional_columns import SCOPE_FIELDS, START_DATE_HEADER
from console.policy.importing.scopes import MINUTES, recognize_scope
from console.policy.importing.sections import may_be_limit, section_at
from console.policy.importing.sheet_reader import SheetReading
from console.policy.importing.status_column import says_status
from console.policy.unread_columns import ColumnWarning, may_limit, names_place_or_time
from console.sheets.cells import match_key, quoted

_MOST_OF_A_KIND = 20
_MOST_NAMED = 6
_MOST_NOTES = 200
_FOOTNOTE_MARK = re.compile(r"[*†‡]+(?=[^*]*$)")
_NUMBERED_MARK = re.compile(r"[¹²³⁴⁵⁶⁷⁸⁹]|\([1-9a-z]\)|\[[1-9a-z]\]")
_GENERAL_HEADING = re.compile(
    r"(?i)default|exception|overrid|general|specific|special|standard|\b(?:all|other|[ab]ls)\b"
)
_LIMIT_WORD = re.compile(r"(?i)\b(?:only|except)\b")


def list_warnings(reading: SheetReading) -> list[str]:
    """Return the warnings as whole sentences, which read alike in the terminal and the window."""
    kinds = (
        reading.grid.warnings,
        _unknown_terms(reading),
        (_unread_column(reading.layout.headers[n], found) for n, found in reading.unread.items()),
        _other_worksheets(reading),
        _worksheets_of_notes(reading),
        _headings_and_notes(reading),
        _limits_in_descriptions(reading),
        _limits_written_once(reading.layout),
        _doubtful_limits(reading),
        _doubtful_plans(reading),
        _skipped_rows(reading),
    )
    return [warning for kind in kinds for warning in _first_few(kind)]


def _first_few(warnings: Iterable[str]) -> list[str]:
    found = list(dict.fromkeys(warnings))
    if len(found) <= _MOST_OF_A_KIND:
        return found
    *first, last = found[:_MOST_OF_A_KIND]
    return [*first, f"{last} There are {len(found) - _MOST_OF_A_KIND:,} more like this."]


def _unknown_terms(reading: SheetReading) -> Iterator[str]:
    for term in reading.unknown_terms:
        yield (
            f"No meaning is given for {quoted(term.text)}, so the codes of "
            f"{counted(len(term.rows), 'row')} have no answer."
        )


def _skipped_rows(reading: SheetReading) -> Iterator[str]:
    told = {row for term in reading.unknown_terms for row in term.rows}
    by_reason: dict[str, list[int]] = {}
    for problem in reading.problems:
        if not (problem.row in told and problem.reason.startswith("no meaning")):
            by_reason.setdefault(problem.why, []).append(problem.row)
    for reason, (first, *others) in by_reason.items():
        same = f" The same goes for {counted(len(others), 'more row')}." if others else ""
        yield f"Row {first} is skipped: {reason}.{same}"


def _other_worksheets(reading: SheetReading) -> Iterator[str]:
    for grid in reading.other_plans:
        yield (
            f"The worksheet {quoted(grid.name)} also looks like a plan, and is not read. If its "
            f"rows belong, copy them into {quoted(reading.worksheet)}; if not, choose that "
            "worksheet by name."
        )


def _doubtful_limits(reading: SheetReading) -> Iterator[str]:
    top = max((row.number for row in reading.layout.table.header_rows), default=0)
    if borrowed := [section for section in reading.borrowed_sections if section.row > top]:
        yield (
            f"The heading {quoted(borrowed[0].heading)} in row {borrowed[0].row} is taken to hold "
            "for the table beside it too. If it does not, give that table its own headings."
        )
    if overnight := [rule for rule in reading.rules if _runs_into_next_day(rule)]:
        yield (
            f"The hours in {_rows(overnight)} run past midnight on named days. After midnight the "
            "console goes by the new day, so check that this is meant."
        )


def _doubtful_plans(reading: SheetReading) -> Iterator[str]:
    if doubtful := [quoted(term.text) for term in reading.terms if term.doubtful]:
        yield (
            f"{listing(doubtful[:_MOST_NAMED])} will be shown as something to send. "
            f"If nothing is sent, map {'them' if doubtful[1:] else 'it'} to “not sent”."
        )
    if both := [rule for rule in reading.rules if _sounds_like_one_unit(rule)]:
        assert both[0].sending
        yield (
            f"Check {_rows(both)}: {quoted(both[0].sending.plan)} sounds like one unit, yet two "
            "are given."
        )
    if reading.shortened:
        yield f"Long text was shortened in {numbered('row', set(reading.shortened))}."


def _rows(rules: list[ImportedRule]) -> str:
    return numbered("row", sorted({rule.row for rule in rules})[:_MOST_NAMED])


def _runs_into_next_day(rule: ImportedRule) -> bool:
    hours = rule.scope.get("hours", frozenset())
    return "day" in rule.scope and {MINUTES[0], MINUTES[-1]} <= hours and len(hours) < len(MINUTES)


def _sounds_like_one_unit(rule: ImportedRule) -> bool:
    assert rule.sending
    response, plan, _ = rule.sending
    return plan.lower().endswith(" only") and len(response.get("units", ())) > 1


def _unread_column(header: str, finding: ColumnWarning) -> str:
    """Return the warning for an unread column, with the ways to map it."""
    scope = recognize_scope(finding.cell) or {}
    if finding.holds == "responses" and names_place_or_time(header):
        remedy = "Give each response a row, with a column for its zone or hours"
    elif finding.holds == "responses":
        remedy = "If it is a unit, map it as other_unit; to show it with the answer, as note"
    elif START_DATE_HEADER.fullmatch(header):
        remedy = "Every row holds as soon as the plan does, so take out those that begin later"
    elif scope or says_status(finding.cell) or len(finding.cell.split()) == 1:
        remedy = "Map it as zone, hours, days or status; to show it with the answer, as note"
    else:
        remedy = "To show it with the answer, map it as note"
    return f"{finding.describe(header)} {remedy}."


def _headings_and_notes(reading: SheetReading) -> Iterator[str]:
    """Yield a warning for each heading, note or footnote that may limit the rules."""
    texts, sections, rules = reading.texts, reading.sections, reading.all_rules
    numbers = sorted({row.number for _, row in texts} | {section.row for section in sections})
    ends = dict(zip(numbers, [*numbers[1:], float("inf")], strict=False))
    worded = (f"{rule.description} {rule.sending.plan if rule.sending else ''}" for rule in rules)
    marks = {mark for text in worded for mark in _NUMBERED_MARK.findall(text)}
    overlapping = _overlapping_headings(reading)
    for what, row in texts:
        text = " ".join(row.filled)
        marked = _FOOTNOTE_MARK.match(text) or text.startswith(tuple(marks))
        is_footnote = marked and what != "above the header"
        if what == "a heading" and not is_footnote:
            section = section_at(sections, row.number)
            suspect = may_be_limit(text) or (
                section is not None and bool(section.scope) and not _names_card_or_level(text)
            )
            below = [r for r in rules if row.number < r.row < ends[row.number]] if suspect else []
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


def _overlapping_headings(reading: SheetReading) -> set[int]:
    """Return the rows of headings that go over the same cards again, as two towns' names do."""
    headings = {
        row.number: " ".join(row.filled) for what, row in reading.texts if what == "a heading"
    }
    starts = sorted(headings)
    codes: dict[int, set[Code]] = {}
    for rule in reading.all_rules:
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


def _worksheets_of_notes(reading: SheetReading) -> Iterator[str]:
    """Yield a warning for each worksheet of notes that may limit or change the rules."""
    for grid in reading.other_sheets:
        lines = (" ".join(row.filled) for row in grid.rows[:_MOST_NOTES])
        if text := next((line for line in lines if _limits_rows("above the header", line)), None):
            yield (
                f"The worksheet {quoted(grid.name)} is not read, but may limit or change the "
                f"rules: {quoted(text)}. If it does, write it into the rows that it is about."
            )


def _limits_in_descriptions(reading: SheetReading) -> Iterator[str]:
    """Yield a warning if a description hides a limit, as `Falls (rural only)` does."""
    for rule in reading.rules:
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


def _limits_written_once(layout: SheetLayout) -> Iterator[str]:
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
    has_condition = re.search(r"(?i)\b(?:if|when|unless|except|only)\b", text)
    if what == "above the header" and not has_condition:
        # A title often names a dispatch center, its units and a season.
        return bool(re.search(r"(?i)\b(?:add|send|upgrade)\b", text)) and may_limit(text)
    return may_limit(text)


def _names_card_or_level(text: str) -> bool:
    return len(text) < 100 and bool(code_notation.read_levels(text) or re.search(r"\d", text))
