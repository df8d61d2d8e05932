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

    context = open_desk().policy_context
    bundle_store = context.bundle_store
    wanted = amending.current_amendments(bundle_store, args.bundle)
    units = [_unit(text) for text in args.send]
    adding = args.codes or units or args.refer or args.plan
    if args.withdraw is not None:
        if not 1 <= args.withdraw <= len(wanted):
            raise ConsoleError(f"There is no amendment {args.withdraw}; it has {len(wanted)}.")
        del wanted[args.withdraw - 1]
    if adding:
        codes, when = ",".join(args.codes), read_facts(args.when)
        typed = amending.TypedAmendment(
            codes, args.level, when, units, args.refer, args.plan, args.reason
        )
        wanted.append(amending.draft_amendment(bundle_store, args.bundle, typed, args.by))
    if adding or args.withdraw is not None:
        effect = previews.amending(context, args.bundle, wanted).summary() if adding else ""
        saved = amending.set_amendments(context, args.bundle, wanted, args.by)
        print(f"{saved} {effect}".strip())
    base = bundle_store.stored(args.bundle).base
    for number, amendment in enumerate(wanted, 1):
        scope, answer, author = amendment_words(amendment, base)
        print(f"{number}. {scope}: {answer} ({author})")
    if not wanted:
        print(f"{base.name} has no amendments.")
    return 0


def _unit(text: str) -> dict[str, str]:
    parts = text.lower().split("/")
    if len(parts) not in (3, 4):
        raise ConsoleError(f"Write '{text[:40]}' as ambulance/als/yes or first_responder/-/no.")
    keys = ("role", "care", "lights", "need")
    return {key: part for key, part in zip(keys, parts, strict=False) if part != "-"}
