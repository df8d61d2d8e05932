import pytest

from console.core.errors import ConsoleError
from console.training.drill import Drill, ExamRules, QuestionDraw, read_exam_rules
from console.training.grading import grade_reply, percent
from console.training.question_sampling import sample_exam
from console.training.question_sets import one_card
from console.training.reply import Reply, ReplyChoices, correct_reply
from tests.books import POLICIES
from tests.training.trainees import (
    BUNDLES,
    EVERYTHING,
    bundle,
    desk,
    question_set,
    records_at,
    right_reply,
)


def start(home, policy="san-joaquin", exam_rules=None, seed=1, trainee="T1", asked=None, live=None):
    live, asked = live or desk(home, policy), asked or question_set(policy)
    return Drill(QuestionDraw(asked, seed, exam_rules), records_at(live), trainee, live.now), live


def take(drill, live, reply, seconds=5):
    while not drill.over:
        live.now.advance(seconds=seconds)
        drill.answer(reply(drill.question))
        drill.next()
    return drill.attempt


def following(drill):
    choices = ReplyChoices(drill.question_set.questions)
    return lambda question: right_reply(choices, question)


def missing(question):
    return Reply() if question.answer.status == "not_covered" else Reply(uncovered=True)


@pytest.mark.parametrize("policy", BUNDLES)
def test_following_the_policy_scores_100_and_one_answer_throughout_fails(home, tmp_path, policy):
    policy = bundle(policy, tmp_path)
    exam, live = start(home, policy, ExamRules())
    attempt = take(exam, live, following(exam))
    assert (attempt.score, attempt.outcome, len(attempt.answers)) == (100, "Passed", 25)
    exam, live = start(home, policy, ExamRules())
    attempt = take(exam, live, lambda question: EVERYTHING)
    assert attempt.outcome == "Not passed"
    assert attempt.score <= 50


@pytest.mark.parametrize("policy", POLICIES)
def test_no_single_answer_passes_even_the_easiest_exam(policy):
    questions = question_set(policy).questions
    replies = {EVERYTHING, *(correct_reply(question.answer) for question in questions)}
    for seed in range(15):
        exam = sample_exam(questions, seed, 10, 70)
        assert all(
            percent((grade_reply(c.answer, r).verdict for c in exam), 10) < 70 for r in replies
        )


def test_a_missed_question_comes_back_in_the_same_drill(home):
    drill, live = start(home)
    missed = drill.question.id
    drill.answer(missing(drill.question))
    drill.next()
    asked = [entry.case for entry in take(drill, live, following(drill), seconds=10).as_asked]
    assert asked.count(missed) == 2
    assert len(set(asked)) == 19


def test_a_missed_question_comes_back_at_longer_and_longer_intervals(home):
    drill, live = start(home)
    missed = drill.question.id
    drill.answer(missing(drill.question))
    days = []
    for day in range(1, 40):
        live.now.advance(days=1)
        drill, _ = start(home, seed=day, asked=drill.question_set, live=live)
        if drill.is_review:
            assert drill.question.id == missed
            drill.answer(following(drill)(drill.question))
            days.append(day)
    gaps = [later - earlier for earlier, later in zip(days, days[1:], strict=False)]  # noqa: RUF007
    assert days[0] == 1
    assert gaps == sorted(gaps)
    assert gaps[-1] > 7


def test_one_trainees_misses_are_not_anothers(home):
    drill, live = start(home)
    drill.answer(missing(drill.question))
    live.now.advance(days=1)
    assert start(home, trainee="t1", live=live)[0].is_review
    assert not start(home, trainee="T2", live=live)[0].is_review
    assert not start(home, trainee="T1", live=live, exam_rules=ExamRules())[0].is_review


def test_a_small_set_is_asked_once_through(home):
    asked = one_card(question_set("generic").bank, "5")
    drill, live = start(home, "generic", asked=asked)
    attempt = take(drill, live, following(drill))
    assert sorted(each.case for each in attempt.as_asked) == sorted(c.id for c in asked.questions)


def test_an_exam_ends_on_time_and_counts_what_was_not_answered(home):
    exam, live = start(home, exam_rules=ExamRules(10, 1, 80))
    attempt = take(exam, live, following(exam), seconds=11)
    assert (len(attempt.answers), attempt.score, attempt.spent) == (5, 50, 60)
    assert attempt.outcome == "Not passed"


def test_an_exam_passes_on_the_mark(home):
    exam, live = start(home, exam_rules=ExamRules(10, 10, 80))
    right = following(exam)
    attempt = take(
        exam, live, lambda question: missing(question) if exam.answered < 2 else right(question)
    )
    assert (attempt.score, attempt.outcome) == (80, "Passed")


def test_time_away_from_a_drill_is_not_time_spent(home):
    drill, live = start(home)
    live.now.advance(hours=14)
    drill.answer(EVERYTHING)
    live.now.advance(hours=-20)
    drill.end()
    assert drill.attempt.spent == 300


def test_exam_rules_are_read_as_typed():
    assert read_exam_rules(" 30", "15 ", "85%") == (30, 15, 85)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (("3", "10", "80"), "number of questions must be a whole number from 10 to 200"),
        (("25", "1.5", "80"), "time in minutes"),
        (("25", "10", "9" * 5000), "pass mark"),
    ],
)
def test_bad_exam_rules_are_refused(typed, cause):
    with pytest.raises(ConsoleError, match=cause):
        read_exam_rules(*typed)
