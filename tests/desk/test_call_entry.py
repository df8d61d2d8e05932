"""Facts stay while a code is finished, and never reach the next call."""

import pytest

from console.core.codes import read_code
from console.desk.call_entry import MOST_RECENT, CallEntry
from console.desk.desk import Desk
from console.desk.home import Home

RURAL = {"area": "rural"}


@pytest.fixture
def desk(home):
    return Desk(Home(home), "monterey")


@pytest.fixture
def entry(desk):
    """A call on screen whose question was answered."""
    entry = CallEntry(desk)
    entry.type("1c")
    question = entry.look_up().answer.question
    entry.choose(question, next(each for each in question.choices if each.value == "rural"))
    assert entry.facts == RURAL
    return entry


def test_facts_stay_while_the_code_is_finished(entry):
    entry.type("1c1")
    entry.pick(read_code("1-C-1A"))
    assert (entry.facts, entry.look_up().answer.status) == (RURAL, "dispatch")


@pytest.mark.parametrize(
    "leave",
    [
        pytest.param(lambda entry: entry.start(), id="cleared"),
        pytest.param(lambda entry: entry.start("1c"), id="the same code from the CAD"),
        pytest.param(lambda entry: entry.type(""), id="deleted"),
        pytest.param(lambda entry: entry.type("1"), id="backspace"),
        pytest.param(lambda entry: entry.type("6"), id="typed over"),
        pytest.param(lambda entry: entry.type("12c1"), id="pasted over"),
        pytest.param(lambda entry: entry.type("chest"), id="a complaint"),
        pytest.param(lambda entry: entry.pick_card(1), id="a card picked"),
        pytest.param(lambda entry: entry.pick(read_code("1B")), id="another level picked"),
    ],
)
def test_facts_never_reach_the_next_call(entry, leave):
    leave(entry)
    assert entry.facts == {}
    entry.type("1c")
    assert entry.look_up().answer.status == "ask"
    assert entry.recent[-1].facts == RURAL


def test_a_fact_given_before_the_code_belongs_to_that_code(desk):
    entry = CallEntry(desk)
    entry.start(facts=RURAL)
    entry.type("abdo")
    entry.pick_card(1)
    entry.type("1c1")
    assert entry.facts == RURAL


def test_turning_a_fact_comes_round_to_unanswered(desk):
    entry, seen = CallEntry(desk), []
    for _ in range(3):
        entry.cycle_fact(desk.policy.book.facts["area"])
        seen.append(entry.facts.get("area"))
    assert seen == ["urban", "rural", None]


def test_recent_look_ups_hold_neither_stubs_nor_repeats_and_are_few(desk):
    entry = CallEntry(desk)
    for text in ["1", "17", "17b", "17b1", "17b", "17", "1", ""] * 2:
        entry.type(text)
    assert [str(each.lookup.code) for each in entry.recent] == ["17-B-1"]
    for card in range(1, 20):
        entry.start(f"{card}d")
    assert (len(entry.recent), str(entry.recent[0].lookup.code)) == (MOST_RECENT, "18-D")
