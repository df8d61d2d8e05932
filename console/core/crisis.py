"""Applies a crisis level to the policy's standard answer."""

from console.core.answer import Answer
from console.core.bundle import Bundle
from console.core.codes import Code
from console.core.facts import Facts, holds
from console.core.modes import STANDARD, Mode, mode_name
from console.core.responses import Note, Response, Unit
from console.core.rulebook import Rulebook
from console.core.rules import Rule

_NO_PLAN = Note("The crisis plan could not be read. This is the STANDARD response.", "warning")
_NO_ROW = Note("The crisis plan has no row for this code, so the standard answer stands.")
_HANDED_OFF = Note("The policy already hands this call off, and a crisis level leaves it so.")


def crisis_cell(code: Code, book: Rulebook, mode: Mode, facts: Facts) -> Rule | Note | str | None:
    """Return the crisis rule for a code, a note on why there is none, or a missing fact's name.

    In standard operation, return None.
    """
    if mode == STANDARD:
        return None
    if book.crisis is None:
        return _NO_PLAN
    if code.local:
        text = f"{mode_name(mode)} has no row for this local call type: the standard answer stands."
        own = book.crisis.tables[mode].match(code, facts)
        return own if own and (isinstance(own, str) or own.response) else Note(text, "warning")
    level = book.crisis.levels[mode]
    if level.cards and code.card not in level.cards:
        widened = holds(level.all_cards_when, facts) if level.all_cards_when else False
        if widened is False:
            return Note(f"{mode_name(mode)} leaves this card alone: the standard answer stands.")
        if widened is not True:
            return widened
    found = book.crisis.tables[mode].match(code, facts)
    return _NO_ROW if found is None or (isinstance(found, Rule) and not found.response) else found


def overlay(
    standard: Answer, code: Code, cell: Rule | Note | None, book: Rulebook, mode: Mode, facts: Facts
) -> Answer:
    """Return the answer in `mode`, given the standard answer and the result of crisis_cell()."""
    answer = standard
    if isinstance(cell, Note):
        answer = standard._replace(notes=(cell, *standard.notes))
    elif cell and standard.status == "refer":
        answer = standard._replace(notes=(_HANDED_OFF, *standard.notes))
    elif cell and cell.response:
        answer = _replaced(standard, cell.response, cell.source)
    if book.crisis is None:
        return answer
    notes = _triage_warning(code, book.crisis, mode)
    if mode != STANDARD and not isinstance(cell, Note):
        notes += book.crisis.notes_on(code, mode, answer.status, facts)
    return answer._replace(notes=(*notes, *answer.notes)) if notes else answer


def _replaced(standard: Answer, cell: Response, source: str) -> Answer:
    """Return the crisis plan's response as an answer, in place of the standard one."""
    units = tuple(_with_local_lights(unit, standard.response) for unit in cell.units)
    sources = [source]
    if units != cell.units:
        sources.append(f"lights and siren from {standard.sources[0]}")
    return Answer(
        standard.code,
        "dispatch" if units else "refer",
        cell._replace(units=units),
        tuple(sources),
        standard.description,
        cell.notes,
        from_crisis_plan=True,
    )


def _with_local_lights(unit: Unit, local: Response | None) -> Unit:
    """Return a crisis unit with the policy's lights for its role, if the plan states none.

    An optional unit's lights are never copied: a backup may travel without lights and siren, and
    that must not pass to the only responder.
    """
    if isinstance(unit.otherwise, Unit):
        unit = unit._replace(otherwise=_with_local_lights(unit.otherwise, local))
    local_unit = local.unit(unit.role) if local and unit.role != "other" else None
    if unit.lights != "not_stated" or local_unit is None or local_unit.need == "optional":
        return unit
    return unit._replace(lights=local_unit.lights, term=local_unit.term)


def _triage_warning(code: Code, plan: Bundle, mode: Mode) -> list[Note]:
    """Return a warning if an outbreak code was triaged for a mode other than the one in force."""
    outbreak = plan.outbreak
    if outbreak is None or code.card != outbreak.card:
        return []
    triaged = outbreak.suffixes.get(code.suffix, mode)
    if triaged == mode:
        return []
    text = (
        f"Suffix {code.suffix} means triage for {mode_name(triaged)}, but {mode_name(mode)} is in "
        f"force. This answer follows {mode_name(mode)}."
    )
    return [Note(text, "warning")]
