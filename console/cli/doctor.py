"""`doctor`: check this desk, and say how to mend what is wrong."""

import argparse

from console.cli.options import Verbs
from console.cli.output import warn


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser("doctor", help="check this desk, and say how to mend what is wrong")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from console.desk.home import find_home
    from console.desk.station import Station

    faults = Station(find_home()).faults
    warn(faults)
    return 1 if faults else 0
