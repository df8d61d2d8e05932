"""`policy import` and `policy export`: between a spreadsheet and a bundle."""

from console.cli.options import Verbs


def register(actions: Verbs) -> None:
    actions.add_parser("import", help="make a bundle from a spreadsheet")
    actions.add_parser("export", help="write a bundle as a spreadsheet")
