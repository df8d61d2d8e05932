"""The `desk` command: the outage screen's command bar, in a terminal."""

import argparse
import json
import sys
from typing import TYPE_CHECKING

from console.cli.options import Verbs, add_json_option, add_policy_options, desk_and_facts
from console.cli.output import complain, warn
from console.cli.stdin_lines import input_lines
from console.core.errors import ConsoleError
from console.desk.center_membership import joined_at

if TYPE_CHECKING:
    from console.center.client import CenterClient
    from console.desk.desk import Desk
    from console.desk.dispatch import Dispatch


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser(
        "desk",
        help="run the outage desk in the terminal",
        description="Take calls and send units, a command a line. The command help lists them. "
        "The name, policy and station facts given here are saved.",
    )
    parser.add_argument("--name", help="the desk's name, which begins its call numbers")
    add_policy_options(parser)
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from console.desk.dispatch import Dispatch

    desk, facts = desk_and_facts(args)
    book = desk.policy.rulebook()
    if call_facts := [
        name for name in facts if name in book.facts and not book.facts[name].for_station
    ]:
        raise ConsoleError(
            f"{call_facts[0]} is a fact of one call. Give it with the call: "
            f"call 17B1 {call_facts[0]}={facts[call_facts[0]]} @ 12 Oak St"
        )
    if args.name is not None:
        desk.configure(name=args.name)
    desk.policy.adopt(args.policy, facts, for_call=False)
    link = _OptionalLink(desk)
    try:
        if not (sys.stdin and sys.stdin.isatty()):
            # A pipe's first command is already there, and must see the center's current state.
            link.catch_up()
        _command_loop(Dispatch(desk), link, as_json=args.json)
    finally:
        link.close()
    return 0


class _OptionalLink:
    """The terminal's link to the center. It does nothing until the desk has joined one."""

    def __init__(self, desk: "Desk") -> None:
        self._desk = desk
        self._client: CenterClient | None = None
        self.refresh()

    def refresh(self) -> None:
        if self._client is None and joined_at(self._desk.home):
            from console.center.client import CenterClient

            self._client = CenterClient(self._desk)
        if self._client:
            self._client.refresh()

    def catch_up(self) -> None:
        if self._client:
            self._client.catch_up()

    def warnings(self) -> list[str]:
        return self._client.take_warnings() if self._client else []

    def add_status(self, reply: dict[str, object]) -> None:
        """Add the link's status to the reply to the `status` command."""
        if "conflicts" in reply and self._client and (status := self._client.status):
            now = self._desk.now()
            reply["link"] = status.as_json(now)
            reply["message"] = f"{status.headline(now)}.\n{reply['message']}"

    def close(self) -> None:
        if self._client:
            warn(self._client.close())


def _command_loop(dispatch: "Dispatch", link: _OptionalLink, *, as_json: bool) -> None:
    desk = dispatch.desk
    already_shown = [*desk.problems.faults, *dispatch.faults]
    warn(already_shown)
    prompt = f"{desk.name}> " if sys.stdin and sys.stdin.isatty() and not as_json else ""
    if prompt:
        print(f"Type help for the commands, and quit to leave.\n{prompt}", end="", flush=True)
    for line in input_lines():
        if line.strip().lower() in ("quit", "exit") and not as_json:
            break
        desk.poll()
        link.refresh()
        reply = _run_line(dispatch, line)
        link.refresh()
        link.add_status(reply)
        troubles = [
            *desk.problems.faults,
            *desk.problems.notices,
            *link.warnings(),
            *_clashes(dispatch),
        ]
        if as_json:
            print(json.dumps(reply | {"warnings": troubles}), flush=True)
        else:
            warn(trouble for trouble in troubles if trouble not in already_shown)
            _print_reply(reply)
            print(prompt, end="", flush=True)
        already_shown = troubles


def _clashes(dispatch: "Dispatch") -> list[str]:
    return [f"CLASH: {clash.text}" for clash in dispatch.clashes]


def _run_line(dispatch: "Dispatch", line: str) -> dict[str, object]:
    rules = [f"{rule.title} ({rule.source}): {rule.text}" for rule in dispatch.rules_for(line)]
    try:
        plan = dispatch.run(line)
    except ConsoleError as error:
        return {"ok": False, "error": str(error), "rules": rules}
    about = {"call": plan.call} if plan.call else {}
    common = {"message": plan.words, "caution": plan.caution or None, "rules": rules}
    return {"ok": True, **about, **common, **plan.reply}


def _print_reply(reply: dict[str, object]) -> None:
    if reply["ok"]:
        print(*filter(None, (reply["message"], reply["caution"])), sep="\n")
    else:
        complain(str(reply["error"]))
    assert isinstance(reply["rules"], list)
    for rule in reply["rules"]:
        print(f"Policy: {rule}")
