"""`policy import` and `policy export`: between a spreadsheet and a bundle."""

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from console.cli.options import Verbs, open_desk
from console.cli.output import warn
from console.core.errors import ConsoleError
from console.core.standing import read_day
from console.disk import user_path

if TYPE_CHECKING:
    from console.policy.importing.mapping import SavedMappings, SheetMapping
    from console.policy.importing.reading import Reading

_MOST_LISTED = 40


def register(actions: Verbs) -> None:
    parser = actions.add_parser(
        "import",
        help="make a bundle from a spreadsheet",
        description="Reads CSV, TSV, XLSX, XLS and ODS, and reports every row that it skips. "
        "Exits 0 when it wrote a bundle.",
        epilog="example: dispatch-console policy import plan.xlsx --id lakeside --to lakeside "
        '--means "Code 3=lights" --means "Code 2=no_lights"',
    )
    parser.add_argument("file", metavar="FILE", type=user_path)
    parser.add_argument("--id", required=True, help="the policy's short name, such as lakeside")
    parser.add_argument(
        "--to", required=True, metavar="DIR", type=user_path, help="the bundle's folder"
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="which column holds code, card, level, number, suffix, description, plan, resources, "
        "ambulance, first_responder or lights, where its header is not obvious",
    )
    parser.add_argument(
        "--means",
        action="append",
        default=[],
        metavar="TEXT=MEANING",
        help="what a local term means: lights, no_lights, not_sent, or sent (lights not stated)",
    )
    parser.add_argument(
        "--mapping", metavar="ID", help="start from the columns and terms saved for that policy"
    )
    parser.add_argument("--sheet", metavar="NAME", help="which worksheet of a workbook to read")
    parser.add_argument("--name", default="", help="the policy's name on screen")
    parser.add_argument("--version", default="", help="(default: today's date)")
    parser.add_argument("--effective", metavar="YYYY-MM-DD", help="the day that it takes effect")
    parser.set_defaults(run=run_import)

    export = actions.add_parser(
        "export",
        help="write a bundle as a spreadsheet",
        description="The sheet can be edited, and imports to the same answers.",
    )
    export.add_argument("bundle", metavar="ID|PATH")
    export.add_argument("--to", required=True, metavar="FILE.xlsx|FILE.csv", type=user_path)
    export.set_defaults(run=run_export)


def run_import(args: argparse.Namespace) -> int:
    from console.desk.home import find_home, local_now
    from console.policy.cards import load_deck
    from console.policy.importing import report
    from console.policy.importing.mapping import SavedMappings
    from console.policy.importing.reading import read_sheet
    from console.policy.importing.writing import Identity, read_id, write_bundle
    from console.sheets.grid import read_grids

    policy, saved = read_id(args.id), SavedMappings(find_home().folder)
    mapping = _mapping(args, saved)
    effective = read_day(args.effective) if args.effective else None
    grids = read_grids(args.file)
    try:
        reading = read_sheet(grids, mapping, load_deck())
    except ConsoleError as error:
        raise ConsoleError(f"{args.file}: {error}") from error
    layout = reading.layout
    if not layout.body:
        raise ConsoleError(f"{args.file}: {layout.doubts[0]}")
    if layout.doubts:
        headers = ", ".join(header[:60] for header in layout.headers[:_MOST_LISTED])
        raise ConsoleError(
            f"{args.file}: {' '.join(layout.doubts)} Name the column with --column FIELD=HEADER. "
            f"The headers are: {headers}."
        )
    print(*_findings(reading, [grid.name for grid in grids]), sep="\n")
    advice = list(_advice(reading, policy if policy in saved.ids() and not args.mapping else ""))
    if not reading.rules:
        raise ConsoleError(" ".join([f"No row of {args.file} could be imported.", *advice]))
    identity = Identity(policy, mapping.name, args.version, effective)
    write_bundle(reading, identity, args.file, args.to, load_deck(), local_now().date())
    print(*advice, *report.cautions(reading), sep="\n")
    print(f"Wrote {policy} to {args.to}: {report.summary(reading)}")
    if mapping.columns or mapping.means:
        try:
            saved.save(policy, mapping)
        except ConsoleError as error:
            warn([f"The mapping was not saved. {error}"])
        else:
            print(f"The mapping is saved. For the next sheet, give --mapping {policy}.")
    return 0


def run_export(args: argparse.Namespace) -> int:
    from console.reports.policy_sheet import export

    caution = export(open_desk().shelf, args.bundle, args.to)
    print(f"Wrote {args.to}. {caution}".strip())
    return 0


def _mapping(args: argparse.Namespace, saved: "SavedMappings") -> "SheetMapping":
    from console.policy.importing.mapping import SheetMapping, read_columns, read_means

    start = saved.load(args.mapping.lower()) if args.mapping else SheetMapping()
    return SheetMapping(
        name=args.name or start.name,
        worksheet=args.sheet or "",
        columns=start.columns | read_columns(args.column),
        means=start.means | read_means(args.means),
    )


def _findings(reading: "Reading", worksheets: list[str]) -> Iterator[str]:
    from console.policy.importing.report import unread_line

    layout = reading.layout
    if others := [name for name in worksheets if name != reading.worksheet]:
        yield f"Worksheet: {reading.worksheet}. Not read (see --sheet): {', '.join(others)}."
    found = [f"{field}={layout.headers[column]}" for field, column in layout.columns.items()]
    found += [f"{layout.headers[column]} (a plan)" for column in layout.marked]
    found += [f"{header} (a level)" for header in layout.levels.values()]
    yield f"Columns: {'; '.join(found)}."
    if unread := unread_line(layout):
        yield unread
    # Problems come last, where they are still in view.
    for row, kind, reason in sorted(reading.skipped, key=lambda each: each.kind == "problem"):
        yield f"{'Skipped' if kind == 'problem' else 'Passed over'} row {row}: {reason}."


def _advice(reading: "Reading", saved: str) -> Iterator[str]:
    from console.core.wording import counted

    for term in reading.unknown_terms[:_MOST_LISTED]:
        yield (
            f"Unknown term in {counted(len(term.rows), 'row')}: give "
            f'--means "{term.text}=lights", no_lights or not_sent.'
        )
    if reading.unknown_terms and saved:
        yield f"To use the mapping that was saved last time, give --mapping {saved}."
