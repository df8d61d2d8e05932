"""Desks to train at, and trainees who follow the policy or do not."""

from console.core.responses import Unit
from console.desk.desk import Desk
from console.desk.home import Home
from console.desk.outage.marks import is_callback_due
from console.training.question_bank import QuestionBank
from console.training.question_sets import whole_policy
from console.training.records import TrainingRecords
from console.training.reply import Reply, ReplyDraft
from tests.books import POLICIES, book, write_bundle
from tests.command import run
from tests.seat import Clock

EVERYTHING = Reply((Unit("first_responder", lights="yes"), Unit("ambulance", "als", "yes")))
PLAN_SHEET = """\
Code,Description,Plan
6-D-1,Not alert,Medic + Engine
6-C-1,Abnormal breathing,Medic
9-E-1,Not breathing,Arrest <all hands> & chief
10-D-4,Clammy,Medic + Engine
12-A-1,Not seizing now,Medic
17-A-1,Minor injury,Basic
17-B-1,Possibly dangerous,Medic
26-A-1,No priority symptoms,Basic
29-D-1,Major incident,Medic + Truck
LIFTASST,Lift assist,Engine only
"""
RUN_SHEET = """\
Code,Description,Plan,Ambulance,First responder
6-D-1,Not alert,Medical,Code 3,Code 3
6-C-1,Abnormal breathing,Medical,Code 3,Code 1
8-D-1,Unconscious,Hazmat <2> & chief,Code 3,Code 3
9-B-1,Obvious death,One engine,N/A,Code 1
9-E-1,Not breathing,Medical + Truck,Code 3,Code 3
17-A-1,Minor injury,Medical,Code 1,Code 1
17-B-1,Possibly dangerous,Medical,Code 3,Code 3
LIFTASST,Lift assist,One engine,N/A,Code 1
"""
BUNDLES = (*POLICIES, "plans", "run-sheet")
_made = {name: name for name in POLICIES}


def desk(home, policy, **facts):
    workstation = Desk(Home(home), now=Clock())
    workstation.configure(policy=str(policy), facts=facts, name="A")
    return workstation


def records_at(workstation):
    return TrainingRecords(workstation.home, workstation.name, workstation.now)


def question_set(policy, **facts):
    return whole_policy(QuestionBank(book(policy), facts))


def bundle(name, folder):
    """A shipped policy, or one from the real importer: of plan names only, or with units too."""
    if name not in _made:
        _made[name] = _imported(name, folder)
    return _made[name]


def _imported(name, folder):
    sheet = folder / f"{name}.csv"
    sheet.write_text(PLAN_SHEET if name == "plans" else RUN_SHEET)
    terms = ("Code 3=lights", "Code 1=no_lights", "N/A=not_sent")
    means = [f"--means={term}" for term in terms if name != "plans"]
    done = run("policy", "import", sheet, "--id", name, "--to", folder / name, *means)
    assert done.returncode == 0, done.stderr
    return folder / name


def two_versions(folder):
    """In the second, 17-A-3 gets an ambulance, and Alphas on card 12 run hot."""
    from tests.books import HEADER, MANIFEST

    rules = HEADER + "*-D,,hot,,row 1\n*-A,,cold,,row 2\n12-A,,hot,,row 3\n"
    second = MANIFEST.replace('version = "1"', 'version = "2"')
    return write_bundle(folder / "old"), write_bundle(folder / "new", rules, second)


def right_choices(draft, answer):
    """What a trainee who reads the look-up would choose: a whole reply, or {row: lights}."""
    if answer.status == "not_covered":
        return Reply(uncovered=True)
    if answer.response.refer:
        return Reply(refer=answer.response.refer)
    rows = {}
    for unit in (unit for unit in answer.units if unit.goes):
        care = "bls" if unit.care == "als_or_bls" else unit.care
        row = next(
            n
            for n, each in enumerate(draft.units)
            if n not in rows and each.resource == (unit.role, care, unit.name)
        )
        lights_options = draft.choices.lights_options(draft.units[row])
        rows[row] = unit.lights if unit.lights in lights_options else lights_options[0]
    return rows or Reply()


def right_reply(choices, question):
    """Put together only from the choices that are on screen."""
    draft = ReplyDraft(choices, question)
    right = right_choices(draft, question.answer)
    if isinstance(right, Reply):
        assert right.refer in (None, *choices.referrals)
        draft.choose(right)
    else:
        for row, lights in right.items():
            draft.send(row, lights)
        draft.name_plan(next((p for p in draft.plans if p == question.answer.response.plan), ""))
    return draft.reply


def call_line(scripted):
    facts = " ".join(
        f"{name}={scripted.question.lookup.facts[name]}" for name in scripted.question.stated_facts
    )
    return f"call {scripted.question.code} {facts} @ {scripted.event.place}"


def follow_the_desk(exercise, run=None):
    """Log each ringing call, and do what the outage desk recommends with the units now free."""
    dispatch = exercise.dispatch
    run = run or dispatch.run
    for scripted in exercise.ringing:
        before = set(dispatch.board.calls)
        run(call_line(scripted))
        (number,) = dispatch.board.calls.keys() - before
        if scripted.event.hazard:
            run(f"hazard {number} {scripted.event.hazard}")
        if scripted.original and scripted.original.number in before:
            run(f"merge {number} into {scripted.original.number}")
        elif scripted.original:
            run(f"cancel {number} a duplicate")
    for scripted in exercise.on_the_line:
        question = scripted.question
        if scripted.worsened and dispatch.board.calls[scripted.number].code != str(question.code):
            run(f"recode {scripted.number} {question.code} worse")
            for name in question.stated_facts:
                run(f"set {scripted.number} {name}={question.lookup.facts[name]}")
    for entry in dispatch.queue.entries:
        call, advice, number = entry.call, entry.advice, entry.call.number
        if entry.hold:
            if is_callback_due(entry, dispatch.context().now):
                run(f"callback {number} no change")
            continue
        if advice.status == "not_covered":
            run(f"close {number} handed off")
            continue
        if advice.refer:
            run(f"refer {number}")
            continue
        for need in dispatch.proposals(call).needs:
            if need.free and (need.unit.goes if call.waiting else need.owed):
                run(f"send {need.free[0].sign} {number}")


def play(exercise, clock, act=follow_the_desk):
    """The whole exercise, with `act` taking a turn every fifteen seconds."""
    exercise.clock.pause(False)
    while not exercise.over:
        act(exercise)
        exercise.advance()
        clock.advance(seconds=15)
        exercise.advance()
    return exercise.attempt
