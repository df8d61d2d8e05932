"""Grades each duty on a scripted call: its response, its hazard, its call-backs and any merge."""

from collections.abc import Collection, Sequence

from console.core.wording import counted
from console.desk.outage.call import Call, is_graver
from console.desk.outage.events import CommandUndone, HazardNoted, read_call_event
from console.desk.subjects import CALL
from console.journal.store import Journal
from console.places.address_text import same_place
from console.training.call_grading import grade_call, sent_words
from console.training.grading import RIGHT, Grade, combine_grades
from console.training.scenario_fitting import ScriptedCall


def grade_response(scripted: ScriptedCall, call: Call | None, roster: Collection[str]) -> Grade:
    """Grade what a call got, both before and after its patient got worse."""
    if scripted.worsened is not None and call and call.code == str(scripted.first_code):
        grade = Grade("under", "The patient got worse, and the call was not recoded.")
    else:
        grade = grade_call(scripted.question, call, list(scripted.free.elements()), roster)
    first = scripted.first_grade
    if first.verdict == "right":
        return grade
    return combine_grades([grade, first._replace(why=f"At first: {first.why}")])


def grade_hazard(scripted: ScriptedCall, calls: Sequence[Call], journal: Journal) -> Grade:
    """Grade the recording of the caller's hazard, on its own call or on the one it joined."""
    if not scripted.event.hazard:
        return RIGHT
    timings = {_hazard_came_first(call, journal) for call in calls}
    if True in timings:
        return Grade("right", "The hazard was recorded in time.")
    if False in timings:
        return Grade("under", "A unit was sent before the hazard was recorded.")
    return Grade("under", "The caller's hazard was never recorded.")


def grade_callbacks(scripted: ScriptedCall) -> Grade:
    """Grade the call-backs on a call that was held or referred."""
    if scripted.missed_callback:
        return Grade("under", "A call-back was a minute or more overdue.")
    made = scripted.callbacks
    return Grade("right", f"{counted(made, 'call-back')} made in time.") if made else RIGHT


def grade_merge(
    scripted: ScriptedCall, call: Call, merged: Sequence[ScriptedCall]
) -> tuple[str, Grade] | None:
    """Return what was done about a duplicate, and its grade, or None if its units decide.

    `merged` holds every scripted call that ended up as `call`, in the order that they rang.
    """
    place = scripted.event.place
    kept = next((each for each in merged if each.number == call.number), merged[0])
    if kept is not scripted and not same_place(kept.event.place, place):
        why = f"That is another emergency, so nobody went to {place}."
        return f"merged with the call at {kept.event.place}", Grade("under", why)
    alike = [each for each in merged if each is scripted or same_place(each.event.place, place)]
    gravest = alike[0]
    for each in alike:
        if is_graver(each.question.code.level, gravest.question.code.level):
            gravest = each
    if gravest is not scripted:
        return "merged", Grade("right", "It duplicated another call.")
    if len(alike) == 1 and scripted.original and scripted.original.number:
        return sent_words(call), _grade_unmerged(call)
    return None


def _grade_unmerged(duplicate: Call) -> Grade:
    if duplicate.runs:
        return Grade("over", "It duplicated an earlier call, and got units of its own.")
    if duplicate.outcome:
        return Grade("right", "It duplicated an earlier call.")
    return Grade("wrong", "It duplicated an earlier call, and was left open.")


def _hazard_came_first(call: Call, journal: Journal) -> bool | None:
    """Tell whether a hazard was recorded before any unit was sent, or None if none ever was."""
    read = [(event.id, read_call_event(event)) for event in journal.history(CALL + call.number)]
    undone = {id for _, body in read if isinstance(body, CommandUndone) for id in body.undoes}
    runs, sent = {run.id for run in call.runs}, False
    for id, body in read:
        sent = sent or id in runs
        if isinstance(body, HazardNoted) and body.hazard and id not in undone:
            return not sent
    return None
