"""The engine and the bundles against the second transcription. The bar is no difference."""

from itertools import product

import pytest

from console.core.codes import LEVELS, Code
from console.core.modes import STANDARD
from console.core.resolve import resolve
from console.policy.check import unit_marks
from tests.books import book
from tests.transcription import reference

SETTINGS = [
    ("contra-costa", {}),
    ("contra-costa", {"accredited": "yes"}),
    ("contra-costa", {"accredited": "no"}),
    ("san-joaquin", {}),
    ("san-joaquin", {"kaiser": "yes"}),
    ("monterey", {}),
    ("monterey", {"area": "urban"}),
    ("monterey", {"area": "rural"}),
    ("icema", {}),
    ("generic", {}),
]
MODES = [(STANDARD, {}), ("1", {}), ("1", {"level1_scope": "all_cards"}), ("2", {}), ("3", {})]
CALL_FACTS = {
    "E": [{}, {"arrest": "yes"}, {"arrest": "no"}],
    "B": [{}, {"trauma": "yes"}, {"trauma": "no"}],
}
# Facts that must change nothing on the other levels.
BYSTANDERS = [{"arrest": "yes", "trauma": "no"}]
CARDS = [*range(1, 39), 49, 51, 83, 101, 136]


def codes_to_try(policy, card, level):
    """Every code that either transcription lists, and its neighbors."""
    ours = book(policy).policy.tables[STANDARD].listed(Code(card, level), {})
    listed = {(code.number, code.suffix) for code, _ in ours} | {
        (int(row["number"]), row.get("suffix", ""))
        for row in reference.BY_CARD.get(policy, {}).get((card, level), [])
        if row["number"]
    }
    near = {(None, ""), (0, ""), (1, ""), (1, "Z")}
    for number, suffix in listed:
        near |= {(number, suffix), (number, ""), (number - 1, ""), (number + 1, "")}
        if suffix:
            near |= {(number, chr(ord(suffix) + 1)), (number + 1, suffix)}
    return [Code(card, level, number, suffix) for number, suffix in near]


def given(code, policy, mode, facts):
    answer = resolve(code, book(policy), mode, facts)
    refer, plan = (answer.response.refer, answer.response.plan) if answer.response else (None, None)
    return (answer.status, refer, plan, tuple(unit_marks(answer)))


@pytest.mark.parametrize(("policy", "setting"), SETTINGS, ids=str)
def test_every_answer_agrees(policy, setting):
    differences = []
    for card, level in product(CARDS, LEVELS):
        cases = product(codes_to_try(policy, card, level), MODES, CALL_FACTS.get(level, BYSTANDERS))
        for code, (mode, scope), call in cases:
            facts = setting | scope | call
            ours = given(code, policy, mode, facts)
            theirs = reference.expected(policy, facts, mode, *code[:4])
            if ours != theirs:
                differences.append((str(code), mode, facts, ours, theirs))
    assert differences == []


def test_every_icema_description_agrees():
    codes = [Code(*parts) for parts in product(CARDS, LEVELS, range(30))]
    ours = {code: resolve(code, book("icema"), STANDARD, {}).description or None for code in codes}
    assert ours == {code: reference.icema_description(*code[:3]) for code in codes}
    assert sum(map(bool, ours.values())) > 300
