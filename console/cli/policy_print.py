"""`policy print`: the flip book and the crisis sheet."""

import argparse

from console.cli.options import Verbs, add_set_option, open_desk
from console.cli.policy_options import given_facts
from console.disk import user_path


def register(actions: Verbs) -> None:
    parser = actions.add_parser("print", help="make the flip book, or the crisis sheet, as a PDF")
    parser.add_argument("bundle", metavar="ID|PATH")
    parser.add_argument("--to", required=True, type=user_path, metavar="FILE.pdf")
    parser.add_argument(
        "--crisis-sheet",
        action="store_true",
        help="only the one-page crisis sheet, which is also the flip book's last page",
    )
    add_set_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from console.desk.policies.previews import book_to_print
    from console.reports.crisis_sheet import crisis_sheet
    from console.reports.flip_book import flip_book
    from console.reports.saving import save

    desk = open_desk()
    book = book_to_print(desk.policy_context, args.bundle)
    facts = desk.policy.facts | given_facts(args.facts, book)
    make = crisis_sheet if args.crisis_sheet else flip_book
    save(args.to, make(book, facts, desk.now().date()))
    print(f"Wrote {args.to}.")
    return 0
