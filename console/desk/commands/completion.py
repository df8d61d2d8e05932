"""Tab completion for the command bar."""

from console.core.errors import ConsoleError
from console.desk.commands.call_signs import take_units
from console.desk.commands.details import FIELDS
from console.desk.commands.planning import first_word
from console.desk.commands.radio import PHRASES
from console.desk.commands.verbs import VERBS, split, split_time
from console.desk.outage.board import Board
from console.desk.outage.call import STEPS
from console.desk.outage.text_limits import LONGEST
from console.desk.outage.unit import KINDS, one_word

_WORDS = {"KIND": [*KINDS], "FIELD": [*FIELDS], "STEP": [*STEPS]}
_ON_A_CALL = PHRASES.keys() - {"clear", "out", "post"}


def completions(line: str, board: Board) -> list[str]:
    """Return the possible completions of a line's last word, in the order that Tab offers them."""
    if not line.strip() or len(line) >= LONGEST["command"]:
        return []
    before, _, begun = line.rpartition(" ")
    _, name, rest = split(before)
    if not name:
        words = [*dict.fromkeys(verb.split()[0] for verb in VERBS), *_signs("", begun, "", board)]
    elif name == "unit ":
        words = [verb.split()[1] for verb in VERBS if verb.startswith(name)]
    elif name in VERBS:
        words = _for_verb(name, rest, begun, board)
    else:
        command = split_time(before)[1]
        words = _for_status(_after_units(command, board)) + _signs(command, begun, "", board)
    begun = begun.lower()
    return [w for w in words if w.lower().startswith(begun) and w.lower() != begun]


def _for_verb(verb: str, typed: str, begun: str, board: Board) -> list[str]:
    for slot in VERBS[verb].takes.split():
        if slot == "UNIT":
            after = _after_units(typed, board) if typed else None
            if after is None:
                return _signs(typed, begun, verb, board)
            typed = after
        elif typed:
            typed = first_word(typed)[1]
        elif slot == "CALL":
            return [c.label for c in sorted(board.calls.values(), key=lambda c: not c.waiting)]
        else:
            return _WORDS.get(slot, [])
    return []


def _for_status(typed: str | None) -> list[str]:
    """Return the rest of each status that begins with the words typed after a call sign."""
    if typed is None:
        return []
    lead = f"{typed.lower()} ".lstrip()
    return [said.removeprefix(lead) for said, *_ in PHRASES.values() if said.startswith(lead)]


def _after_units(text: str, board: Board) -> str | None:
    """Return what follows the call signs that begin the text, or None if they are unfinished."""
    try:
        return take_units(board, text)[1]
    except ConsoleError:
        return None


def _signs(typed: str, begun: str, verb: str, board: Board) -> list[str]:
    """Return the words that finish a call sign: `7` after `Medic`, or `M1,E1` for `M1,`."""
    listed, comma, _ = begun.rpartition(",")
    stem = "" if comma else one_word(typed.rpartition(",")[2])
    named = one_word(f"{typed} {begun}").split(",")[:-1]
    if stem[-1:].isdigit():
        return []
    if verb == "send":
        signs = [unit.sign for unit in board.free_units()]
    else:
        signs = [sign for sign in board.units if verb not in _ON_A_CALL or sign in board.jobs]
    return [
        listed + comma + sign.removeprefix(stem).lstrip("-")
        for sign in signs
        if sign.startswith(stem) and sign not in named
    ]
