"""Exporting calls as JSON and CSV. Other programs rely on these names, so only add to them."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Final

from console.core.wording import LIGHTS_WORDS
from console.desk.outage.call import HistoryLine, Run
from console.desk.outage.call_record import CallRecord
from console.desk.outage.clock_changes import Moment
from console.desk.outage.unit import kind_name
from console.reports.spreadsheet import csv_lines

Record = dict[str, object]

# NEMSIS 3.5.1
_TIMES: Final = {
    "sent": "eTimes.03",
    "enroute": "eTimes.05",
    "scene": "eTimes.06",
    "transport": "eTimes.09",
    "hospital": "eTimes.11",
    "clear": "eTimes.13",
}
_MODES: Final = {"yes": "2224015", "no": "2224019", "upgraded": "2224021", "downgraded": "2224023"}
_NEMSIS: Final = (
    *("eResponse.03", "eDispatch.03", "eResponse.14", "eResponse.24", "eTimes.01"),
    *(*_TIMES.values(), "eTimes.14"),
)
_CALL: Final = (
    *("number", "code", "call_type", "location", "callback", "notes", "status", "disposition"),
    *("received", "typed", "dispatched", "ended", "seconds_to_dispatch", "desk", "keyed"),
    *("cad_number", "mode", "policy", "policy_version", "policy_digest", "recommended", "sent"),
)
_RUN: Final = ("unit", "kind", "lights", "departure", "reason", "left_because")
# These follow the columns of the first release, which keep their places.
_CALL_ADDED: Final = (
    *("caller", "patients", "hazards", "past_hazards", "hold", "held_at", "hold_reason"),
    *("referred_to", "callbacks", "merged_into"),
)
_RUN_ADDED: Final = ("staged", "destination")
_PLACE: Final = ("address", "zone", "latitude", "longitude")
_LONGEST_DETERMINANT = 10


def calls_json(calls: Iterable[CallRecord]) -> Iterator[str]:
    """Yield the pieces of a JSON list of the calls, each with its units and its full history."""
    yield "["
    for index, call in enumerate(calls):
        yield f"{',' if index else ''}\n{json.dumps(_in_full(call))}"
    yield "\n]\n"


def calls_csv(calls: Iterable[CallRecord]) -> Iterator[str]:
    """Yield a row for each call. Its times are the first ambulance's, or else the first unit's."""
    records = (_call(call) | _times(call, call.first_ambulance) for call in calls)
    return _csv((*_CALL, *_NEMSIS, *_CALL_ADDED, *_RUN_ADDED, *_PLACE), records)


def runs_csv(calls: Iterable[CallRecord]) -> Iterator[str]:
    """Yield a row for each unit that was sent on each call."""
    records = (_call_of_run(call) | _run(call, run) for call in calls for run in call.runs)
    return _csv(("number", "code", "location", *_RUN, *_NEMSIS, *_RUN_ADDED), records)


def run_words(run: Run) -> str:
    grade = f", {run.regraded}" if run.regraded else ""
    return f"{run.sign} ({kind_name(run.kind)}, {LIGHTS_WORDS[run.lights]}{grade})"


def _csv(columns: Sequence[str], records: Iterator[Record]) -> Iterator[str]:
    return csv_lines(chain([columns], ([record[name] for name in columns] for record in records)))


def _in_full(call: CallRecord) -> Record:
    return {
        **_call(call),
        **_times(call, call.first_ambulance),
        "hazards": call.hazards,
        "past_hazards": call.past_hazards,
        "callbacks": _history(call.callbacks),
        "notes": call.notes,
        "keyed": call.keyed,
        "place": call.place and call.place.as_json(),
        "facts": dict(call.advice.facts) if call.advice else call.facts,
        "response": call.advice and call.advice.to_data(),
        "first_response": call.first_advice and call.first_advice.to_data(),
        "units": [_run(call, run) for run in call.runs],
        "history": _history(call.history),
    }


def _call_of_run(call: CallRecord) -> Record:
    return {"number": call.number, "code": call.code or None, "location": call.location}


def _call(call: CallRecord) -> Record:
    advice, sent = call.advice, call.dispatched
    return {
        **_call_of_run(call),
        "call_type": call.call_type or None,
        "callback": call.callback,
        "notes": " | ".join(call.notes),
        "status": call.outcome or ("waiting" if call.waiting else "active"),
        "disposition": call.disposition,
        "received": _iso(call.received),
        "typed": _iso(call.typed),
        "dispatched": _iso(sent),
        "ended": _iso(call.ended),
        "seconds_to_dispatch": sent and max(0, int(sent.since(call.received))),
        "desk": call.desk,
        "keyed": "yes" if call.keyed else "no",
        "cad_number": call.cad_number,
        "mode": advice and advice.mode,
        "policy": advice and advice.policy,
        "policy_version": advice and advice.version,
        "policy_digest": advice and advice.digest,
        "recommended": advice and advice.summary,
        "sent": "; ".join(map(run_words, call.runs)),
        "caller": call.caller,
        "patients": call.patients or None,
        "hazards": " | ".join(call.hazards),
        "past_hazards": " | ".join(call.past_hazards),
        "hold": call.set_aside or None,
        "held_at": _iso(call.set_aside_at),
        "hold_reason": call.hold_reason,
        "referred_to": call.referred_to,
        "callbacks": " | ".join(f"{_iso(line.happened)} {line.text}" for line in call.callbacks),
        "merged_into": call.merged_into or None,
        **{name: getattr(call.place, name, None) for name in _PLACE},
    }


def _run(call: CallRecord, run: Run) -> Record:
    own = (run.sign, run.kind, run.lights, run.departure, run.reason, run.ended)
    return dict(zip(_RUN, own, strict=True)) | _times(call, run)


def _times(call: CallRecord, run: Run | None) -> Record:
    times = run.times if run else {}
    called_off = run and run.ended in ("canceled", "diverted")
    canceled = times["clear"] if called_off else None
    return {
        "eResponse.03": call.number,
        "eDispatch.03": call.code if 0 < len(call.code) <= _LONGEST_DETERMINANT else None,
        "eResponse.14": run and run.sign,
        "eResponse.24": run and _MODES.get(run.regraded or run.lights),
        "eTimes.01": _iso(call.received),
        **{column: _iso(times.get(step)) for step, column in _TIMES.items()},
        "eTimes.14": _iso(call.ended if not run and call.outcome == "canceled" else canceled),
        "staged": _iso(times.get("staged")),
        "destination": run.destination if run else "",
    }


def _history(lines: Iterable[HistoryLine]) -> list[Record]:
    return [
        {"happened": _iso(happened), "typed": _iso(typed), "desk": desk, "text": text}
        for happened, typed, desk, text in lines
    ]


def _iso(moment: Moment | None) -> str | None:
    return moment.at.isoformat(timespec="seconds") if moment else None
