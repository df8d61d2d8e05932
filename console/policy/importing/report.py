"""Describing an import, in the same words for the terminal and the window."""

from collections.abc import Iterator

from console.core.codes import Code, level_letter
from console.core.patterns import ANY_CARD
from console.core.responses import ROLES, Response, Unit
from console.core.wording import (
    RESOURCES,
    counted,
    listing,
    response_phrase,
    sentence_case,
)
from console.policy.importing.imported_rule import ImportedRule
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import OTHER_UNIT
from console.policy.importing.sheet_reader import SheetReading
from console.policy.importing.terms import TomlTable
from console.policy.importing.warnings import list_warnings
from console.sheets.cells import quoted

_MOST_CODES_SHOWN = 6
_MOST_TERMS_NAMED = 4
_LONGEST_LINE = 600


def summary(reading: SheetReading) -> str:
    """Return the sentences that count the rules and the skipped rows."""
    rules, local = len(reading.rules), len(reading.local_types)
    among = f", with {counted(local, 'local call type')}" if local else ""
    problems = len(reading.problems)
    retired = sum(skip.kind == "retired" for skip in reading.skipped)
    harmless = len(reading.skipped) - problems - retired
    unused = f" {counted(retired, 'row')} marked as not in use." if retired else ""
    skipped = f" {counted(problems, 'row')} skipped for a problem." if problems else ""
    passed = f" {harmless:,} passed over as headings, legends or repeats." if harmless else ""
    return f"{counted(rules, 'rule')}{among}.{skipped}{unused}{passed}"


def notes(reading: SheetReading) -> Iterator[str]:
    """Yield remarks on how the sheet was read. Unlike warnings, they need no action."""
    if unread := reading.layout.unread():
        yield f"Columns not read: {'; '.join(unread)}."
    if (count := len(reading.layout.table.blocks)) > 1:
        yield f"{count} tables stand side by side, and each is read."
    if reading.code_note:
        yield reading.code_note
    for variant in reading.layout.variants:
        headers = listing(quoted(reading.layout.headers[n]) for n in variant.columns.values())
        yield f"What stands under {headers} is sent only where or when the header says."
    for fact in reading.facts.values():
        choices = "; ".join(fact["values"].values())
        yield f"Where it changes the answer, the console asks “{fact['question']}” ({choices})."


def column_uses(layout: SheetLayout) -> list[tuple[str, str]]:
    """Return what each column that is read is used for, with its header."""
    uses: list[tuple[str, int]] = list(layout.columns.items())
    uses += [("end of hours", column) for column in layout.closing_hours]
    uses += [(OTHER_UNIT, column) for column in layout.other_units]
    uses += [("marked plan", column) for column in layout.marked]
    uses += [("level's plan", column) for column in layout.levels]
    for variant in layout.variants:
        limit = " and ".join(variant.scope)
        uses += [(f"{name} by {limit}", column) for name, column in variant.columns.items()]
    return [(use, layout.headers[column]) for use, column in uses]


def next_steps(reading: SheetReading) -> Iterator[str]:
    """Yield what the officer should do next in the import panel."""
    if reading.layout.doubts:
        yield f"{' '.join(reading.layout.doubts[:3])} Choose under Columns."
    elif unknown := reading.unknown_terms:
        named = [quoted(term.text) for term in unknown[:_MOST_TERMS_NAMED]]
        rows = len({row for term in unknown for row in term.rows})
        words = listing([*named, "others"] if len(unknown) > len(named) else named)
        yield f"Choose a meaning for {words}. Until then, {counted(rows, 'row')} will be skipped."
    elif warnings := list_warnings(reading):
        more = len(warnings) - 1
        yield f"{warnings[0]} See {more:,} more under Warnings." if more else warnings[0]


def rule_line(rule: ImportedRule, reading: SheetReading) -> tuple[str, str, str]:
    """Return a rule's row number, codes and response, as the cells of a list."""
    return str(rule.row), _codes_text(rule), _sending_text(rule, reading.facts)


def sheet_lines(reading: SheetReading) -> Iterator[tuple[str, str]]:
    """Yield each row's number and its text as written."""
    for row in reading.grid.rows:
        text = "  ·  ".join(filter(None, row.cells))
        yield str(row.number), text if len(text) <= _LONGEST_LINE else f"{text[:_LONGEST_LINE]}…"


def _codes_text(rule: ImportedRule) -> str:
    shown = ", ".join(map(_code_text, rule.codes[:_MOST_CODES_SHOWN]))
    more = len(rule.codes) - _MOST_CODES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown


def _sending_text(rule: ImportedRule, facts: TomlTable) -> str:
    """Return what a rule sends, in the words that the look-up will use."""
    assert rule.sending
    given, plan = rule.sending.response, rule.sending.plan
    keys = ("role", "care", "lights", "need", "name")
    units = [Unit(**{k: unit[k] for k in keys if k in unit}) for unit in given.get("units", ())]
    units.sort(key=lambda unit: ROLES.index(unit.role))
    response = Response(tuple(units), given.get("refer"), plan or given.get("plan"))
    words = sentence_case(response_phrase(response)) if given else plan
    if rule.resources:
        words += f". {RESOURCES}{rule.resources}"
    limits = [f"Level {rule.mode}"] if rule.mode else []
    limits += [
        facts[name]["values"][value] if name in facts else f"{name}={value}"
        for name, value in rule.when
    ]
    return f"{', '.join(limits)}: {words}" if limits else words


def _code_text(code: Code) -> str:
    return f"every {level_letter(code.level)}" if code.card == ANY_CARD else code.shown
