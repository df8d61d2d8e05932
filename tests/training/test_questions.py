from collections import Counter
from itertools import islice

import pytest

from console.core.errors import ConsoleError
from console.core.modes import MODES
from console.core.resolve import resolve
from console.desk.policies.installs import install
from console.training.question_bank import QuestionBank
from console.training.question_sampling import deal, exceptions
from console.training.question_sets import one_card, one_mode
from console.training.reply import MOST_CHOICES, ReplyChoices, by_the_book
from console.training.versions import other_versions, what_changed
from tests.books import HEADER, MANIFEST, POLICIES, SHELF, book, write_bundle
from tests.training.trainees import bundle, desk, questions, right_reply, two_versions


def dealt(cases, count, seed=1):
    return list(islice(deal(cases, seed), count))


@pytest.mark.parametrize("policy", POLICIES)
def test_the_facts_that_a_question_tells_are_enough_to_answer_it(policy):
    for case in questions(policy).cases:
        told = {name: case.lookup.facts[name] for name in case.told}
        answer = resolve(case.code, book(policy), case.mode, told)
        assert answer.status in ("dispatch", "refer", "not_covered"), case.id
        assert answer.gist == case.answer.gist, case.id


@pytest.mark.parametrize("policy", POLICIES)
def test_any_four_questions_from_the_start_hold_all_four_modes(policy):
    cases = questions(policy).cases
    for seed in range(5):
        assert {case.mode for case in dealt(cases, 4, seed)} == set(MODES)


@pytest.mark.parametrize("policy", POLICIES)
def test_every_distinct_answer_comes_early(policy):
    cases = questions(policy).bank.cases("standard")
    answers = {by_the_book(case.answer) for case in cases}
    early = dealt(cases, 2 * len(answers))
    assert {by_the_book(case.answer) for case in early} == answers


@pytest.mark.parametrize("policy", POLICIES)
def test_a_short_quiz_asks_no_code_twice(policy):
    assert len({case.code for case in dealt(questions(policy).cases, 20)}) == 20


@pytest.mark.parametrize(
    ("policy", "facts", "odd", "usual"),
    [
        ("contra-costa", {"accredited": "yes"}, "12-A-1", "1-D-1"),
        ("san-joaquin", {}, "9-B-1A", "10-D-1"),
        ("icema", {}, "26-O-9", "26-O-8"),
    ],
)
def test_exceptions_are_found_and_favored(policy, facts, odd, usual):
    cases = questions(policy, **facts).bank.cases("standard")
    marked = {case.id: flag for case, flag in zip(cases, exceptions(cases), strict=True)}
    assert (marked[f"{odd} standard"], marked[f"{usual} standard"]) == (True, False)
    drawn = [marked[case.id] for seed in range(10) for case in dealt(cases, 20, seed)]
    assert sum(drawn) / len(drawn) > 1.3 * sum(marked.values()) / len(marked)


def test_a_call_fact_is_asked_both_ways():
    ids = {case.id for case in questions("san-joaquin").cases}
    assert {"10-D-1 standard", "10-D-1 standard kaiser=yes"} <= ids
    assert {"17-B-1 3 trauma=yes", "17-B-1 3 trauma=no"} <= ids


def test_a_crisis_level_asks_the_outbreak_card_and_no_other_gap():
    bank = questions("icema").bank
    gaps = [c for c in bank.cases("2") if c.lookup.in_mode("standard").status == "not_covered"]
    assert {case.code.card for case in gaps} == {36}


def test_a_set_of_one_question_deals_it_again(tmp_path):
    policy = write_bundle(tmp_path / "one", HEADER + "[LIFT],,cold,Lift assist,row 1\n")
    cases = questions(policy).bank.cases("standard")
    assert [case.id for case in dealt(cases, 3)] == ["LIFT standard"] * 3


@pytest.mark.parametrize("typed", ["17", "falls", " 17b1 "])
def test_a_set_by_card(typed):
    chosen = one_card(questions("icema").bank, typed)
    assert chosen.title == "Card 17, Falls"
    assert {(case.code.card, case.mode) for case in chosen.cases} == {(17, m) for m in MODES}


@pytest.mark.parametrize("typed", ["", "33", "69", "zzzz"])
def test_a_card_that_the_policy_lacks_is_refused(typed):
    with pytest.raises(ConsoleError, match="has no card"):
        one_card(questions("san-joaquin").bank, typed)


def test_a_set_by_mode():
    assert {case.mode for case in dealt(one_mode(questions("generic").bank, "2").cases, 30)} == {
        "2"
    }


def test_what_changed_asks_only_what_changed(tmp_path):
    old, new = two_versions(tmp_path)
    changed = what_changed(QuestionBank(book(new), {}), SHELF, str(old))
    assert changed.title == "Changed since Lakeside plan, version 1"
    standard = {case.id: case for case in changed.cases if case.mode == "standard"}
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
    cases = questions(write_bundle(tmp_path / "many", rules, manifest)).cases
    pad, places = ReplyChoices(cases), Counter()
    for case in (case for case in cases if case.mode == "standard" and case.answer.units):
        assert len(pad.units(case)) == MOST_CHOICES
        (unit,) = right_reply(pad, case).units
        places[pad.units(case).index(unit)] += 1
    assert len(places) >= 4


def test_local_call_types_are_a_set(tmp_path):
    chosen = one_card(questions(bundle("run-sheet", tmp_path)).bank, "Local")
    assert {str(case.code) for case in chosen.cases} == {"LIFTASST"}
