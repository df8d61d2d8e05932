"""A unit's status as the radio says it, such as `Medic 7 on scene`, turned into a command."""

import re
from contextlib import suppress
from typing import Final

from console.core.errors import ConsoleError
from console.desk.commands.call_signs import is_empty, readings, take_units
from console.desk.commands.planning import UnfinishedError
from console.desk.outage.board import Board

# What may be said for each verb, with the usual words first.
PHRASES: Final = {
    "enroute": ("enroute", "en route", "en-route", "responding"),
    "stage": ("staged", "staging", "stage"),
    "scene": ("on scene", "onscene", "on-scene", "at scene", "scene"),
    "transport": ("transporting", "transport"),
    "hospital": ("at hospital", "at the hospital", "hospital"),
    "clear": ("clear", "cleared", "available", "in service"),
    "out": ("out of service", "oos", "out"),
    "check": ("check",),
    "post": ("posted", "in quarters"),
}
_TWO_MEANINGS: Final = {
    "os": ("on scene", "out of service"),
    "arrived": ("on scene", "at hospital"),
}
_VERB_OF = {phrase: verb for verb, phrases in PHRASES.items() for phrase in phrases}
_LONGEST_FIRST = sorted([*_VERB_OF, *_TWO_MEANINGS], key=len, reverse=True)
_STATUS = re.compile(
    rf"(?<![^ ,])(?:{'|'.join(_LONGEST_FIRST)})(?![^ ,:])", re.IGNORECASE | re.ASCII
)
_MOST_TRIED = 4


def as_command(board: Board, line: str) -> tuple[str, str] | None:
    """Return the verb and the rest for a line in the radio's words, or None if it is not one."""
    found = list(_STATUS.finditer(line))[:_MOST_TRIED]
    for status in found:
        if signs := _signs(board, line[: status.start()].rstrip(" ,")):
            rest = line[status.end() :].lstrip(" ,:")
            # "Out at General" and "out on scene" are how some crews say that they have arrived.
            if status[0].lower() == "out" and rest.lower().startswith(("at ", "on ")):
                raise _in_doubt(line[status.start() :][:30], _TWO_MEANINGS["os"], signs)
            return _verb(status[0], signs), f"{signs}: {rest}"
    if found and found[0].start() == 0:
        rest = line[found[0].end() :].strip()
        return _verb(found[0][0], rest[:20].upper() or "M1"), rest
    return None


def explain(board: Board, line: str) -> None:
    """Raise an error that says what is missing, if a line is meant as a unit's status."""
    if status := _STATUS.search(line):
        before = line[: status.start()].rstrip(" ,")
        # Reading the list also refuses, by name, a unit that is not on the roster.
        if any(map(str.isdigit, before)) and readings(board, take_units(board, before)[1]):
            raise ConsoleError("Put commas between the call signs.")
    if found := readings(board, line):
        usual = ", ".join(phrases[0] for phrases in PHRASES.values())
        raise UnfinishedError(f"Type what {found[-1].unit.sign} says: {usual}.")


def _signs(board: Board, text: str) -> str:
    """Return the call signs that make up all of the text, or nothing."""
    with suppress(ConsoleError):
        units, rest = take_units(board, text, is_empty)
        return "" if rest else ",".join(unit.sign for unit in units)
    return ""


def _verb(said: str, signs: str) -> str:
    if meanings := _TWO_MEANINGS.get(said.lower()):
        raise _in_doubt(said, meanings, signs)
    return _VERB_OF[said.lower()]


def _in_doubt(said: str, meanings: tuple[str, str], signs: str) -> ConsoleError:
    both = " or ".join(f"“{signs} {meaning}”" for meaning in meanings)
    return ConsoleError(f"“{said}” can mean two things. Type {both}.")
