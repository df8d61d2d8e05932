"""Whatever is typed, the desk answers or refuses, and its books stay straight."""

import random
from contextlib import suppress

import pytest

from console.core.errors import ConsoleError
from console.desk.commands.completion import completions
from console.desk.commands.verbs import VERBS
from console.journal.verify import verify
from tests.command import run
from tests.outage.desk import run_desk

ODD = (
    *("", "@", ",", "=", "-", "0", "9" * 30, "²", "٣", "\x00", "\ud800", "'; DROP TABLE events;--"),
    *("%s", "{0}", "~nobody", "İ", "ß", "\u202e", "25:61", "2026-02-30", "8999-12-31 23:59", "at"),
    *("2000-01-01T00:00+23:59", "trauma=yes", "x=y", "M1,,E1", "A-", "A-261221-001-", "als", "by"),
)
SENSIBLE = (
    *("call 6d1", "call 17 @ Oak", "send {u} {c}", "send {u} {c}", "divert {u} {c}", "scene {u}"),
    *("clear {u}", "out {u}", "close {c}", "reopen {c}", "cancel {c} no", "undo", "undo"),
    *("unit remove {u}", "unit add {u} als", "recode {c} 9e1 worse", "upgrade {u} worse"),
    *("times {c} {u} sent 14:02 clear 14:02", "keyed {c}", "mode {m} by AB", "show {c}"),
)


@pytest.mark.parametrize("seed", range(3))
def test_the_books_stay_straight(desk, open_desk, seed):
    dice, done = random.Random(seed), 0
    for _ in range(500):
        chosen = {"u": dice.choice(("M1", "B1", "E1")), "c": dice.randint(1, 9)}
        words = dice.choice(SENSIBLE).format(**chosen, m=dice.choice("123")).split()
        if dice.random() < 0.5:
            words[0] = dice.choice((words[0], *VERBS, f"at {dice.choice(ODD)} {words[0]}"))
            place = dice.randint(1, len(words))
            words[place : place + dice.randint(0, 1)] = [dice.choice(ODD)]
        line, before = " ".join(words), desk.workstation.journal.mark()
        completions(line, desk.dispatch.board)
        desk.dispatch.rules_for(line)
        desk.clock.advance(seconds=1)
        with suppress(ConsoleError):
            desk.dispatch.run(line)
            before, done = desk.workstation.journal.mark(), done + 1
        assert desk.workstation.journal.mark() == before, line
        assert desk.dispatch.clashes == [], line
    assert done > 80
    assert open_desk().status() == desk.status()
    assert desk.exported()
    assert verify(desk.workstation.journal).faults == []


def test_the_terminal_answers_each_line_with_one():
    replies = run_desk("unit add M1 als", "CALL 17B1 @ 12 Oak St", "fly", "mode 2 by AB", "status")
    assert [reply["ok"] for reply in replies] == [True, True, False, True, True]
    assert "There is no command “fly”" in replies[2]["error"]
    status = replies[-1]
    assert (status["mode"], status["calls"], status["conflicts"]) == ("2", [replies[1]["call"]], [])
    assert "Open call A-2: 6-D-1 at Caf" in run("desk", input=b"call 6d1 @ Caf\xe9\n").stdout
