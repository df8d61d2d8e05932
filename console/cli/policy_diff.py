"""The `policy diff` command: what changes between two bundles, and for what share of calls."""

import argparse
import json
from typing import TYPE_CHECKING

from console.cli.options import Verbs, add_json_option, add_set_option, open_desk
from console.cli.output import table
from console.cli.policy_import import add_sheet_options
from console.cli.policy_options import given_facts
from console.core.errors import ConsoleError
from console.core.modes import MODES, mode_name
from console.disk import user_path

if TYPE_CHECKING:
    from console.policy.call_history.reading import History
    from console.policy.shares import Shares


def register(actions: Verbs) -> None:
    parser = actions.add_parser("diff", help="list the changes between two bundles by their effect")
    parser.add_argument("old", metavar="OLD", help="an ID or a path")
    parser.add_argument("new", metavar="NEW", help="an ID or a path")
    parser.add_argument(
        "--calls", type=user_path, metavar="FILE", help="a call history, for the shares"
    )
    add_sheet_options(
        parser.add_argument_group("reading the call history"),
        "which column holds the code, incident or count; may be repeated",
    )
    parser.add_argument(
        "--modes",
        nargs=2,
        choices=MODES,
        metavar="MODE",
        help="compare OLD in one mode with NEW in another, as in --modes standard 2",
    )
    add_set_option(parser)
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from console.desk.policies.previews import comparing
    from console.policy import compare
    from console.policy.shares import basis_sentences, coded_calls, measures_to_show, shares

    desk = open_desk()
    bundles = [desk.bundle_store.load(name) for name in (args.old, args.new)]
    comparison = comparing(desk.policy_context, *bundles)
    books = comparison.old, comparison.new
    given = given_facts(args.facts, *books)
    history = _read_history(args)
    calls = coded_calls(history, *books) if history else None
    found = [shares(calls, book, desk.policy.facts | given) for book in books] if calls else []
    modes = [(args.modes[0], args.modes[1])] if args.modes else compare.EVERY_MODE
    changes = comparison.changes(modes, given)
    if args.json:
        sides = dict(zip(("old", "new"), map(_as_json, found), strict=False))
        counts = None
        if history and calls:
            counts = {"calls": calls.total(), **sides, **_reading_as_json(history, calls.total())}
        print(json.dumps({"changes": [change._asdict() for change in changes], "shares": counts}))
        return 0
    titles = [f"{bundle.name}, version {bundle.version}" for bundle in bundles]
    print(f"Old: {titles[0]}\nNew: {titles[1]}\n")
    for change in changes:
        print(f"{change.label}: {change.effect}  [{change.scope}]")
    print(compare.tally(changes))
    if history and calls:
        print("", basis_sentences(history, calls), *history.reading(), sep="\n")
        for warning in history.warnings:
            print(f"Warning: {warning}")
        for side, title, side_shares in zip(("Old", "New"), titles, found, strict=True):
            print(f"\n{side}: {title}\n{_as_text(side_shares, measures_to_show(found))}")
    return 0


def _read_history(args: argparse.Namespace) -> "History | None":
    if not args.calls:
        if args.column or args.sheet or args.encoding or args.include_hidden:
            raise ConsoleError(
                "--column, --sheet, --encoding and --include-hidden say how to read a call "
                "history. Name one with --calls FILE."
            )
        return None
    from console.policy.call_history.columns import FIELDS
    from console.policy.call_history.reading import read_history
    from console.sheets.choices import Choices, read_column_choices
    from console.sheets.files import ReadOptions

    options = ReadOptions(args.encoding, args.include_hidden)
    columns = read_column_choices(args.column, FIELDS)
    return read_history(args.calls, Choices(columns, args.sheet, options))


def _reading_as_json(history: "History", coded_calls: int) -> dict[str, object]:
    return {
        "other_calls": history.calls.total() - coded_calls,
        "sheets": [sheet._asdict() for sheet in history.sheets],
        "passed_over": history.passed_over,
        "left_out": history.left_out,
        "notes": history.notes,
        "warnings": history.warnings,
    }


def _as_text(found: "Shares", keys: list[str]) -> str:
    from console.policy.shares import MEASURES, RANGES

    rows = [("", *map(mode_name, MODES))]
    for key in keys:
        rows.append((MEASURES[key].title, *(found.by_mode[mode][key].words for mode in MODES)))
    lines = [table(rows), f"Commonest uncovered codes: {found.uncovered_words}."]
    return "\n".join([*lines, RANGES] if found.ranged else lines)


def _as_json(found: "Shares") -> dict[str, object]:
    modes = {
        mode: {key: {"least": share.least, "most": share.most} for key, share in by_key.items()}
        for mode, by_key in found.by_mode.items()
    }
    return {"modes": modes, "uncovered": {str(code): count for code, count in found.uncovered}}
