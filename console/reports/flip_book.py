"""The flip book: a card a page, with what resolve() answers in every mode."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from console.core import standing, wording
from console.core.answer import Answer
from console.core.codes import LEVEL_NAMES, LOCAL_CARD
from console.core.facts import Facts
from console.core.modes import MODES, STANDARD, mode_name
from console.core.rulebook import Rulebook
from console.policy.amendments import SOURCE
from console.policy.cases import Case, Survey
from console.reports.crisis_sheet import add_crisis_sheet
from console.reports.paper import Cell, Paper
from console.reports.printed_answers import (
    AS_STANDARD,
    GAP,
    answers,
    cell_text,
    footer,
    station_facts,
)

_MOST_IN_A_ROW = 8


def flip_book(book: Rulebook, facts: Facts, today: date) -> bytes:
    paper = Paper(f"{book.policy.name}: flip book", footer(book, today), landscape=True, size=12)
    facts, survey = station_facts(book, facts), Survey(book)
    cards = {card: list(cases) for card, cases in groupby(survey.cases(), lambda c: c.code.card)}
    _front(paper, book, facts, list(cards), today)
    for card, cases in cards.items():
        paper.new_page()
        name = "Local call types" if card == LOCAL_CARD else f"{card}  {book.deck.name(card)}"
        paper.heading(name, 24)
        _card(paper, cases, book, facts, survey)
    if book.crisis:
        paper.new_page()
        add_crisis_sheet(paper, book, book.crisis, facts)
    return paper.pdf()


def _front(paper: Paper, book: Rulebook, facts: Facts, cards: list[int], today: date) -> None:
    policy = book.policy
    paper.heading(policy.name, 28)
    marks = [policy.title, f"version {policy.version}", *standing.dates(policy, today)]
    paper.text(wording.sentence_case("; ".join(filter(None, marks))) + ".")
    paper.text(wording.sentence_case(standing.approval(policy)) + ".", bold=True)
    if facts:
        settings = (f"{book.facts[k].label}: {book.facts[k].values[v]}" for k, v in facts.items())
        paper.text(f"Printed for this station. {wording.sentence_case('; '.join(settings))}.")
    paper.text(
        "Turn to the card, find the code, and read the column of the mode in force. A suffix with "
        "no row of its own changes nothing. A gap is shaded, and never means “send nothing”."
    )
    if book.crisis is None:
        paper.text("No crisis plan is in force, so Levels 1 to 3 change no answer.", bold=True)
    paper.heading("Cards", 15)
    names = [f"{card if card != LOCAL_CARD else ''}  {book.deck.name(card)}" for card in cards]
    depth = -(-len(names) // 5)
    names += [""] * (5 * depth - len(names))
    paper.table([20] * 5, [], (names[row::depth] for row in range(depth)), padding=2)
    for rule in policy.operating_rules:
        paper.text(f"{rule.title} ({rule.source}). {rule.text}", size=11)


def _card(paper: Paper, cases: list[Case], book: Rulebook, facts: Facts, survey: Survey) -> None:
    notes: dict[str, list[Case]] = {}
    rows: list[tuple[Case, str, tuple[str, ...]]] = []
    for case in cases:
        by_mode = [answers(case.code, book, mode, facts, survey) for mode in MODES]
        standard = [answer for _, answer in by_mode[0]]
        texts = [cell_text(found) for found in by_mode]
        same = [AS_STANDARD if text == texts[0] != GAP else text for text in texts[1:]]
        rows.append((case, standard[0].description, (texts[0], *same)))
        for line in dict.fromkeys(_notes(by_mode)):
            notes.setdefault(line, []).append(case)
    header = ["Code", *map(mode_name, MODES)]
    paper.table([25, 24, 17, 17, 17], header, _rows(rows), padding=3)
    for line, noted in notes.items():
        paper.text(f"{_span(noted, cases)}: {line}", size=10)


def _rows(rows: list[tuple[Case, str, tuple[str, ...]]]) -> Iterator[list[Cell]]:
    """Neighbors with the same answers share a row, and each is still named."""
    for (_, texts), group in groupby(rows, lambda row: (row[0].code.level, row[2])):
        alike = list(group)
        size = _MOST_IN_A_ROW * (1 if any(words for _, words, _ in alike) else 4)
        for start in range(0, len(alike), size):
            part = alike[start : start + size]
            if any(words for _, words, _ in part):
                level = LEVEL_NAMES.get(part[0][0].code.level, "")
                lines = "\n".join(f"{case.label}  {words}".strip() for case, words, _ in part)
                first = Cell(level, bold=True, under=lines) if level else Cell(lines)
            else:
                labels = "; ".join(case.label for case, _, _ in part)
                first = Cell(LEVEL_NAMES.get(part[0][0].code.level, labels), bold=True)
                first = first._replace(under=labels) if part[0][0].code.level else first
            cells = (
                Cell(text, bold=mode == STANDARD, shaded=text == GAP)
                for mode, text in zip(MODES, texts, strict=True)
            )
            yield [first, *cells]


def _notes(by_mode: list[list[tuple[str, Answer]]]) -> Iterator[str]:
    """What changes the action: the policy's notes, and any mode's warnings."""
    for mode, found in zip(MODES, by_mode, strict=True):
        for _, answer in found:
            for note in answer.notes:
                if note.kind == "warning" or (mode == STANDARD and note.kind == "note"):
                    yield note.text
            if mode == STANDARD and answer.response:
                yield from (each for each in answer.sources if each.startswith(SOURCE))
                details = (unit for unit in answer.units if unit.detail)
                yield from (f"{wording.unit_name(unit)}: {unit.detail}" for unit in details)


def _span(noted: list[Case], cases: list[Case]) -> str:
    if len(noted) == len(cases):
        return "Every code"
    parts = []
    for level, group in groupby(noted, lambda case: case.code.level):
        chosen = list(group)
        whole = level and len(chosen) == sum(case.code.level == level for case in cases)
        parts += [LEVEL_NAMES[level]] if whole else [case.label for case in chosen]
    return ", ".join(parts)
