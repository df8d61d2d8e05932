"""The options that several verbs share, and opening the desk that they describe."""

import argparse
from typing import TYPE_CHECKING, TypeAlias

from console.core.facts import read_facts

if TYPE_CHECKING:
    from console.desk.desk import Desk

Verbs: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_policy_options(parser: argparse.ArgumentParser) -> None:
    """Add --policy and --set."""
    parser.add_argument(
        "--policy", metavar="ID|PATH", help="a policy's ID or folder (default: the desk's)"
    )
    add_set_option(parser)


def add_set_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        dest="facts",
        metavar="FACT=VALUE",
        help="a fact, such as accredited=yes or area=rural; may be repeated",
    )


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="write JSON, for other programs")


def open_desk(policy: str | None = None) -> "Desk":
    """Open this user's desk. `policy` replaces its saved policy for this run."""
    from console.desk.desk import Desk
    from console.desk.home import find_home

    return Desk(find_home(), policy)


def desk_and_facts(args: argparse.Namespace) -> "tuple[Desk, dict[str, str]]":
    """Open the desk under --policy, and return it with the checked --set facts."""
    facts = read_facts(args.facts)
    desk = open_desk(args.policy)
    desk.policy.check_facts(facts)
    return desk, facts
