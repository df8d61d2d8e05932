"""Options that several `policy` commands share."""

import argparse
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from console.core.facts import check_fact, read_facts

if TYPE_CHECKING:
    from console.core.rulebook import Rulebook


def add_by_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--by", metavar="NAME", help="who does this (default: the login name)")


def given_facts(texts: Iterable[str], *books: "Rulebook") -> dict[str, str]:
    """Return the facts of `--set` options, refusing any that no rulebook declares."""
    facts = read_facts(texts)
    declared = {name: fact for book in books for name, fact in book.facts.items()}
    for name, value in facts.items():
        check_fact(name, value, declared)
    return facts


def acting_name(args: argparse.Namespace) -> str:
    """Return the name given with `--by`, or else the login name."""
    login = os.environ.get("USER") or os.environ.get("USERNAME")
    return str(args.by if args.by is not None else login or "unnamed")
