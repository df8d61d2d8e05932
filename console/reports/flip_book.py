"""The flip book: a PDF with a page for each card, giving every code's answer in every mode."""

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
from console.reports.printed_answers import GAP, answers, cell_text, fixed_facts, footer

_SIZE = 12
_MOST_ON_A_PAGE = 128


class CodeRow(NamedTuple):
    """One code's line in the flip book."""

    case: Case
    description: str
    texts: tuple[str, ...]  # by mode
    notes: tuple[str, ...]
    plan: str


def flip_book(book: Rulebook, facts: Facts, today: date) -> bytes:
    """Return the flip book as a PDF."""
    document = Document(
        f"{book.policy.name}: flip book", footer(book, today), landscape=True, size=_SIZE
    )
    facts, finder = fixed_facts(book, facts), CaseFinder(book)
    cards = {
        card: list(_paginate([_code_row(case, book, facts, finder) for case in cases]))
        for card, cases in groupby(finder.cases(), lambda case: case.code.card)
    }
    lengths, trial = {card: len(pages) for card, pages in cards.items()}, _trial_document()
    _add_front_pages(trial, book, facts, lengths, 2, today)
    _add_front_pages(document, book, facts, lengths, trial.page_count() + 1, today)
    for card, pages in cards.items():
        name = _card_title(card, book)
        for number, rows in enumerate(pages, 1):
            document.new_page()
            title = f"{name} ({number} of {len(pages)})" if len(pages) > 1 else name
            _add_page(document, title, rows)
    if book.crisis:
        document.new_page()
        add_crisis_sheet(document, book, book.crisis, facts)
    return document.pdf()


def _trial_document() -> Document:
    """Return an empty document for finding how many pages something takes."""
    return Document("", "", landscape=True, size=_SIZE)


def _card_title(card: int, book: Rulebook) -> str:
    return "Local call types" if card == LOCAL_CARD else f"{card} · {book.deck.name(card)}"


def _add_front_pages(
    document: Document,
    book: Rulebook,
    facts: Facts,
    lengths: dict[int, int],
    page: int,
    today: date,
) -> None:
    """Add the title and the index. `lengths` has each card's page count, from `page` on."""
    policy = book.policy
    document.heading(policy.name, 28)
    marks = [policy.title, f"version {policy.version}", *standing.dates(policy, today)]
    document.text(wording.sentence_case("; ".join(filter(None, marks))) + ".")
    document.text(wording.sentence_case(standing.approval(policy)) + ".", bold=True)
    if facts:
        settings = (
            f"{book.facts[name].label}: {book.facts[name].values[value]}"
            for name, value in facts.items()
        )
        document.text(f"Printed for this station. {wording.sentence_case('; '.join(settings))}.")
    document.text(
        "Turn to the card, find the code, and read the column of the mode in force. A suffix with "
        "no row of its own changes nothing. A gap is shaded, and never means “send nothing”."
    )
    if book.crisis is None:
        document.text("No crisis plan is in force, so Levels 1 to 3 change no answer.", bold=True)
    index = []
    for card, length in lengths.items():
        index.append((_card_title(card, book), str(page)))
        page += length
    index += [("Crisis levels", str(page))] if book.crisis else []
    depth = math.ceil(len(index) / 4)
    index += [("", "")] * (4 * depth - len(index))
    rows = ([cell for pair in index[row::depth] for cell in pair] for row in range(depth))
    document.table([20, 5] * 4, ["Card", "Page"] * 4, rows, padding=3)
    for rule in policy.operating_rules:
        document.text(f"{rule.title} ({rule.source}). {rule.text}", size=11)


def _code_row(case: Case, book: Rulebook, facts: Facts, finder: CaseFinder) -> CodeRow:
    by_mode = [answers(case.code, book, mode, facts, finder) for mode in MODES]
    words = next(filter(None, (answer.description for _, answer in by_mode[0])), "")
    notes = dict.fromkeys(_notes(by_mode))
    plans = {answer.response and answer.response.plan for _, answer in by_mode[0]}
    plan = plans.pop() if len(plans) == 1 else None
    return CodeRow(case, words, tuple(map(cell_text, by_mode)), tuple(notes), plan or "")


def _paginate(rows: list[CodeRow]) -> Iterator[list[CodeRow]]:
    """Yield a page of rows at a time, since Qt would cut an answer in two at a page's foot."""
    most = _MOST_ON_A_PAGE
    while rows:
        fitting, too_many = 1, min(len(rows), _MOST_ON_A_PAGE) + 1
        trial = min(most, too_many - 1)
        while fitting + 1 < too_many:
            trial_document = _trial_document()
            _add_page(trial_document, "Card", rows[:trial])
            trial_document.text("Room to spare", size=_SIZE)
            if trial_document.page_count() == 1:
                fitting = trial
            else:
                too_many = trial
            trial = min((fitting + too_many) // 2, 2 * fitting + 8)
        # The next page holds about as many, and a small trial is a quick one.
        most = fitting + 1
        # A level is kept together where that costs little.
        levels = [row.case.code.level for row in rows]
        start = levels.index(levels[fitting]) if fitting < len(rows) else fitting
        cut = start if start * 2 >= fitting else fitting
        yield rows[:cut]
        rows = rows[cut:]


def _add_page(document: Document, title: str, rows: list[CodeRow]) -> None:
    document.heading(title, 22)
    # Modes that agree all down the page share a column.
    by_mode = zip(MODES, zip(*(row.texts for row in rows), strict=True), strict=True)
    columns = [[mode for mode, _ in alike] for _, alike in groupby(by_mode, lambda pair: pair[1])]
    header = ["Level", "Code", *(wording.listing(map(mode_name, modes)) for modes in columns)]
    shown = [MODES.index(modes[0]) for modes in columns]
    code_width = 25 if len(rows) > 24 or any(row.description for row in rows) else 13
    widths = [6, code_width, *[(94 - code_width) // len(columns)] * len(columns)]
    document.table(widths, header, _table_rows(rows, shown, code_width * 4 // 3), padding=3)
    notes: dict[str, list[CodeRow]] = {}
    for row in rows:
        for line in row.notes:
            notes.setdefault(line, []).append(row)
    for line, noted in notes.items():
        plan = noted[0].plan if line.startswith(wording.RESOURCES) else ""
        if plan and noted == [row for row in rows if row.plan == plan]:
            document.text(f"Plan {plan}. {line}", size=11)
        else:
            span = _codes_label([row.case for row in noted], [row.case for row in rows])
            document.text(f"{span}: {line}", size=11)


def _table_rows(rows: list[CodeRow], shown: list[int], line_length: int) -> Iterator[list[Cell]]:
    """Yield the table's rows. Neighboring codes with the same answers share one."""
    for (level, texts), group in groupby(rows, lambda row: (row.case.code.level, row.texts)):
        alike = list(group)
        labels = [": ".join(filter(None, (row.case.label, row.description))) for row in alike]
        described = any(row.description for row in alike)
        codes = "\n".join(labels) if described else _wrapped("; ".join(labels), line_length)
        cells = [Cell(LEVEL_NAMES.get(level, "Local"), bold=True), Cell(codes)]
        for column in shown:
            is_gap = texts[column] == GAP
            cells.append(Cell(texts[column], bold=column == 0 and not is_gap, shaded=is_gap))
        yield cells


def _wrapped(codes: str, line_length: int) -> str:
    """Wrap a list of codes. Qt would break one at a hyphen, and half a code reads as another."""
    return textwrap.fill(codes, line_length, break_on_hyphens=False, break_long_words=False)


def _notes(by_mode: list[list[tuple[str, Answer]]]) -> Iterator[str]:
    """Yield the notes that change what to do: the policy's own, and any mode's warnings."""
    for mode, found in zip(MODES, by_mode, strict=True):
        for _, answer in found:
            for note in answer.notes:
                if note.kind == "warning" or (mode == STANDARD and note.kind == "note"):
                    yield note.text
            yield from (source for source in answer.sources if source.startswith(SOURCE))
            if mode == STANDARD:
                details = (unit for unit in answer.units if unit.detail)
                yield from (f"{wording.unit_name(unit)}: {unit.detail}" for unit in details)


def _codes_label(noted: list[Case], cases: list[Case]) -> str:
    """Return the shortest label for the `noted` codes among all the `cases` on a page."""
    if len(noted) == len(cases):
        return "Every code here"
    parts = []
    for level, group in groupby(noted, lambda case: case.code.level):
        chosen = list(group)
        whole = level and len(chosen) == sum(case.code.level == level for case in cases)
        parts += [LEVEL_NAMES[level]] if whole else [case.label for case in chosen]
    return _wrapped(", ".join(parts), 140)
