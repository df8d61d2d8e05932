import pytest

from console.core.responses import Unit
from console.training.grading import grade_reply, percent
from console.training.reply import Reply, ReplyChoices, ReplyDraft
from tests.books import POLICIES, look
from tests.training.trainees import BUNDLES, EVERYTHING, bundle, question_set, right_reply

pytestmark = pytest.mark.quick

HOT_FIRE, HOT_ALS = EVERYTHING.units
COLD_FIRE, COLD_ALS = (unit._replace(lights="no") for unit in EVERYTHING.units)
HOT_BLS, COLD_BLS = (unit._replace(care="bls") for unit in (HOT_ALS, COLD_ALS))
GAP = Reply(uncovered=True)


def send(*units):
    return Reply(units)


@pytest.mark.parametrize("policy", BUNDLES)
def test_every_question_can_be_answered_right_with_the_choices_on_screen(policy, tmp_path):
    questions = question_set(bundle(policy, tmp_path)).questions
    choices = ReplyChoices(questions)
    assert {
        grade_reply(question.answer, right_reply(choices, question)).verdict
        for question in questions
    } == {"right"}


@pytest.mark.parametrize(
    ("policy", "code", "reply", "verdict", "why"),
    [
        ("san-joaquin", "10D1", EVERYTHING, "right", ""),
        ("san-joaquin", "10D1", send(HOT_ALS), "under", "First responder was not sent."),
        ("san-joaquin", "10D1", send(HOT_FIRE, COLD_ALS), "under", "goes with lights and siren"),
        ("san-joaquin", "10D1", send(HOT_FIRE, HOT_BLS), "under", "not BLS ambulance"),
        ("san-joaquin", "10D1", send(*EVERYTHING.units, HOT_BLS), "over", "not called for"),
        ("san-joaquin", "10D1", Reply(), "under", "was not sent"),
        ("san-joaquin", "10D1", GAP, "under", "sends help"),
        ("san-joaquin", "10D1", Reply(refer="fire"), "under", "sends help"),
        ("san-joaquin", "16A1", EVERYTHING, "over", "no lights and siren"),
        ("san-joaquin", "16A1", send(HOT_FIRE), "under", "ALS ambulance was not sent. First"),
        ("san-joaquin", "23O1", Reply(refer="poison_control"), "right", ""),
        ("san-joaquin", "23O1", Reply(refer="nurse_line"), "wrong", "not the policy's hand-off"),
        ("san-joaquin", "23O1", Reply(), "under", "must be handed off"),
        ("san-joaquin", "23O1", GAP, "wrong", "does cover"),
        ("san-joaquin", "23O1", send(COLD_ALS), "over", "not called for"),
        ("san-joaquin", "9B1H", GAP, "right", ""),
        ("san-joaquin", "9B1H", Reply(), "wrong", "supervisor decides"),
        ("monterey", "17A1", send(COLD_BLS), "right", ""),
        ("monterey", "17A1", send(COLD_ALS, COLD_FIRE), "right", ""),
        ("monterey", "17O1", send(COLD_BLS), "right", ""),
        ("monterey", "17O1", Reply(refer="alternate_care"), "right", ""),
        ("monterey", "17O1", send(COLD_ALS), "over", "not ALS ambulance"),
        ("icema", "11D1", send(COLD_FIRE, HOT_ALS), "right", ""),
    ],
)
def test_verdicts(policy, code, reply, verdict, why):
    grade = grade_reply(look(policy, code).answer, reply)
    assert grade.verdict == verdict
    assert why in grade.why


def test_a_unit_that_goes_on_request_is_not_sent_unasked():
    answer = look("san-joaquin", "10D1", kaiser="yes").answer
    assert grade_reply(answer, send(HOT_ALS)).verdict == "right"
    assert grade_reply(answer, EVERYTHING) == ("over", "First responder goes only on request.")


def test_under_response_costs_more_than_over_response():
    assert [percent(["right", each], 2) for each in ("right", "over", "under")] == [100, 62, 50]


def test_a_score_is_never_rounded_up_to_a_pass():
    assert percent(["right"] * 159 + ["over"], 200) == 79


def test_units_and_a_hand_off_exclude_each_other():
    questions = question_set("san-joaquin").questions
    draft = ReplyDraft(ReplyChoices(questions), questions[0])
    row = draft.units.index(Unit("ambulance", "als"))
    draft.choose(GAP)
    seen = []
    for _ in range(3):
        draft.cycle(row)
        seen.append(draft.reply)
    assert seen == [send(HOT_ALS), send(COLD_ALS), None]


def test_a_plan_is_asked_for_where_the_units_do_not_tell_it(tmp_path):
    questions = question_set(bundle("run-sheet", tmp_path)).questions
    arrest = next(question for question in questions if question.id == "9-E-1 standard")
    assert ReplyChoices(questions).plans(arrest) == [
        "Hazmat <2> & chief",
        "Medical",
        "Medical + Truck",
        "One engine",
    ]
    grade = grade_reply(arrest.answer, EVERYTHING._replace(plan="Medical"))
    assert grade == ("wrong", "The plan is Medical + Truck, not Medical.")
    assert [ReplyChoices(question_set(policy).questions).all_plans for policy in POLICIES] == [
        []
    ] * len(POLICIES)
