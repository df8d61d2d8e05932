"""Sets of questions: the whole policy, one card, one mode, or what a new version changed."""

from collections.abc import Mapping
from typing import NamedTuple

from console.core.answer import Answer
from console.core.codes import Code
from console.core.errors import ConsoleError
from console.core.modes import MODES, Mode, mode_name
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.core.search import find_cards
from console.policy.compare import differences
from console.training.bank import Bank, Case


class QuestionSet(NamedTuple):
    title: str
    cases: list[Case]
    before: Mapping[str, Answer] = {}  # by case: what the other version answered


def whole_policy(bank: Bank) -> QuestionSet:
    return _checked("Whole policy", [case for mode in MODES for case in bank.cases(mode)])


def one_mode(bank: Bank, mode: Mode) -> QuestionSet:
    return _checked(mode_name(mode), bank.cases(mode))


def cards(bank: Bank) -> list[int]:
    found = {case.code.card for case in whole_policy(bank).cases}
    return sorted(card for card in found if bank.book.deck.is_medical(card))


def one_card(bank: Bank, text: str) -> QuestionSet:
    """`text` is a card's number or its complaint."""
    deck, offered = bank.book.deck, cards(bank)
    code = deck.read(text)
    found = [code.card] if code else [match.card for match in find_cards(text, deck, offered)]
    if not found or found[0] not in offered:
        raise ConsoleError(f"{bank.book.policy.name} has no card “{text[:40]}”.")
    cases = [case for case in whole_policy(bank).cases if case.code.card == found[0]]
    return _checked(f"Card {found[0]}, {deck.name(found[0])}", cases)


def what_changed(bank: Bank, other: Rulebook) -> QuestionSet:
    """The questions that `other` answers differently. The right answers are still the bank's."""
    station = {n: v for n, v in bank.facts.items() if not bank.book.facts[n].for_call}
    changed = {(each.code, each.mode) for each in differences(other, bank.book, station)}
    # A difference on a whole level is put as the bank's own question on that level.
    asked = [case for mode in MODES for case in bank.cases(mode)]
    cases = [
        case for case in asked if (Code(case.code.card, case.code.level), case.mode) in changed
    ]
    for code, mode in sorted(changed):
        if code.number is not None or code in bank.book.local_types:
            cases += bank.posed(code, mode)
    found, before = {}, {}
    for case in cases:
        was = resolve(case.code, other, case.mode, case.lookup.facts)
        if was.gist != case.answer.gist:
            found[case.id], before[case.id] = case, was
    name = f"{other.policy.name}, version {other.policy.version}"
    if not found:
        raise ConsoleError(f"{name} answers every question as the policy in force does.")
    return QuestionSet(f"Changes from {name}", list(found.values()), before)


def _checked(title: str, cases: list[Case]) -> QuestionSet:
    if not cases:
        raise ConsoleError("This policy lists no code that a question can be made from.")
    return QuestionSet(title, cases)
