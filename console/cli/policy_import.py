"""The `policy import` and `policy export` commands, between a spreadsheet and a bundle."""

import argparse
import json
from collections.abc import Iterator
from typing import TYPE_CHECKING

from console.cli.options import Verbs, add_json_option, open_desk
from console.cli.output import warn
from console.core.errors import ConsoleError
from console.core.standing import read_day
from console.core.wording import counted
from console.disk import user_path

if TYPE_CHECKING:
    from console.policy.importing.mapping import SavedMappings, SheetMapping
    from console.policy.importing.sheet_reader import SheetReading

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
    add_sheet_options(
        parser,
        "which column holds code, card, level, number, suffix, description, plan, resources, "
        "ambulance, first_responder, lights, zone, hours, days, status or note, where its header "
        "is not obvious; other_unit may be given for several",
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
    parser.add_argument("--name", default="", help="the policy's name on screen")
    parser.add_argument("--version", default="", help="(default: today's date)")
    parser.add_argument("--effective", metavar="YYYY-MM-DD", help="the day that it takes effect")
    add_json_option(parser)
    parser.set_defaults(run=run_import)

    export = actions.add_parser(
        "export",
        help="write a bundle as a spreadsheet",
        description="The sheet can be edited, and imports to the same answers.",
    )
    export.add_argument("bundle", metavar="ID|PATH")
    export.add_argument("--to", required=True, metavar="FILE.xlsx|FILE.csv", type=user_path)
    export.set_defaults(run=run_export)


def add_sheet_options(options: argparse._ActionsContainer, column_help: str) -> None:
    """Add the flags that say how a spreadsheet is to be read."""
    options.add_argument(
        "--column", action="append", default=[], metavar="FIELD=HEADER", help=column_help
    )
    options.add_argument("--sheet", default="", metavar="NAME", help="which worksheet to read")
    options.add_argument(
        "--encoding",
        default="",
        metavar="NAME",
        help="a text file's encoding, such as windows-1250 (default: detected)",
    )
    options.add_argument(
        "--include-hidden", action="store_true", help="read hidden and struck-out rows too"
    )


def run_import(args: argparse.Namespace) -> int:
    from console.desk.home import find_home, local_now
    from console.policy.answer_review import answer_warnings
    from console.policy.cards import load_deck
    from console.policy.importing import report
    from console.policy.importing.bundle_writer import PolicyIdentity, read_id, write_bundle
    from console.policy.importing.mapping import SavedMappings
    from console.policy.importing.sheet_reader import read_sheet
    from console.policy.importing.warnings import list_warnings
    from console.sheets.files import ReadOptions, read_grids

    policy, saved = read_id(args.id), SavedMappings(find_home().folder)
    mapping = _mapping(args, saved)
    effective = read_day(args.effective) if args.effective else None
    grids = read_grids(args.file, ReadOptions(args.encoding, args.include_hidden))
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
    notes = list(_notes(reading, [grid.name for grid in grids]))
    if not args.json:
        print(*notes, *_skipped_lines(reading), sep="\n")
    advice = list(_advice(reading, policy if policy in saved.ids() and not args.mapping else ""))
    if not reading.rules:
        first = list(_skipped_lines(reading))[-1:] if args.json and not advice else []
        raise ConsoleError(" ".join([f"No row of {args.file} could be imported.", *first, *advice]))
    identity = PolicyIdentity(policy, mapping.name, args.version, effective)
    bundle = write_bundle(reading, identity, args.file, args.to, load_deck(), local_now().date())
    mapping_saved = _save(mapping, policy, saved)
    warnings = [*list_warnings(reading), *answer_warnings(bundle)]
    if args.json:
        written = {"id": policy, "folder": str(args.to), "mapping_saved": mapping_saved}
        print(json.dumps(written | _as_json(reading) | {"notes": notes, "warnings": warnings}))
        return 0
    for line in (*(f"Warning: {warning}" for warning in warnings), *advice):
        print(line)
    print(f"Wrote {policy} to {args.to}: {report.summary(reading)}")
    if mapping_saved:
        print(f"The mapping is saved. For the next sheet, give --mapping {policy}.")
    return 0


def run_export(args: argparse.Namespace) -> int:
    from console.reports.policy_sheet import export

    caution = export(open_desk().bundle_store, args.bundle, args.to)
    print(f"Wrote {args.to}. {caution}".strip())
    return 0


def _mapping(args: argparse.Namespace, saved: "SavedMappings") -> "SheetMapping":
    from console.policy.importing.mapping import SheetMapping, read_columns, read_means

    start = saved.load(args.mapping.lower()) if args.mapping else SheetMapping()
    columns, other_units = read_columns(args.column)
    return SheetMapping(
        name=args.name or start.name,
        worksheet=args.sheet,
        columns=start.columns | columns,
        means=start.means | read_means(args.means),
        other_units=start.other_units if other_units is None else other_units,
    )


def _save(mapping: "SheetMapping", policy: str, saved: "SavedMappings") -> bool:
    """Save the mapping if it says anything, and return whether it was saved."""
    if not (mapping.columns or mapping.means or mapping.other_units is not None):
        return False
    try:
        saved.save(policy, mapping)
    except ConsoleError as error:
        warn([f"The mapping was not saved. {error}"])
        return False
    return True


def _notes(reading: "SheetReading", worksheets: list[str]) -> Iterator[str]:
    from console.policy.importing import report

    if others := [name for name in worksheets if name != reading.worksheet]:
        yield f"Worksheet: {reading.worksheet}. Not read (see --sheet): {', '.join(others)}."
    uses = (f"{use}={header}" for use, header in report.column_uses(reading.layout))
    yield f"Columns: {'; '.join(uses)}."
    yield from report.notes(reading)


def _skipped_lines(reading: "SheetReading") -> Iterator[str]:
    # Problems come last, where they are still in view.
    for skip in sorted(reading.skipped, key=lambda skip: skip.kind == "problem"):
        what = "Skipped" if skip.kind == "problem" else "Passed over"
        yield f"{what} row {skip.row}: {skip.why}."


def _as_json(reading: "SheetReading") -> dict[str, object]:
    from console.policy.importing.report import column_uses

    return {
        "worksheet": reading.worksheet or None,
        "rules": len(reading.rules),
        "local_types": sorted(code.local for code in reading.local_types),
        "columns": [{"use": use, "header": name} for use, name in column_uses(reading.layout)],
        "unread_columns": reading.layout.unread(),
        "facts": {name: list(fact["values"]) for name, fact in reading.facts.items()},
        "unknown_terms": [term.text for term in reading.unknown_terms],
        "skipped": [{"row": s.row, "kind": s.kind, "reason": s.why} for s in reading.skipped],
    }


def _advice(reading: "SheetReading", saved: str) -> Iterator[str]:
    """Yield flags that would fix the import. `saved` is the ID of an unused saved mapping."""
    for term in reading.unknown_terms[:_MOST_LISTED]:
        yield (
            f"Unknown term in {counted(len(term.rows), 'row')}: give "
            f'--means "{term.text}=lights", no_lights or not_sent.'
        )
    for column, finding in list(reading.unread.items())[:1]:
        field = "other_unit" if finding.holds == "responses" else "note"
        header = reading.layout.headers[column]
        yield f'To map a column, give for example --column "{field}={header}".'
    if reading.unknown_terms and saved:
        yield f"To use the mapping that was saved last time, give --mapping {saved}."
