"""Puts units and responses into words, for the screen, the terminal and the read-out alike."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, takewhile
from operator import eq
from typing import Final

from console.core.answer import Answer, Choice, Question
from console.core.codes import LEVEL_NAMES, Code
from console.core.responses import Care, Lights, Need, Note, Referral, Response, Role, Unit

ROLE_NAMES: Final[dict[Role, str]] = {
    "aed": "AED unit",
    "first_responder": "first responder",
    "ambulance": "ambulance",
    "other": "other unit",
}
CARE_NAMES: Final[dict[Care, str]] = {"als": "ALS", "bls": "BLS", "als_or_bls": "ALS or BLS"}
LIGHTS_WORDS: Final[dict[Lights, str]] = {
    "yes": "lights and siren",
    "no": "no lights and siren",
    "not_stated": "lights not stated",
}
NEED_WORDS: Final[dict[Need, str]] = {
    "required": "",
    "if_available": "if available",
    "optional": "optional",
    "on_request": "only on request",
}
REFERRAL_WORDS: Final[dict[Referral, str]] = {
    "fire": "refer to fire",
    "police": "refer to police",
    "poison_control": "refer to poison control",
    "law_enforcement_request": "only if law enforcement asks",
    "alternate_care": "refer to alternate care",
    "nurse_line": "refer to the nurse line",
    "other": "refer elsewhere",
}
# A note with this prefix lists the resources of a plan, in the agency's words.
RESOURCES: Final = "Resources: "

_ONLY_UNITS = re.compile(r"(?:[AB]LS|1st|ambulance|first responder|and|\W)*+", re.IGNORECASE)
_SHEET_ROW = re.compile(r"(.*), row (\d{1,7})")
_MOST_ROWS_CITED = 3


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(number: int, thing: str) -> str:
    """Return a number with its noun, such as `1 row` or `1,200 rows`."""
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def listing(items: Iterable[str], joint: str = "and") -> str:
    """Join items as in a sentence: `a, b and c`."""
    *most, last = list(items) or [""]
    return f"{', '.join(most)} {joint} {last}" if most else last


def unit_name(unit: Unit) -> str:
    if unit.name:
        return unit.name
    care = CARE_NAMES[unit.care] if unit.care else ""
    return f"{care} {ROLE_NAMES[unit.role]}".strip()


def unit_detail(unit: Unit) -> str:
    return unit.detail or ("closest unit" if unit.closest else "")


def fallback_words(unit: Unit, *, lights: bool = True) -> str:
    """Return what replaces the unit when none is free, or an empty string."""
    fallback = unit.otherwise
    if isinstance(fallback, Unit):
        same = not lights or fallback.lights == unit.lights
        return unit_name(fallback) + ("" if same else f" ({LIGHTS_WORDS[fallback.lights]})")
    return fallback or ""


def unit_phrase(unit: Unit) -> str:
    """Describe a unit, as in `ALS ambulance if available, otherwise BLS ambulance`."""
    name, need = unit_name(unit), NEED_WORDS[unit.need]
    phrase = f"{need} {name}" if unit.need == "optional" else f"{name} {need}".strip()
    return f"{phrase}, otherwise {fallback_words(unit, lights=False)}" if unit.otherwise else phrase


def units_phrase(units: Sequence[Unit], *, lights: bool = True) -> str:
    """Describe several units. If all are simply required, neighbors share their lights' wording."""
    if all(unit.need == "required" and not unit.otherwise for unit in units):
        key = (lambda unit: unit.lights) if lights else (lambda unit: None)
        groups = [list(group) for _, group in groupby(units, key)]
    else:
        groups = [[unit] for unit in units]
    return "; ".join(_group_phrase(group, lights) for group in groups)


def _group_phrase(group: Sequence[Unit], lights: bool) -> str:
    first = group[0]
    phrase = listing(unit_phrase(unit._replace(otherwise=None)) for unit in group)
    if lights:
        phrase += f", {LIGHTS_WORDS[first.lights]}"
    if lights and isinstance(first.otherwise, Unit):
        return f"{phrase}; otherwise {_group_phrase([first.otherwise], lights)}"
    return (
        f"{phrase}, otherwise {fallback_words(first, lights=False)}" if first.otherwise else phrase
    )


def referral_phrase(response: Response) -> str:
    if response.refer is None:
        return ""
    phrase = REFERRAL_WORDS[response.refer]
    if response.refer_otherwise:
        phrase += f" if available, otherwise {response.refer_otherwise}"
    return phrase


def plan_name(response: Response) -> str:
    """Return the agency's name for a response, unless it only repeats the units."""
    plan = response.plan
    if not plan or any(unit.name == plan for unit in response.units):
        return ""
    names_care = any(unit.care for unit in response.units)
    return "" if names_care and _ONLY_UNITS.fullmatch(plan) else plan


def response_phrase(response: Response, *, lights: bool = True) -> str:
    plan, action = plan_name(response), _action_phrase(response, lights)
    return f"{plan}: {action}" if plan else action


def _action_phrase(response: Response, lights: bool) -> str:
    if not response.units:
        return referral_phrase(response)
    if response.refer:
        either = [unit._replace(need="required") for unit in response.units]
        return f"either {referral_phrase(response)}, or {units_phrase(either, lights=lights)}"
    return units_phrase(response.units, lights=lights)


def answer_phrase(answer: Answer, *, lights: bool = True) -> str:
    """Summarize any answer in one line."""
    if answer.response:
        return response_phrase(answer.response, lights=lights)
    if answer.question:
        fact = answer.question.fact
        subject = {"number": "determinant"}.get(answer.question.subject, answer.question.subject)
        return f"depends on: {fact.label}" if fact else f"depends on the {subject}"
    return "not a code" if answer.status == "invalid" else "not in this policy"


def withheld_lines(response: Response) -> list[str]:
    """Return a line for each role that the response deliberately does not send."""
    return [f"{sentence_case(ROLE_NAMES[role])}: {text}" for role, text in response.withheld]


def question_text(question: Question) -> str:
    if question.fact:
        return question.fact.question
    return "Which determinant?" if question.subject == "number" else f"Which {question.subject}?"


def choice_label(question: Question, choice: Choice) -> str:
    if question.fact:
        return question.fact.values[choice.value]
    if question.subject == "level":
        return LEVEL_NAMES[choice.value]
    code = choice.answer.code
    return code.shown if code and choice.value else "Any other number"


def go_now_line(question: Question) -> str:
    """Return a sentence naming the units that can start before the question is answered."""
    groups = groupby(question.go_now, lambda unit: unit.lights != "not_stated")
    units = "; ".join(units_phrase(list(group), lights=stated) for stated, group in groups)
    return f"Start now, in every case: {units}." if units else ""


def determinant_ranges(codes: Iterable[Code]) -> str:
    """Return the codes' determinants with runs shortened, such as `1–8, 10, 11A`."""
    runs: list[list[Code]] = []
    for code in codes:
        last = runs[-1][-1] if runs else None
        follows = (
            last and not (code.suffix or last.suffix) and code.number == (last.number or 0) + 1
        )
        if follows:
            runs[-1].append(code)
        else:
            runs.append([code])
    return ", ".join(
        f"{run[0].number}–{run[-1].number}"
        if len(run) > 2
        else ", ".join(code.determinant for code in run)
        for run in runs
    )


def source_line(answer: Answer) -> str:
    """Return an answer's sources in one line, without repeating a document or a section."""
    line = ""
    before: list[str] = []
    for source in sorted(_rows_joined(answer.sources), key=lambda source: source[0].islower()):
        parts = source.split(", ")
        shared = len(list(takewhile(bool, map(eq, before, parts[:-1]))))
        joint = "" if not line else ", " if 0 < shared == len(parts) - 1 else "; "
        line += joint + ", ".join(parts[shared:])
        before = parts
    return line


def _rows_joined(sources: Sequence[str]) -> Sequence[str]:
    """Merge citations of many rows of one sheet into one, such as `rows 4–131, 140`."""
    if len(sources) <= _MOST_ROWS_CITED:
        return sources
    others, rows = [], dict[str, list[int]]()
    for source in sources:
        if found := _SHEET_ROW.fullmatch(source):
            rows.setdefault(found[1], []).append(int(found[2]))
        else:
            others.append(source)
    return [f"{sheet}, {numbered('row', numbers)}" for sheet, numbers in rows.items()] + others


def numbered(thing: str, numbers: Iterable[int]) -> str:
    """Return a noun with its numbers, such as `row 4` or `rows 4–9, 12`."""
    codes = [Code(0, number=number) for number in sorted(numbers)]
    return f"{thing}{'s' if len(codes) > 1 else ''} {determinant_ranges(codes)}"


def fallback_lines(response: Response) -> list[str]:
    """Return a line for each unit or referral that has a fallback, saying what it is."""
    lines = [
        f"If no {unit_name(unit)} is available: {fallback_words(unit)}"
        for unit in response.units
        if unit.otherwise
    ]
    if response.refer_otherwise:
        lines.append(f"If that is not available: {response.refer_otherwise}")
    return lines


def note_line(note: Note) -> str:
    return {"rationale": "Why: ", "reading": "Our reading: "}.get(note.kind, "") + note.text


def grouped(choices: Iterable[Choice]) -> list[list[Choice]]:
    """Group the determinants that have the same description and the same answer."""
    groups: dict[object, list[Choice]] = {}
    for choice in choices:
        key = (choice.answer.gist, choice.answer.description, bool(choice.value))
        groups.setdefault(key, []).append(choice)
    return list(groups.values())


def group_label(group: Sequence[Choice]) -> str:
    """Return the determinants of one group from grouped(), or `other` for the unlisted ones."""
    codes = [choice.answer.code for choice in group if choice.answer.code and choice.value]
    return determinant_ranges(codes) or "other"
