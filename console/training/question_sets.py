"""Selects the questions to train on: the whole policy, one card or one mode."""

from collections.abc import Mapping
from typing import Final, NamedTuple

from console.core.answer import Answer
from console.core.errors import ConsoleError
from console.core.modes import MODES, Mode, mode_name
from console.core.search import find_cards
from console.training.question_bank import QuestionBank, TrainingQuestion

LOCAL_TYPES: Final = "Local call types"


class QuestionSet(NamedTuple):
    """A titled selection from a question bank."""

    title: str
    bank: QuestionBank
    questions: list[TrainingQuestion]
    before: Mapping[str, Answer] = {}  # by question ID: what the earlier version answered


def whole_policy(bank: QuestionBank) -> QuestionSet:
    return _checked(
        bank, "Whole policy", [question for mode in MODES for question in bank.questions(mode)]
    )


def one_mode(bank: QuestionBank, mode: Mode) -> QuestionSet:
    return _checked(bank, mode_name(mode), bank.questions(mode))


def card_numbers(bank: QuestionBank) -> list[int]:
    """Return the numbers of the medical cards that have questions."""
    found = {question.code.card for question in whole_policy(bank).questions}
    return sorted(card for card in found if bank.book.deck.is_medical(card))


def one_card(bank: QuestionBank, text: str) -> QuestionSet:
    """Select a card by its number or complaint, or the agency's own call types by "local"."""
    if bank.book.local_types and text.strip().lower() in ("local", LOCAL_TYPES.lower()):
        return _local_types(bank)
    deck, offered = bank.book.deck, card_numbers(bank)
    code = deck.read(text)
    found = [code.card] if code else [match.card for match in find_cards(text, deck, offered)]
    if not found or found[0] not in offered:
        raise ConsoleError(f"{bank.book.policy.name} has no card “{text[:40]}”.")
    questions = [
        question for question in whole_policy(bank).questions if question.code.card == found[0]
    ]
    return _checked(bank, f"Card {found[0]}, {deck.name(found[0])}", questions)


def _local_types(bank: QuestionBank) -> QuestionSet:
    questions = [question for question in whole_policy(bank).questions if question.code.local]
    return _checked(bank, LOCAL_TYPES, questions)


def _checked(bank: QuestionBank, title: str, questions: list[TrainingQuestion]) -> QuestionSet:
    if not questions:
        raise ConsoleError("This policy lists no code that a question can be made from.")
    return QuestionSet(title, bank, questions)
