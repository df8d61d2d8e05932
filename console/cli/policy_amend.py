"""`policy amend`: list, add and withdraw a desk's amendments."""

import argparse
from typing import get_args

from console.cli.options import Verbs, open_desk
from console.core.errors import ConsoleError
from console.core.facts import read_facts
from console.core.modes import CRISIS_LEVELS
from console.core.responses import Referral


def register(actions: Verbs) -> None:
    parser = actions.add_parser(
        "amend",
        help="list, add or withdraw local amendments",
        epilog="example: dispatch-console policy amend monterey 17-B-1 --send ambulance/bls/no "
        "--by AB",
    )
    parser.add_argument("bundle", metavar="ID", help="a policy, or crisis for the crisis plan")
    parser.add_argument("codes", nargs="*", metavar="CODES", help="such as 17-B-1, 17-B or *-A")
    parser.add_argument(
        "--send",
        action="append",
        default=[],
        metavar="ROLE/CARE/LIGHTS[/NEED]",
        help="a unit, with - for no care; may be repeated",
    )
    parser.add_argument("--refer", choices=get_args(Referral))
    parser.add_argument("--plan", help="the agency's own name for the response")
    parser.add_argument("--when", action="append", default=[], metavar="FACT=VALUE")
    parser.add_argument("--level", choices=CRISIS_LEVELS, help="the crisis level to amend")
    parser.add_argument("--reason")
    parser.add_argument("--withdraw", type=int, metavar="N", help="withdraw amendment number N")
    parser.add_argument("--by", default="", metavar="NAME", help="who authorizes the change")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from console.desk.policies import amending, previews
    from console.policy.amendments import amendment_words

    desk = open_desk()
    wanted = list(amending.current(desk.policy_context, args.bundle))
    response = {"units": [*map(_unit, args.send)], "refer": args.refer, "plan": args.plan}
    adding = args.codes or any(response.values())
    if args.withdraw is not None:
        if not 1 <= args.withdraw <= len(wanted):
            raise ConsoleError(f"There is no amendment {args.withdraw}; it has {len(wanted)}.")
        del wanted[args.withdraw - 1]
    if adding:
        terms = {
            "mode": args.level,
            "when": read_facts(args.when),
            "response": {key: value for key, value in response.items() if value},
            "reason": args.reason,
        }
        codes = ",".join(args.codes)
        wanted.append(
            amending.draft_amendment(desk.policy_context, args.bundle, args.by, codes, terms)
        )
    if adding or args.withdraw is not None:
        context = desk.policy_context
        effect = previews.amending(context, args.bundle, wanted).summary() if adding else ""
        saved = amending.set_amendments(context, args.bundle, wanted, args.by)
        print(f"{saved} {effect}".strip())
    base = desk.bundle_store.stored(args.bundle).base
    for number, each in enumerate(wanted, 1):
        codes, answer, whose = amendment_words(each, base)
        print(f"{number}. {codes}: {answer} ({whose})")
    if not wanted:
        print(f"{base.name} has no amendments.")
    return 0


def _unit(text: str) -> dict[str, str]:
    parts = text.lower().split("/")
    if len(parts) not in (3, 4):
        raise ConsoleError(f"Write '{text[:40]}' as ambulance/als/yes or first_responder/-/no.")
    keys = ("role", "care", "lights", "need")
    return {key: part for key, part in zip(keys, parts, strict=False) if part != "-"}
