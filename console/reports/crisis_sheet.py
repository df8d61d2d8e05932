"""The crisis sheet: what Levels 1 to 3 send, on one page for the wall."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from console.core.bundle import Bundle
from console.core.codes import LEVEL_NAMES
from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.modes import CRISIS_LEVELS, STANDARD, Mode, mode_name
from console.core.rulebook import Rulebook
from console.core.rules import Table
from console.core.wording import numbered
from console.policy.cases import Case, CaseFinder
from console.reports.document import Cell, Document
from console.reports.printed_answers import (
    AS_STANDARD,
    GAP,
    answers,
    cell_text,
    fixed_facts,
    footer,
)

_SIZES = range(15, 7, -1)


def crisis_sheet(book: Rulebook, facts: Facts, today: date) -> bytes:
    """Return the crisis sheet as a PDF, in the largest type that fits one page."""
    plan = book.crisis
    if plan is None:
        raise ConsoleError("No crisis plan is in force, so there is no crisis sheet.")
    for size in _SIZES:
        document = Document(
            f"{plan.name}: crisis sheet", footer(book, today), landscape=True, size=size
        )
        add_crisis_sheet(document, book, plan, fixed_facts(book, facts))
        if document.page_count() == 1:
            return document.pdf()
    raise ConsoleError(f"{plan.name} does not fit one page. Print the flip book instead.")


def add_crisis_sheet(document: Document, book: Rulebook, plan: Bundle, facts: Facts) -> None:
    """Add the table of crisis levels to a document."""
    # Over a policy with no rows, resolve() gives the plan's own cells.
    blank = replace(book, policy=replace(book.policy, tables={STANDARD: Table(())}, exemptions=()))
    header = ["", *(f"{mode_name(mode)}: {plan.levels[mode].name}" for mode in CRISIS_LEVELS)]
    document.heading(f"Crisis levels: {plan.name}", document.size + 9)
    document.text(
        f"A call that {book.policy.name} hands off stays handed off. Where no lights are "
        "stated, a unit keeps those that the policy gives its role: see the call's card."
    )
    document.table([10, 30, 30, 30], header, _rows(blank, facts))
    for rule in plan.operating_rules:
        document.text(f"{rule.title}. {rule.text}", size=document.size - 2)


def _rows(book: Rulebook, facts: Facts) -> Iterator[list[Cell]]:
    finder = CaseFinder(book)
    cases = list(finder.cases())
    for level, name in {**LEVEL_NAMES, "": "Local call types"}.items():
        if on_level := [case for case in cases if case.code.level == level]:
            cells = (Cell(_cell(on_level, book, mode, facts, finder)) for mode in CRISIS_LEVELS)
            yield [Cell(name, bold=True, shaded=True), *cells]


def _cell(cases: list[Case], book: Rulebook, mode: Mode, facts: Facts, finder: CaseFinder) -> str:
    """Return the text for one level in one mode: the exceptions, and then the usual response."""
    groups: dict[str, list[Case]] = {}
    for case in cases:
        found = answers(case.code, book, mode, facts, finder)
        stated = any(unit.lights != "not_stated" for _, answer in found for unit in answer.units)
        groups.setdefault(cell_text(found, lights=stated).replace(GAP, AS_STANDARD), []).append(
            case
        )
    *exceptions, (usual, _) = sorted(groups.items(), key=lambda group: len(group[1]))
    lines = [f"{_codes_label(group)}:{_after_colon(text)}" for text, group in exceptions]
    return "\n".join([*lines, f"ALL OTHERS:{_after_colon(usual)}" if lines else usual])


def _codes_label(cases: list[Case]) -> str:
    whole = [case for case in cases if case.code.level and case.code.number is None]
    cards = [numbered("card", [case.code.card for case in whole]).upper()] if whole else []
    return "; ".join([*cards, *(case.label for case in cases if case not in whole)])


def _after_colon(text: str) -> str:
    return f"\n{text}" if text.startswith("•") else f" {text}"
