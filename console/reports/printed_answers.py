"""Wording answers for the flip book, the crisis sheet and other lists of codes."""

from collections.abc import Iterable
from datetime import date
from typing import Final

from console.core import standing, wording
from console.core.answer import Answer
from console.core.codes import Code
from console.core.facts import Facts
from console.core.modes import STANDARD, Mode, mode_name
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.policy.cases import CaseFinder, fewest_facts
from console.policy.compare import fact_words

GAP: Final = "NOT COVERED: the supervisor decides"
AS_STANDARD: Final = "As Standard"


def footer(book: Rulebook, today: date) -> str:
    """Return a page's footer: the date, and each bundle's version and approval."""
    lines = [
        f"{bundle.name}, version {bundle.version}: {standing.approval(bundle)}."
        for bundle in filter(None, (book.policy, book.crisis))
    ]
    return f"Printed {today}. " + "\n".join(lines)


def fixed_facts(book: Rulebook, facts: Facts) -> dict[str, str]:
    """Return the facts that hold on every call. The others are printed for each value."""
    return {
        key: value for key, value in book.settled(facts).items() if not book.facts[key].for_call
    }


def answers(
    code: Code, book: Rulebook, mode: Mode, facts: Facts, finder: CaseFinder
) -> list[tuple[str, Answer]]:
    """Return each answer that a code can have, paired with the words for when it applies."""
    results = [
        (combination, resolve(code, book, mode, {**facts, **combination}))
        for combination in finder.fact_combinations(code, [mode], facts)
    ]
    found = []
    for combination, answer in fewest_facts(results, lambda answer: answer.gist):
        # A fact's default is the usual call, which needs no label.
        unusual = {
            key: value for key, value in combination.items() if book.defaults.get(key) != value
        }
        found.append((len(unusual), fact_words(unusual, book), answer))
    return [(when, answer) for _, when, answer in sorted(found, key=lambda row: row[0])]


def answer_lines(code: Code, book: Rulebook, modes: Iterable[Mode], desk_facts: Facts) -> list[str]:
    """Return a line for each answer that a code can have at this desk, in the given modes."""
    facts, finder, lines = fixed_facts(book, desk_facts), CaseFinder(book), []
    for mode in modes:
        for when, answer in answers(code, book, mode, facts, finder):
            scope = (code.shown, "" if mode == STANDARD else mode_name(mode), when)
            lines.append(f"{', '.join(filter(None, scope))}: {wording.answer_phrase(answer)}")
    return lines


def cell_text(found: list[tuple[str, Answer]], *, lights: bool = True) -> str:
    """Return a code's answers as the text of one table cell."""
    lines = []
    for when, answer in found:
        words = GAP if answer.status == "not_covered" else _phrase(answer, lights)
        lines.append(f"• {when}: {words}" if when else words)
    return "\n".join(lines)


def _phrase(answer: Answer, lights: bool) -> str:
    """Return an answer in few words, naming the lights once if all units share them."""
    phrase = wording.answer_phrase(answer, lights=lights)
    said = [
        words for words in wording.LIGHTS_WORDS.values() for _ in range(phrase.count(f", {words}"))
    ]
    if len(said) > 1 and len(set(said)) == 1:
        phrase = f"{wording.answer_phrase(answer, lights=False)} (all: {said[0]})"
    return wording.sentence_case(phrase)
