from collections import Counter
from itertools import islice

import pytest

from console.core.errors import ConsoleError
from console.core.modes import MODES
from console.core.resolve import resolve
from console.desk.policies.installs import install
from console.training.policy_changes import other_versions, what_changed
from console.training.question_bank import QuestionBank
from console.training.question_sampling import exceptions, sample_questions
from console.training.question_sets import one_card, one_mode
from console.training.reply import MOST_CHOICES, ReplyChoices, correct_reply
from tests.books import HEADER, MANIFEST, POLICIES, SHELF, book, write_bundle
from tests.training.trainees import bundle, desk, question_set, right_reply, two_versions


def sampled(questions, count, seed=1):
    return list(islice(sample_questions(questions, seed), count))


@pytest.mark.parametrize("policy", POLICIES)
def test_the_facts_that_a_question_tells_are_enough_to_answer_it(policy):
    for question in question_set(policy).questions:
        stated_facts = {name: question.lookup.facts[name] for name in question.stated_facts}
        answer = resolve(question.code, book(policy), question.mode, stated_facts)
        assert answer.status in ("dispatch", "refer", "not_covered"), question.id
        assert answer.gist == question.answer.gist, question.id


@pytest.mark.parametrize("policy", POLICIES)
def test_any_four_questions_from_the_start_hold_all_four_modes(policy):
    questions = question_set(policy).questions
    for seed in range(5):
        assert {question.mode for question in sampled(questions, 4, seed)} == set(MODES)


@pytest.mark.parametrize("policy", POLICIES)
def test_every_distinct_answer_comes_early(policy):
    questions = question_set(policy).bank.questions("standard")
    answers = {correct_reply(question.answer) for question in questions}
    early = sampled(questions, 2 * len(answers))
    assert {correct_reply(question.answer) for question in early} == answers


@pytest.mark.parametrize("policy", POLICIES)
def test_a_short_quiz_asks_no_code_twice(policy):
    assert len({question.code for question in sampled(question_set(policy).questions, 20)}) == 20


@pytest.mark.parametrize(
    ("policy", "facts", "odd", "usual"),
    [
        ("contra-costa", {"accredited": "yes"}, "12-A-1", "1-D-1"),
        ("san-joaquin", {}, "9-B-1A", "10-D-1"),
        ("icema", {}, "26-O-9", "26-O-8"),
    ],
)
def test_exceptions_are_found_and_favored(policy, facts, odd, usual):
    questions = question_set(policy, **facts).bank.questions("standard")
    marked = {
        question.id: flag for question, flag in zip(questions, exceptions(questions), strict=True)
    }
    assert (marked[f"{odd} standard"], marked[f"{usual} standard"]) == (True, False)
    drawn = [marked[question.id] for seed in range(10) for question in sampled(questions, 20, seed)]
    assert sum(drawn) / len(drawn) > 1.3 * sum(marked.values()) / len(marked)


def test_a_call_fact_is_asked_both_ways():
    ids = {question.id for question in question_set("san-joaquin").questions}
    assert {"10-D-1 standard", "10-D-1 standard kaiser=yes"} <= ids
    assert {"17-B-1 3 trauma=yes", "17-B-1 3 trauma=no"} <= ids


def test_a_crisis_level_asks_the_outbreak_card_and_no_other_gap():
    bank = question_set("icema").bank
    gaps = [c for c in bank.questions("2") if c.lookup.in_mode("standard").status == "not_covered"]
    assert {question.code.card for question in gaps} == {36}


def test_a_set_of_one_question_repeats_it(tmp_path):
    policy = write_bundle(tmp_path / "one", HEADER + "[LIFT],,cold,Lift assist,row 1\n")
    questions = question_set(policy).bank.questions("standard")
    assert [question.id for question in sampled(questions, 3)] == ["LIFT standard"] * 3


@pytest.mark.parametrize("typed", ["17", "falls", " 17b1 "])
def test_a_set_by_card(typed):
    chosen = one_card(question_set("icema").bank, typed)
    assert chosen.title == "Card 17, Falls"
    assert {(question.code.card, question.mode) for question in chosen.questions} == {
        (17, m) for m in MODES
    }


@pytest.mark.parametrize("typed", ["", "33", "69", "zzzz"])
def test_a_card_that_the_policy_lacks_is_refused(typed):
    with pytest.raises(ConsoleError, match="has no card"):
        one_card(question_set("san-joaquin").bank, typed)


def test_a_set_by_mode():
    assert {
        question.mode
        for question in sampled(one_mode(question_set("generic").bank, "2").questions, 30)
    } == {"2"}


def test_what_changed_asks_only_what_changed(tmp_path):
    old, new = two_versions(tmp_path)
    changed = what_changed(QuestionBank(book(new), {}), SHELF, str(old))
    assert changed.title == "Changed since Lakeside plan, version 1"
    standard = {
        question.id: question for question in changed.questions if question.mode == "standard"
    }
    assert set(standard) == {"12-A-1 standard", "17-A-3 standard"}
    assert standard["17-A-3 standard"].answer.status == "dispatch"
    assert changed.before["17-A-3 standard"].response.refer == "fire"
    with pytest.raises(ConsoleError, match="answers every question as"):
        what_changed(QuestionBank(book(new), {}), SHELF, str(new))


def test_installed_versions_are_offered_before_and_after_their_day(tmp_path, home):
    old, new = two_versions(tmp_path)
    live = desk(home, "generic")
    install(live.policy_context, str(old), "AB")
    install(live.policy_context, str(new), "AB", live.now().date().replace(day=28))
    live.poll()

    def first_offer():
        name, place = other_versions(live.bundle_store, live.policy.book.policy)[0]
        changed = what_changed(QuestionBank(live.policy.book, {}), live.bundle_store, str(place))
        return name, changed.title, changed.bank.book.policy.version

    assert first_offer() == (
        "Lakeside plan, version 2, not yet in force",
        "Coming in Lakeside plan, version 2",
        "2",
    )
    live.now.advance(days=8)
    live.poll()
    assert first_offer() == (
        "Lakeside plan, version 1",
        "Changed since Lakeside plan, version 1",
        "2",
    )


def test_of_many_plan_names_the_right_one_is_among_nine(tmp_path):
    plans = "".join(
        f'[responses.p{n}]\nunits = [{{ role = "other", name = "Plan {n}" }}]\n' for n in range(30)
    )
    rules = HEADER + "".join(f"17-A-{n + 1},,p{n},,row\n" for n in range(30))
    manifest = MANIFEST[: MANIFEST.index("[facts")] + plans
    questions = question_set(write_bundle(tmp_path / "many", rules, manifest)).questions
    choices, places = ReplyChoices(questions), Counter()
    for question in (
        question for question in questions if question.mode == "standard" and question.answer.units
    ):
        assert len(choices.units(question)) == MOST_CHOICES
        (unit,) = right_reply(choices, question).units
        places[choices.units(question).index(unit)] += 1
    assert len(places) >= 4


def test_local_call_types_are_a_set(tmp_path):
    chosen = one_card(question_set(bundle("run-sheet", tmp_path)).bank, "Local")
    assert {str(question.code) for question in chosen.questions} == {"LIFTASST"}
