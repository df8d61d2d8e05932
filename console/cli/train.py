"""`train`: the training screen."""

from console.cli import open_window
from console.cli.options import Verbs, add_policy_options


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser("train", help="open the training screen")
    add_policy_options(parser)
    parser.set_defaults(run=open_window.run, screen="Training", code=[])
