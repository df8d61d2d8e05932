"""The `policy` commands that approve and install bundles, from `keygen` to `history`."""

import argparse
import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from console.cli.center import share
from console.cli.options import Verbs, open_desk
from console.cli.output import table, warn
from console.cli.policy_options import acting_name, add_by_option
from console.cli.stdin_lines import input_lines
from console.core import standing
from console.core.errors import ConsoleError
from console.core.wording import counted
from console.disk import user_path

if TYPE_CHECKING:
    from console.desk.desk import Desk
    from console.policy.bundle_store import BundleStore

_PASSPHRASE = "The passphrase is asked for, or read from standard input when that is no terminal."


def register(actions: Verbs) -> None:
    parser = actions.add_parser("keygen", help="make an approver's key", description=_PASSPHRASE)
    parser.add_argument("name", metavar="NAME", help="the approver, as the screen should show it")
    parser.add_argument(
        "--to", type=user_path, metavar="DIR", help="(default: the desk's keys folder)"
    )
    parser.set_defaults(run=run_keygen)

    for name, summary in (("pack", "pack a bundle"), ("sign", "approve a bundle, and pack it")):
        parser = actions.add_parser(name, help=f"{summary} into one file")
        parser.add_argument("bundle", metavar="ID|PATH")
        parser.add_argument(
            "--to", type=user_path, metavar="FILE", help="(default: ID-VERSION.dcpolicy)"
        )
        parser.set_defaults(run=run_pack, key=None)
    parser.description = _PASSPHRASE
    parser.add_argument("--key", required=True, type=user_path, metavar="FILE.key")

    parser = actions.add_parser("trust", help="list the trusted keys, or change them")
    parser.add_argument(
        "key", nargs="?", type=user_path, metavar="FILE", help="a .pub or a signed file"
    )
    parser.add_argument("--remove", metavar="FINGERPRINT", help="stop trusting a key")
    parser.add_argument(
        "--only", choices=("on", "off"), help="refuse whatever no trusted key has approved"
    )
    parser.set_defaults(run=run_trust)

    parser = actions.add_parser("install", help="put a bundle in force at this desk")
    parser.add_argument("bundle", metavar="FILE|DIR")
    parser.add_argument("--effective", type=_day, metavar="YYYY-MM-DD", help="not before this day")
    add_by_option(parser)
    parser.set_defaults(run=run_install)

    parser = actions.add_parser("rollback", help="undo the last install")
    parser.add_argument("bundle", nargs="?", metavar="ID", help="the last install of this ID")
    add_by_option(parser)
    parser.set_defaults(run=run_rollback)

    parser = actions.add_parser("history", help="list the installs, each with its folder")
    parser.set_defaults(run=run_history)


def run_keygen(args: argparse.Namespace) -> int:
    from console.desk.home import find_home
    from console.desk.policies.approving import create_key, key_in

    secret, public = create_key(args.name, _passphrase(twice=True), args.to or find_home().keys)
    print(f"Secret key, for the approver alone: {secret}")
    print(f"Public key, for each desk to trust: {public}")
    print(f"Fingerprint: {key_in(public).fingerprint}")
    return 0


def run_pack(args: argparse.Namespace) -> int:
    from console.desk.policies.approving import extra_columns_note, pack_name, packed
    from console.reports.saving import save

    bundle_store = open_desk().bundle_store
    bundle = bundle_store.load(args.bundle)
    file = args.to or Path(pack_name(bundle))
    if file.suffix.lower() in (".key", ".pub", ".toml", ".csv"):
        raise ConsoleError(f"{file} is no name for a policy file. End it in .dcpolicy.")
    if args.key:
        _print_review(bundle_store, args.bundle)
    if note := extra_columns_note(bundle, signing=bool(args.key)):
        print(note, file=sys.stderr)
    passphrase = _passphrase() if args.key else ""
    save(file, packed(bundle_store, args.bundle, bundle, args.key, passphrase))
    amended = f", with {counted(bundle.amendments, 'amendment')}" if bundle.amendments else ""
    done = "Signed" if args.key else "Packed"
    print(f"{done} {bundle.name}, version {bundle.version}{amended}: {file}")
    return 0


def _print_review(bundle_store: "BundleStore", name: str) -> None:
    """Print a bundle's review to standard error, so scripts still read one line of output."""
    from console.policy.check import review_bundle

    review = review_bundle(bundle_store, name)
    # Warnings come last, where they are still in view when the passphrase is asked for.
    lines = [f"{notice.kind}: {notice.text}" for notice in review.notices]
    lines += [f"Warning: {warning}" for warning in review.warnings]
    if review.warnings:
        lines.append(f"Signing approves it with {counted(len(review.warnings), 'warning')}.")
    for line in lines:
        print(line, file=sys.stderr)


def run_trust(args: argparse.Namespace) -> int:
    from console.desk.policies import approving

    desk = open_desk()
    if args.key:
        approving.trust(desk.policy_context, approving.key_in(args.key))
    if args.remove:
        approving.distrust(desk.policy_context, args.remove)
    if args.only:
        approving.require_approved(desk.policy_context, args.only == "on")
    desk.poll()
    rows = sorted({(key.name, key.fingerprint) for key in desk.bundle_store.keys().values()})
    print(table([("TRUSTED", "FINGERPRINT"), *rows]) if rows else "No key is trusted.")
    strict = desk.settings.approved_only
    print(f"This desk takes {'only approved policies' if strict else 'unapproved policies too'}.")
    warn(desk.problems.faults)
    return 0


def run_install(args: argparse.Namespace) -> int:
    from console.desk.policies.installs import install

    desk = open_desk()
    print(install(desk.policy_context, args.bundle, acting_name(args), args.effective).words)
    return _print_in_force(desk)


def run_rollback(args: argparse.Namespace) -> int:
    from console.desk.policies.installs import roll_back

    desk = open_desk()
    print(roll_back(desk.policy_context, acting_name(args), args.bundle).words)
    return _print_in_force(desk)


def run_history(args: argparse.Namespace) -> int:
    from console.desk.policies.installs import history

    desk = open_desk()
    desk.poll()
    rows = [
        (*words, str(desk.bundle_store.version_folder(install)))
        for install, words in history(desk.policy_context)
    ]
    header = ("INSTALLED", "BUNDLE", "BY", "STANDING", "FOLDER")
    print(table([header, *rows]) if rows else "Nothing has been installed.")
    warn(desk.problems.faults)
    return 0


def _print_in_force(desk: "Desk") -> int:
    share(desk)
    desk.poll()
    book = desk.policy.book
    for bundle in filter(None, (book.policy, book.crisis) if book else ()):
        kind = "Crisis plan" if bundle.kind == "crisis" else "Policy"
        print(f"{kind}: {bundle.name}, version {bundle.version}; {standing.approval(bundle)}.")
    warn(desk.problems.faults)
    return 0


def _passphrase(*, twice: bool = False) -> str:
    """Ask for a passphrase. As an argument, other users and the shell's history would see it."""
    if sys.stdin is None:
        return ""
    if not sys.stdin.isatty():
        return next(input_lines(with_blank=True), "")
    from getpass import getpass

    try:
        typed = getpass("Passphrase: ")
        if twice and getpass("Again: ") != typed:
            raise ConsoleError("The two passphrases differ. No key was made.")
    except EOFError as error:
        raise ConsoleError("No passphrase was typed.") from error
    return typed


def _day(text: str) -> date:
    try:
        return standing.read_day(text)
    except ConsoleError as error:
        raise argparse.ArgumentTypeError(str(error)) from error
