"""The `places` command: import a center's addresses, zones and stations, and find a location."""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from console.cli.options import Verbs, add_json_option
from console.cli.output import table, warn
from console.core.errors import ConsoleError
from console.desk.home import find_home, local_now
from console.disk import user_path
from console.places.schema import KINDS

if TYPE_CHECKING:
    from console.places.importing.request import Preview, Progress
    from console.places.place import Finding
    from console.places.place_file import PlaceFile

_NO_PLACES = "This desk has no places. Import some with: dispatch-console places import FILE --as …"
_MADE_UP = "These places are the made-up practice town."


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser("places", help="import addresses, zones and stations; find a place")
    actions = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    _register_import(actions)
    find = actions.add_parser("find", help="say which places a typed location may mean")
    find.add_argument("text", nargs="+", metavar="TEXT|-", help="with -, read one from each line")
    status = actions.add_parser("status", help="show the date, the sources and the ID")
    for each, run in ((find, run_find), (status, run_status)):
        add_json_option(each)
        each.set_defaults(run=run)
    for name, run, words in (
        ("export", run_export, "copy the places to a file, to carry to another desk"),
        ("take", run_take, "check a file exported by another desk, and use its places"),
    ):
        each = actions.add_parser(name, help=words)
        each.add_argument("file", type=user_path, metavar="FILE")
        each.set_defaults(run=run)
    actions.add_parser("remove", help="delete this desk's places").set_defaults(run=run_remove)
    town = actions.add_parser("practice-town", help="use a made-up town, for a first look")
    town.set_defaults(run=run_practice_town)
    paper = actions.add_parser("print", help="make the run order or the street index, as a PDF")
    paper.add_argument("list", choices=("run-order", "streets"))
    paper.add_argument("file", type=user_path, metavar="FILE.pdf")
    paper.set_defaults(run=run_print)


def _register_import(actions: Verbs) -> None:
    parser = actions.add_parser("import", help="import a CSV, spreadsheet, GeoJSON or GIS file")
    parser.add_argument("file", type=user_path, metavar="FILE")
    parser.add_argument("--as", dest="kind", required=True, choices=KINDS, help="what it holds")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="the column for a field or a fact, or FIELD= for none; may be repeated",
    )
    parser.add_argument("--layer", metavar="NAME", help="the layer or worksheet to read")
    parser.add_argument("--town", default="", help="the town of each row that names none")
    parser.add_argument("--crs", metavar="EPSG:CODE", help="the system of the file's coordinates")
    parser.add_argument("--encoding", default="", metavar="NAME", help="such as windows-1252")
    parser.add_argument("--add", action="store_true", help="add to this kind; do not replace it")
    parser.add_argument("--preview", action="store_true", help="only show how it would be read")
    add_json_option(parser)
    parser.set_defaults(run=run_import)


def run_import(args: argparse.Namespace) -> int:
    from dataclasses import asdict

    from console.places.importing.importer import ImportRequest, import_places, preview
    from console.policy.bundle_store import BundleStore

    home = find_home()
    facts = BundleStore(home.policies, lambda: local_now().date()).declared_facts()
    names = [name for name, fact in facts.items() if fact.for_call]
    columns = dict(map(_read_column, args.column))
    request = ImportRequest(
        args.file,
        args.kind,
        columns,
        args.layer,
        args.crs,
        args.add,
        names,
        args.encoding,
        args.town,
    )
    if args.preview:
        found = preview(request, home.places)
        questions = {"questions": [str(each) for each in found.questions]}
        print(json.dumps(asdict(found) | questions) if args.json else _preview_text(found))
        return 2 if found.questions else 0
    with _progress_line() as progress:
        report = import_places(request, home.places, local_now(), progress)
    print(json.dumps(report.as_json()) if args.json else "\n".join(report.lines()))
    return 0


def run_find(args: argparse.Namespace) -> int:
    from console.cli.stdin_lines import input_lines
    from console.places.finder import Finder

    places = _places()
    finder, is_stream = Finder(places), args.text == ["-"]
    if places.made_up:
        warn([_MADE_UP])
    for text in input_lines(with_blank=True) if is_stream else [" ".join(args.text)]:
        finding = finder.find(text)
        if args.json:
            matches = [match.place.as_json() for match in finding.matches]
            line = json.dumps({"input": text, "exact": finding.exact, "matches": matches})
        else:
            line = (" | " if is_stream else "\n").join(_finding_lines(finding))
        print(line, flush=True)
    return 0


def run_status(args: argparse.Namespace) -> int:
    from console.places.importing.replacing import checked

    path = find_home().places
    places = checked(path) if path.exists() else None
    if not args.json:
        print(_status_text(places) if places else _NO_PLACES)
    elif places is None:
        print(json.dumps({"id": None, "made": None, "made_up": False, "sources": []}))
    else:
        sources = [s._asdict() | {"imported": s.imported.isoformat()} for s in places.sources]
        about = {"id": places.id, "made": places.made.isoformat(), "made_up": places.made_up}
        print(json.dumps(about | {"sources": sources}))
    return 0


def run_export(args: argparse.Namespace) -> int:
    from console.places.importing.replacing import export_places

    export_places(_places().path, args.file)
    print(f"Wrote {args.file}. It may hold hazards and gate codes: keep it private.")
    return 0


def run_take(args: argparse.Namespace) -> int:
    from console.places.importing.replacing import take_places

    print(_status_text(take_places(args.file, find_home().places)))
    return 0


def run_remove(args: argparse.Namespace) -> int:
    from console.places.importing.replacing import remove_places

    path = find_home().places
    had_places = path.exists()
    remove_places(path)
    print("Removed the places. Calls keep theirs." if had_places else "This desk has no places.")
    return 0


def run_practice_town(args: argparse.Namespace) -> int:
    from console.places.importing.replacing import replacing
    from console.places.practice_town import install_practice_town

    with replacing(find_home().places) as replacement:
        replacement.refuse_made_up()
        install_practice_town(replacement.draft, local_now())
        warn(replacement.finish(local_now()))
    print(_status_text(_places()))
    print("Before taking real calls, import your own or run: dispatch-console places remove")
    return 0


def run_print(args: argparse.Namespace) -> int:
    from console.reports.place_lists import run_order_document, street_index_document
    from console.reports.saving import save

    make = run_order_document if args.list == "run-order" else street_index_document
    save(args.file, make(_places(), local_now()).pdf())
    print(f"Wrote {args.file}.")
    return 0


def _places() -> "PlaceFile":
    from console.places.place_file import PlaceFile, PlacesError

    if not (path := find_home().places).exists():
        raise ConsoleError(_NO_PLACES)
    try:
        return PlaceFile(path)
    except PlacesError as error:
        raise ConsoleError(f"{error} Import the places again, or take another desk's.") from error


def _read_column(text: str) -> tuple[str, str]:
    field, equals, header = text.partition("=")
    if not (field.strip() and equals):
        raise ConsoleError(f"--column {text[:40]} should be written FIELD=HEADER, as in zone=BOX.")
    return field, header.strip()


@contextmanager
def _progress_line() -> "Iterator[Progress]":
    """Yield a function that shows progress on one line of a terminal, and nowhere else."""

    def show(step: str, done: int, total: int) -> None:
        if sys.stderr.isatty():
            text = f"{step}: {done * 100 // total}%" if total else step
            print(f"\r{text:<40}\r", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("", 0, 0)


def _preview_text(found: "Preview") -> str:
    lines = [f"Layer: {found.layer}"] if found.layer else []
    lines += [f"Columns: {', '.join(map('='.join, found.columns.items()))}"] * bool(found.columns)
    lines += [f"Coordinates: {found.crs}"] * bool(found.crs)
    lines += [table([found.row_headers, *found.rows[:10]])] * bool(found.rows)
    lines += [f"Warning: {warning}" for warning in found.warnings]
    return "\n".join([*lines, *map(str, found.questions)])


def _finding_lines(finding: "Finding") -> list[str]:
    lines = []
    for index, (place, _) in enumerate(finding.matches):
        sure = finding.certain and not index
        verdict = "Exact" if sure and finding.exact else "Estimated" if sure else "Maybe"
        parts = [place.name, place.address, place.town, place.zone and f"zone {place.zone}"]
        parts += [place.point and f"{place.latitude:.5f} {place.longitude:.5f}"]
        parts += [place.hazard and f"HAZARD: {place.hazard}", place.note]
        lines.append(f"{verdict}: {', '.join(dict.fromkeys(filter(None, parts)))}")
    return lines or ["Not found."]


def _status_text(places: "PlaceFile") -> str:
    rows = [
        (
            s.kind,
            f"{s.kept:,}",
            f"{s.skipped:,}",
            f"{s.imported:%Y-%m-%d %H:%M}",
            f"{s.file} {s.layer}",
        )
        for s in places.sources
    ]
    lines = [
        f"Places {places.id}, made {places.made:%Y-%m-%d %H:%M}.",
        *[_MADE_UP] * places.made_up,
    ]
    return "\n".join([*lines, table([("Kind", "Rows", "Skipped", "Imported", "From"), *rows])])
