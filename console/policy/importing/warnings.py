"""Listing everything that may make an imported answer wrong. A clean plan has no warnings."""

from collections.abc import Iterable, Iterator

from console.core.wording import counted, listing, numbered
from console.policy.importing import ignored_text_warnings as ignored
from console.policy.importing.imported_rule import ImportedRule
from console.policy.importing.scopes import MINUTES
from console.policy.importing.sheet_reader import SheetReading
from console.sheets.cells import quoted

_MOST_OF_A_KIND = 20
_MOST_NAMED = 6


def list_warnings(reading: SheetReading) -> list[str]:
    """Return the warnings as whole sentences, which read alike in the terminal and the window."""
    layout = reading.layout
    kinds = (
        reading.grid.warnings,
        _unknown_terms(reading),
        (ignored.column_warning(layout.headers[n], found) for n, found in reading.unread.items()),
        _other_worksheets(reading),
        ignored.other_sheet_warnings(reading.other_sheets),
        ignored.text_warnings(reading.texts, reading.sections, reading.all_rules),
        ignored.description_warnings(reading.rules),
        ignored.lost_merge_warnings(layout),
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
