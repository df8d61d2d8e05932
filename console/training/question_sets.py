"""Sets of questions: the whole policy, one card or one mode."""

from collections.abc import Mapping
from typing import Final, NamedTuple

from console.core.answer import Answer
from console.core.errors import ConsoleError
from console.core.modes import MODES, Mode, mode_name
from console.core.search import find_cards
from console.training.question_bank import QuestionBank, TrainingQuestion

LOCAL_TYPES: Final = "Local call types"


class QuestionSet(NamedTuple):
    title: str
    bank: QuestionBank
    cases: list[TrainingQuestion]
    before: Mapping[str, Answer] = {}  # by case: what the earlier version answered


def whole_policy(bank: QuestionBank) -> QuestionSet:
    return _checked(bank, "Whole policy", [case for mode in MODES for case in bank.cases(mode)])


def one_mode(bank: QuestionBank, mode: Mode) -> QuestionSet:
    return _checked(bank, mode_name(mode), bank.cases(mode))


def cards(bank: QuestionBank) -> list[int]:
    found = {case.code.card for case in whole_policy(bank).cases}
    return sorted(card for card in found if bank.book.deck.is_medical(card))


def one_card(bank: QuestionBank, text: str) -> QuestionSet:
    """`text` is a card's number or its complaint, or "local" for the agency's own call types."""
    if bank.book.local_types and text.strip().lower() in ("local", LOCAL_TYPES.lower()):
        return _local_types(bank)
    deck, offered = bank.book.deck, cards(bank)
    code = deck.read(text)
    found = [code.card] if code else [match.card for match in find_cards(text, deck, offered)]
    if not found or found[0] not in offered:
        raise ConsoleError(f"{bank.book.policy.name} has no card “{text[:40]}”.")
    cases = [case for case in whole_policy(bank).cases if case.code.card == found[0]]
    return _checked(bank, f"Card {found[0]}, {deck.name(found[0])}", cases)


def _local_types(bank: QuestionBank) -> QuestionSet:
    cases = [case for case in whole_policy(bank).cases if case.code.local]
    return _checked(bank, LOCAL_TYPES, cases)


def _checked(bank: QuestionBank, title: str, cases: list[TrainingQuestion]) -> QuestionSet:
    if not cases:
        raise ConsoleError("This policy lists no code that a question can be made from.")
    return QuestionSet(title, bank, cases)
