"""The marks on an open call's row, such as OVERDUE and HAZARD."""

from datetime import timedelta
from typing import NamedTuple

from console.core import wording
from console.desk.outage.call import STEPS, Run
from console.desk.outage.clock_changes import Moment, span
from console.desk.outage.duplicates import duplicate_words
from console.desk.outage.queue import Limits, Queue, QueueEntry, limit
from console.desk.times import when


class Mark(NamedTuple):
    """A few words on a call's row, and how they are stressed."""

    text: str
    tone: str  # alarm, changed, need, duplicate, plain, or the step of a unit's run


HAZARD, OVERDUE = Mark("HAZARD", "alarm"), Mark("OVERDUE", "alarm")
CALL_BACK, CHANGED = Mark("CALL BACK NOW", "alarm"), Mark("RESPONSE CHANGED", "changed")
# The limit for each step in which a unit is timed, and the words once it has passed.
_RUN_ALARMS = {"sent": ("enroute", "NOT EN ROUTE"), "scene": ("scene", "LONG ON SCENE")}


def is_callback_due(entry: QueueEntry, now: Moment) -> bool:
    return entry.hold is not None and now.since(entry.hold.contact) >= entry.hold.interval


def callback_time(entry: QueueEntry, now: Moment) -> str:
    """Return the time of day at which a held call is to be called back."""
    hold = entry.hold
    left = hold.interval - now.since(hold.contact) if hold else 0
    return when(now.at + timedelta(seconds=left), now.at)


def run_alarm(run: Run, now: Moment, limits: Limits) -> str:
    """Return a warning if a unit has not gone en route, or has long been silent on scene."""
    if (step := run.step) not in _RUN_ALARMS:
        return ""
    name, words = _RUN_ALARMS[step]
    silent = now.since(run.times[step])
    silent = min(silent, now.since(run.checked)) if run.checked else silent
    return words if silent >= limit(name, limits) else ""


def run_words(run: Run) -> str:
    """Return a unit's status, as in `on scene` or `to General`."""
    if run.destination and run.step in ("transport", "hospital"):
        return f"{'to' if run.step == 'transport' else 'at'} {run.destination}"
    return STEPS[run.step]


def alarms(entry: QueueEntry, queue: Queue, now: Moment, limits: Limits) -> list[Mark]:
    """Return the marks of a call that must not be missed, even when its row is out of sight."""
    call = entry.call
    found = [HAZARD] * bool(call.hazards)
    found += [OVERDUE] * queue.overdue(call, now, limits)
    found += [CALL_BACK] * is_callback_due(entry, now)
    found += [CHANGED] * bool(entry.changed)
    for run in call.active_runs:
        if alarm := run_alarm(run, now, limits):
            found.append(Mark(f"{run.sign} {alarm}", "alarm"))
    return found


class AlarmCache:
    """Finds every call's alarms once a second, and in between only those of changed calls."""

    def __init__(self) -> None:
        self._alarms: dict[str, list[Mark]] = {}
        self._checked: dict[str, QueueEntry] = {}
        self._checked_at: object = None

    def find(self, queue: Queue, now: Moment, limits: Limits) -> dict[str, list[Mark]]:
        """Return the alarms of each call that has any, by its number."""
        at = (now.at.replace(microsecond=0), limits)
        known = self._checked if at == self._checked_at else {}
        if known is not queue.by_number:
            before = self._alarms
            found = (
                (n, before.get(n) if known.get(n) is entry else alarms(entry, queue, now, limits))
                for n, entry in queue.by_number.items()
            )
            self._alarms = {number: marks for number, marks in found if marks}
            self._checked, self._checked_at = queue.by_number, at
        return self._alarms


def marks(entry: QueueEntry, queue: Queue, now: Moment, limits: Limits) -> list[Mark]:
    """Return a call's marks, with its alarms first."""
    call, hold = entry.call, entry.hold
    found = alarms(entry, queue, now, limits)
    if earlier := queue.duplicates.get(call.number):
        found.append(Mark(duplicate_words(call, earlier[0]), "duplicate"))
    if entry.group == "waiting":
        found += [Mark(text, "need") for text in _need_words(entry)]
    found += [Mark("Not yet told", "need")] * entry.untold
    if hold:
        found.append(Mark(hold.words, "plain"))
        if not is_callback_due(entry, now):
            found.append(Mark(f"call back {callback_time(entry, now)}", "plain"))
        elif call.callback:
            found.append(Mark(call.callback, "plain"))
    for run in call.active_runs:
        timer = span(now.since(run.times[run.step]))
        found.append(Mark(f"{run.sign} {run_words(run)} {timer}", run.step))
    if entry.group == "under_way" and not call.active_runs:
        found.append(Mark("Units clear: close it", "plain"))
    return found


def _need_words(entry: QueueEntry) -> list[str]:
    advice = entry.advice
    if advice is None:
        return ["No code"]
    units = entry.unsent if entry.call.waiting else entry.owed
    short = (unit._replace(care=None) if unit.care == "als_or_bls" else unit for unit in units)
    names = [wording.sentence_case(wording.unit_name(unit)) for unit in short]
    asks = {"ask": ["Question"], "not_covered": ["Not in the policy"]}
    return names + asks.get(advice.status, [])
