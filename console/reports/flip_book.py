"""The flip book: a card a page, with what resolve() answers in every mode."""

import math
import textwrap
from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import NamedTuple

from console.core import standing, wording
from console.core.answer import Answer
from console.core.codes import LEVEL_NAMES, LOCAL_CARD
from console.core.facts import Facts
from console.core.modes import MODES, STANDARD, mode_name
from console.core.rulebook import Rulebook
from console.policy.amendments import SOURCE
from console.policy.cases import Case, CaseFinder
from console.reports.crisis_sheet import add_crisis_sheet
from console.reports.document import Cell, Document
from console.reports.printed_answers import GAP, answers, cell_text, footer, station_facts

_SIZE = 12
_MOST_ON_A_PAGE = 128


class CodeRow(NamedTuple):
    case: Case
    description: str
    texts: tuple[str, ...]  # by mode
    notes: tuple[str, ...]
    plan: str


def flip_book(book: Rulebook, facts: Facts, today: date) -> bytes:
    paper = Document(
        f"{book.policy.name}: flip book", footer(book, today), landscape=True, size=_SIZE
    )
    facts, survey = station_facts(book, facts), CaseFinder(book)
    cards = {
        card: list(_leaves([_entry(case, book, facts, survey) for case in cases]))
        for card, cases in groupby(survey.cases(), lambda case: case.code.card)
    }
    lengths, scrap = {card: len(leaves) for card, leaves in cards.items()}, _scrap()
    _front(scrap, book, facts, lengths, 2, today)
    _front(paper, book, facts, lengths, scrap.page_count() + 1, today)
    for card, leaves in cards.items():
        name = _card_title(card, book)
        for number, entries in enumerate(leaves, 1):
            paper.new_page()
            _leaf(paper, f"{name} ({number} of {len(leaves)})" if leaves[1:] else name, entries)
    if book.crisis:
        paper.new_page()
        add_crisis_sheet(paper, book, book.crisis, facts)
    return paper.pdf()


def _scrap() -> Document:
    """For finding how many pages something takes."""
    return Document("", "", landscape=True, size=_SIZE)


def _card_title(card: int, book: Rulebook) -> str:
    return "Local call types" if card == LOCAL_CARD else f"{card} · {book.deck.name(card)}"


def _front(
    paper: Document, book: Rulebook, facts: Facts, lengths: dict[int, int], page: int, today: date
) -> None:
    """`lengths` has each card's number of pages, and the first of them is `page`."""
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
    index = []
    for card, length in lengths.items():
        index.append((_card_title(card, book), str(page)))
        page += length
    index += [("Crisis levels", str(page))] if book.crisis else []
    depth = math.ceil(len(index) / 4)
    index += [("", "")] * (4 * depth - len(index))
    rows = ([cell for pair in index[row::depth] for cell in pair] for row in range(depth))
    paper.table([20, 5] * 4, ["Card", "Page"] * 4, rows, padding=3)
    for rule in policy.operating_rules:
        paper.text(f"{rule.title} ({rule.source}). {rule.text}", size=11)


def _entry(case: Case, book: Rulebook, facts: Facts, survey: CaseFinder) -> CodeRow:
    by_mode = [answers(case.code, book, mode, facts, survey) for mode in MODES]
    words = next(filter(None, (answer.description for _, answer in by_mode[0])), "")
    notes = dict.fromkeys(_notes(by_mode))
    plans = {answer.response and answer.response.plan for _, answer in by_mode[0]}
    plan = plans.pop() if len(plans) == 1 else None
    return CodeRow(case, words, tuple(map(cell_text, by_mode)), tuple(notes), plan or "")


def _leaves(entries: list[CodeRow]) -> Iterator[list[CodeRow]]:
    """A page's worth at a time. Left to itself, Qt would cut an answer in two at a page's foot."""
    most = _MOST_ON_A_PAGE
    while entries:
        fitting, too_many = 1, min(len(entries), _MOST_ON_A_PAGE) + 1
        trial = min(most, too_many - 1)
        while fitting + 1 < too_many:
            scrap = _scrap()
            _leaf(scrap, "Card", entries[:trial])
            scrap.text("Room to spare", size=_SIZE)
            fitting, too_many = (trial, too_many) if scrap.page_count() == 1 else (fitting, trial)
            trial = min((fitting + too_many) // 2, 2 * fitting + 8)
        # The next page holds about as many, and a small trial is a quick one.
        most = fitting + 1
        # A level is kept together where that costs little.
        levels = [entry.case.code.level for entry in entries]
        start = levels.index(levels[fitting]) if fitting < len(entries) else fitting
        cut = start if start * 2 >= fitting else fitting
        yield entries[:cut]
        entries = entries[cut:]


def _leaf(paper: Document, title: str, entries: list[CodeRow]) -> None:
    paper.heading(title, 22)
    # Modes that agree all down the page share a column.
    by_mode = zip(MODES, zip(*(entry.texts for entry in entries), strict=True), strict=True)
    columns = [[mode for mode, _ in alike] for _, alike in groupby(by_mode, lambda pair: pair[1])]
    header = ["Level", "Code", *(wording.listing(map(mode_name, modes)) for modes in columns)]
    shown = [MODES.index(modes[0]) for modes in columns]
    codes = 25 if len(entries) > 24 or any(entry.description for entry in entries) else 13
    widths = [6, codes, *[(94 - codes) // len(columns)] * len(columns)]
    paper.table(widths, header, _rows(entries, shown, codes * 4 // 3), padding=3)
    notes: dict[str, list[CodeRow]] = {}
    for entry in entries:
        for line in entry.notes:
            notes.setdefault(line, []).append(entry)
    for line, noted in notes.items():
        plan = noted[0].plan if line.startswith(wording.RESOURCES) else ""
        if plan and noted == [entry for entry in entries if entry.plan == plan]:
            paper.text(f"Plan {plan}. {line}", size=11)
        else:
            span = _span([entry.case for entry in noted], [entry.case for entry in entries])
            paper.text(f"{span}: {line}", size=11)


def _rows(entries: list[CodeRow], shown: list[int], letters: int) -> Iterator[list[Cell]]:
    """Neighbors with the same answers share a row, and each is still named."""
    for (level, texts), group in groupby(entries, lambda each: (each.case.code.level, each.texts)):
        alike = list(group)
        joint = "\n" if any(entry.description for entry in alike) else "; "
        codes = joint.join(": ".join(filter(None, (e.case.label, e.description))) for e in alike)
        codes = codes if joint == "\n" else _wrapped(codes, letters)
        cells = (
            Cell(texts[n], bold=n == 0 and texts[n] != GAP, shaded=texts[n] == GAP) for n in shown
        )
        yield [Cell(LEVEL_NAMES.get(level, "Local"), bold=True), Cell(codes), *cells]


def _wrapped(codes: str, letters: int) -> str:
    """Qt would break a code at a hyphen, and half of one can be read as another."""
    return textwrap.fill(codes, letters, break_on_hyphens=False, break_long_words=False)


def _notes(by_mode: list[list[tuple[str, Answer]]]) -> Iterator[str]:
    """What changes the action: the policy's notes, and any mode's warnings."""
    for mode, found in zip(MODES, by_mode, strict=True):
        for _, answer in found:
            for note in answer.notes:
                if note.kind == "warning" or (mode == STANDARD and note.kind == "note"):
                    yield note.text
            yield from (each for each in answer.sources if each.startswith(SOURCE))
            if mode == STANDARD:
                details = (unit for unit in answer.units if unit.detail)
                yield from (f"{wording.unit_name(unit)}: {unit.detail}" for unit in details)


def _span(noted: list[Case], cases: list[Case]) -> str:
    if len(noted) == len(cases):
        return "Every code here"
    parts = []
    for level, group in groupby(noted, lambda case: case.code.level):
        chosen = list(group)
        whole = level and len(chosen) == sum(case.code.level == level for case in cases)
        parts += [LEVEL_NAMES[level]] if whole else [case.label for case in chosen]
    return _wrapped(", ".join(parts), 140)
