"""The `doctor` command: check this desk, and say how to fix what is wrong."""

import argparse
import json
from typing import TYPE_CHECKING

from console import __version__
from console.cli.options import Verbs, add_json_option

if TYPE_CHECKING:
    from console.cli.doctor_checks import CheckResult


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser(
        "doctor",
        help="check this desk, and say how to fix what is wrong",
        description="Check the settings, the policies, the places, the journal, the disk, the "
        "folder's privacy, the clock and the link. Nothing is changed. Exits 0 when there is no "
        "fault, and 1 when there is.",
    )
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from console.cli.doctor_checks import run_checks
    from console.core.wording import counted
    from console.desk.desk import Desk
    from console.desk.home import find_home
    from console.policy.site_folder import find_site

    home, site = find_home(), find_site()
    results = run_checks(Desk(home))
    faults = sum(result.verdict == "fault" for result in results)
    if args.json:
        about = {"version": __version__, "home": str(home.folder), "site": site and str(site)}
        print(json.dumps(about | {"findings": [result._asdict() for result in results]}))
    else:
        print(f"Dispatch Console {__version__}\nDesk's folder: {home.folder}")
        print(f"Site folder:   {site or 'none'}\n")
        print(*map(_format_result, results), sep="\n")
        print(f"\n{counted(faults, 'fault')} to fix." if faults else "\nNo faults.")
    return 1 if faults else 0


def _format_result(result: "CheckResult") -> str:
    label = f"{result.verdict.upper():<7}{result.part.capitalize():<10}"
    lines = result.text.splitlines() + ([f"To fix: {result.remedy}"] if result.remedy else [])
    return label + f"\n{' ' * len(label)}".join(lines)
