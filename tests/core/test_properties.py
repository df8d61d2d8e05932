"""What holds for any table of rules."""

import random
from dataclasses import replace

import pytest

from console.core.codes import LEVELS, Code
from console.core.lookup import Lookup
from console.core.modes import MODES, STANDARD
from console.core.resolve import resolve
from console.core.rules import Table
from tests.books import HEADER, MANIFEST, POLICIES, book, look, write_bundle


def some_calls(seed):
    chance = random.Random(seed)
    for _ in range(400):
        number = chance.choice([None, None, 0, 1, 1, 2, 3, 9])
        yield Code(chance.randint(1, 36), chance.choice(LEVELS), number), chance.choice(MODES)


@pytest.mark.parametrize("policy", POLICIES)
def test_the_order_of_rows_has_no_meaning(policy):
    rulebook = book(policy)
    rules = list(rulebook.policy.tables[STANDARD].rules)
    random.Random(1).shuffle(rules)
    shuffled = replace(rulebook, policy=replace(rulebook.policy, tables={STANDARD: Table(rules)}))
    for code, mode in some_calls(2):
        assert resolve(code, shuffled, mode, {}) == resolve(code, rulebook, mode, {})


def test_not_even_the_notes_of_twin_rows_depend_on_their_order(tmp_path):
    manifest = MANIFEST + '[responses.twin]\nrefer = "fire"\nrefer_detail = "Engine 4"\n'
    rows = ["*-A,,fire,,r\n", "*-A,,twin,,r\n"]
    forward = write_bundle(tmp_path / "a", HEADER + "".join(rows), manifest)
    backward = write_bundle(tmp_path / "b", HEADER + "".join(reversed(rows)), manifest)
    assert look(forward, "1A1").answer == look(backward, "1A1").answer


@pytest.mark.parametrize("policy", POLICIES)
def test_a_question_matters_and_each_choice_gives_what_it_showed(policy):
    asked = 0
    for code, mode in some_calls(3):
        if question := resolve(code, book(policy), mode, {}).question:
            asked += 1
            assert len({choice.answer.gist for choice in question.choices}) > 1
            for choice in question.choices:
                facts = {question.fact.name: choice.value} if question.fact else {}
                chosen = Lookup(str(choice.answer.code), book(policy), mode, facts)
                assert chosen.answer == choice.answer
    assert asked


@pytest.mark.parametrize("policy", POLICIES)
def test_an_answer_given_without_a_fact_holds_for_every_value_of_it(policy):
    rulebook = book(policy)
    open_facts = [fact for fact in rulebook.facts.values() if not fact.default]
    for code, mode in some_calls(4):
        answer = resolve(code, rulebook, mode, {})
        for fact in open_facts if answer.status != "ask" else ():
            for value in fact.values:
                assert resolve(code, rulebook, mode, {fact.name: value}).gist == answer.gist
