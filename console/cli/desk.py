"""`desk`: the outage screen's command bar, in a terminal."""

import argparse
import json
import sys
from typing import TYPE_CHECKING

from console.cli.lines import input_lines
from console.cli.options import Verbs, add_json_option, add_policy_options, desk_and_facts
from console.cli.output import complain, warn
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
    if passing := [n for n in facts if n in book.facts and not book.facts[n].for_station]:
        raise ConsoleError(
            f"{passing[0]} is a fact of one call. Give it with the call: "
            f"call 17B1 {passing[0]}={facts[passing[0]]} @ 12 Oak St"
        )
    if args.name is not None:
        desk.configure(name=args.name)
    desk.policy.adopt(args.policy, facts, for_call=False)
    center = _Center(desk)
    try:
        if not (sys.stdin and sys.stdin.isatty()):
            # A pipe's first command is already there, and must meet the room as it stands.
            center.catch_up()
        _serve(Dispatch(desk), center, as_json=args.json)
    finally:
        center.close()
    return 0


class _Center:
    """Nothing at all on a lone desk, until it joins."""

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

    def add_link(self, reply: dict[str, object]) -> None:
        """To the reply to `status`."""
        if "conflicts" in reply and self._client and (status := self._client.status):
            now = self._desk.now()
            reply["link"] = status.as_json(now)
            reply["message"] = f"{status.headline(now)}.\n{reply['message']}"

    def close(self) -> None:
        if self._client:
            warn(self._client.close())


def _serve(dispatch: "Dispatch", center: _Center, *, as_json: bool) -> None:
    desk = dispatch.desk
    known = [*desk.problems.faults, *dispatch.faults]
    warn(known)
    prompt = f"{desk.name}> " if sys.stdin and sys.stdin.isatty() and not as_json else ""
    print(
        prompt and f"Type help for the commands, and quit to leave.\n{prompt}", end="", flush=True
    )
    for line in input_lines():
        if line.strip().lower() in ("quit", "exit") and not as_json:
            break
        desk.poll()
        center.refresh()
        reply = _answer(dispatch, line)
        center.refresh()
        center.add_link(reply)
        troubles = [
            *desk.problems.faults,
            *desk.problems.notices,
            *center.warnings(),
            *_clashes(dispatch),
        ]
        if as_json:
            print(json.dumps(reply | {"warnings": troubles}), flush=True)
        else:
            warn(each for each in troubles if each not in known)
            _say(reply)
            print(prompt, end="", flush=True)
        known = troubles


def _clashes(dispatch: "Dispatch") -> list[str]:
    return [f"CLASH: {clash.text}" for clash in dispatch.clashes]


def _answer(dispatch: "Dispatch", line: str) -> dict[str, object]:
    rules = [f"{rule.title} ({rule.source}): {rule.text}" for rule in dispatch.rules_for(line)]
    try:
        order = dispatch.run(line)
    except ConsoleError as error:
        return {"ok": False, "error": str(error), "rules": rules}
    about = {"call": order.call} if order.call else {}
    said = {"message": order.words, "caution": order.caution or None, "rules": rules}
    return {"ok": True, **about, **said, **order.reply}


def _say(reply: dict[str, object]) -> None:
    if reply["ok"]:
        print(*filter(None, (reply["message"], reply["caution"])), sep="\n")
    else:
        complain(str(reply["error"]))
    assert isinstance(reply["rules"], list)
    for rule in reply["rules"]:
        print(f"Policy: {rule}")
