"""The table of all desk commands, from which parsing, completion and help are made."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.desk.commands import (
    calls,
    details,
    hazards,
    holds,
    radio,
    runs,
    status,
    statuses,
    supervision,
    units,
)
from console.desk.commands.handover import handover
from console.desk.commands.kinds import kind
from console.desk.commands.merge import merge
from console.desk.commands.planning import CommandContext, CommandPlan, UnfinishedError, first_word
from console.desk.commands.positions import post
from console.desk.commands.undo import undo
from console.desk.outage.text_limits import limited
from console.desk.times import take_time, when


class Verb(NamedTuple):
    """A command's arguments and help text, and the function that plans it."""

    takes: str
    does: str
    plan: Callable[[CommandContext, str], CommandPlan]
    topic: str = ""  # selects the policy's operating rules to show with it


def _help(context: CommandContext, text: str) -> CommandPlan:
    return CommandPlan("\n".join(f"{usage:<42}{does}" for usage, does in help_rows()))


def _step(name: str) -> Callable[[CommandContext, str], CommandPlan]:
    return partial(statuses.step, name)


_upgrade, _downgrade = partial(runs.regrade, "yes"), partial(runs.regrade, "no")
VERBS: Final = {
    "call": Verb("CODE @ LOCATION", "Open a call. Either part is enough.", calls.call),
    "send": Verb("UNIT CALL [reason]", "Send a free unit, or several: M1,E1.", runs.send),
    "divert": Verb("UNIT CALL [reason]", "Send a unit that is busy or out.", runs.divert, "divert"),
    "enroute": Verb("UNIT", "It is on its way. Also: M1 enroute.", _step("enroute")),
    "stage": Verb("UNIT", "It is waiting nearby.", _step("staged")),
    "scene": Verb("UNIT", "It is on scene.", _step("scene")),
    "transport": Verb("UNIT [destination]", "It has left with the patient.", _step("transport")),
    "hospital": Verb("UNIT [destination]", "It is at the hospital.", _step("hospital")),
    "clear": Verb("UNIT", "It is available again.", statuses.clear),
    "out": Verb("UNIT [reason]", "It is out of service.", statuses.out),
    "post": Verb("UNIT [place]", "It waits there, or at its own station.", post),
    "check": Verb("UNIT [text]", "You checked on it.", statuses.check),
    "note": Verb("CALL text", "Add a note.", details.note),
    "hazard": Verb("CALL text", "A danger at the scene.", hazards.hazard),
    "safe": Verb("CALL reason", "The danger is over.", hazards.safe),
    "caller": Verb("CALL name", "Who called.", partial(details.set_detail, "caller")),
    "patients": Verb("CALL number", "How many there are.", partial(details.set_detail, "patients")),
    "merge": Verb("CALL into CALL", "Make one call of two.", merge),
    "hold": Verb("CALL reason", "No unit for now. Call back later.", holds.hold),
    "refer": Verb("CALL [to whom]", "The caller was told where to turn.", holds.refer),
    "told": Verb("CALL [text]", "A held call's caller knows.", holds.told),
    "callback": Verb("CALL text", "You called back.", holds.callback),
    "resume": Verb("CALL [reason]", "Take it off hold.", holds.resume),
    "ack": Verb("CALL", "You have read its changed response.", calls.acknowledge),
    "enough": Verb("CALL reason", "It needs no more units.", calls.enough),
    "set": Verb("CALL FACT=VALUE", "Answer the policy's question.", calls.set_facts),
    "recode": Verb("CALL CODE reason", "Give it another code.", calls.recode, "upgrade"),
    "upgrade": Verb("CALL reason", "Lights and siren. Also for one unit.", _upgrade, "upgrade"),
    "downgrade": Verb(
        "CALL reason", "No lights and siren. Also for one unit.", _downgrade, "upgrade"
    ),
    "why": Verb("CALL reason", "Why another unit than recommended went.", runs.why),
    "close": Verb("CALL [disposition]", "End it and free its units.", calls.close),
    "cancel": Verb("CALL reason", "Call it off and free its units.", calls.cancel, "upgrade"),
    "reopen": Verb("CALL [reason]", "Open it again.", calls.reopen),
    "correct": Verb("CALL FIELD value", "Fix its location or another detail.", details.correct),
    "times": Verb("CALL UNIT STEP time…", "Fix a run's times, or enter a past run.", runs.times),
    "destination": Verb("CALL UNIT name", "Fix where it took the patient.", statuses.destination),
    "keyed": Verb("CALL [CAD number]", "It is in the CAD.", calls.keyed),
    "unkeyed": Verb("CALL", "It is not in the CAD after all.", calls.unkeyed),
    "settle": Verb("CALL", "Accept a call that desks differed on.", calls.settle),
    "unit add": Verb("SIGN KIND [@ station]", "Put a unit on the roster.", units.add),
    "unit change": Verb("UNIT KIND [@ station]", "Change its kind or station.", units.change),
    "unit remove": Verb("UNIT", "Take it off the roster.", units.remove),
    "kind": Verb("NAME means KIND…", "What a kind serves as, or a plan sends.", kind),
    "roster": Verb("FILE", "Add units from a spreadsheet.", units.roster),
    "mode": Verb("LEVEL by NAME", "Declare standard, 1, 2 or 3.", supervision.mode),
    "keep": Verb("POLICY by NAME", "Choose between desks' policies.", supervision.keep),
    "overdue": Verb("LEVEL wait", "When a call or a unit is marked.", supervision.overdue),
    "backups": Verb("FOLDER", "A second folder for backups, or none.", supervision.backups),
    "undo": Verb("", "Take back this desk's last command.", undo),
    "show": Verb("CALL", "A call, its needs and its history.", status.show),
    "status": Verb("", "The mode, the calls and the units.", status.status),
    "handover": Verb("", "One page for the next shift.", handover),
    "help": Verb("", "These commands.", _help),
}
_LATE = re.compile(r"at(?! (?:the )?(?:hospital|scene)\b)(?: (.*))?", re.IGNORECASE)


def help_rows() -> list[tuple[str, str]]:
    rows = [(f"{name} {verb.takes}".strip(), verb.does) for name, verb in VERBS.items()]
    return [*rows, ("at TIME COMMAND", "Enter it late, with its true time.")]


def split(line: str) -> tuple[str | None, str, str]:
    """Split a line into its `at` time (or None), its first word as a verb, and the rest."""
    time, command = split_time(line)
    return time, *_split_verb(command)


def split_time(line: str) -> tuple[str | None, str]:
    """Split a line into its `at` time (or None) and its command."""
    line = one_line(limited("command", line))
    late = _LATE.fullmatch(line)
    return take_time(late[1] or "") if late else (None, line)


def plan(context: CommandContext, line: str) -> CommandPlan:
    """Return the plan for a typed line, or raise an error that says what is wrong with it."""
    time, command = split_time(line)
    if time is not None:
        if not command:
            raise UnfinishedError("Type the true time, then the command: at 14:02 scene M1")
        context.happened = context.read_time(time)
    planned = _plan_command(context, command)
    planned.warn(*context.time_questions(planned.call))
    if time is None:
        return planned
    return replace(planned, words=f"At {when(context.happened, context.now.at)}: {planned.words}")


def _split_verb(command: str) -> tuple[str, str]:
    name, rest = first_word(command)
    if name.lower() == "unit":
        action, rest = first_word(rest)
        name = f"unit {action}"
    return name.lower(), rest


def _plan_command(context: CommandContext, command: str) -> CommandPlan:
    name, rest = _split_verb(command)
    if name in VERBS:
        return _plan_verb(context, command, name, rest)
    if spoken := radio.as_command(context.board, command):
        return VERBS[spoken[0]].plan(context, spoken[1])
    radio.explain(context.board, command)
    words = [*VERBS, *(phrase for each in radio.PHRASES.values() for phrase in each[:2])]
    if near := [word for word in dict.fromkeys(words) if word.startswith(name)]:
        raise UnfinishedError(f"Type the whole command: {', '.join(near[:8])}.")
    raise ConsoleError(f"There is no command “{name[:40]}”. Type help to list them.")


def _plan_verb(context: CommandContext, command: str, name: str, rest: str) -> CommandPlan:
    """Plan a line that begins with a verb, which may instead begin a call sign: Transport 4."""
    try:
        planned = VERBS[name].plan(context, rest)
    except ConsoleError:
        spoken = radio.as_command(context.board, command)
        if spoken is None or spoken == (name, rest):
            raise
        return VERBS[spoken[0]].plan(context, spoken[1])
    if name in (*statuses.WITH_DESTINATION, "check"):
        spoken = radio.as_command(context.board, command)
        if spoken and spoken != (name, rest):
            sign, text = first_word(rest)
            raise ConsoleError(
                "That names two units. Type the one that you mean: "
                f"“{' '.join(spoken).strip(': ')}” or “{name} {sign}: {text}”."
            )
    return planned
