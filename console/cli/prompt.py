"""An interactive prompt for look-ups, used when the window cannot open for lack of a display."""

import io
import sys
from contextlib import suppress

from console.cli.answer_text import in_full
from console.cli.output import complain, table, warn
from console.core.errors import ConsoleError
from console.core.facts import Facts, read_facts
from console.core.modes import mode_name
from console.desk.desk import Desk


def run_prompt(desk: Desk, code: str, facts: Facts) -> int:
    """Answer `code`, if one is given, and then each typed line until an empty one."""
    if isinstance(sys.stdin, io.TextIOWrapper):
        # A key in another encoding is a typo, and must not end the prompt.
        sys.stdin.reconfigure(errors="replace")
    warn(desk.problems.faults)
    with suppress(EOFError):
        while desk.policy.book is None:
            _choose_policy(desk)
        print("Look-ups work here. Type a code, with any facts after it (1-C-1 area=rural).")
        print("An empty line leaves.")
        line = " ".join([code, *map("=".join, facts.items())]) if code else ""
        while line := line or input(f"\n{mode_name(desk.mode.current.mode)}> ").strip():
            try:
                _answer(desk, line)
            except ConsoleError as error:
                complain(str(error))
            line = ""
    return 0


def _choose_policy(desk: Desk) -> None:
    rows: list[tuple[str, ...]] = [
        (listed.id, listed.bundle.name)
        for listed in desk.bundle_store.everything()
        if listed.bundle and listed.bundle.kind == "policy"
    ]
    print(table(rows))
    name = input("Which policy does this desk follow? ").strip()
    if not name:
        raise EOFError
    try:
        desk.configure(policy=name)
        warn(desk.problems.faults)
    except ConsoleError as error:
        complain(str(error))


def _answer(desk: Desk, line: str) -> None:
    words = [word for word in line.split() if word != "--set"]
    facts = read_facts(word for word in words if "=" in word)
    desk.follow_mode()
    desk.policy.follow()
    desk.policy.check_facts(facts)
    warn(desk.problems.faults)
    code = " ".join(word for word in words if "=" not in word)
    print(in_full(desk.look_up(code, facts), desk.now().date()))
