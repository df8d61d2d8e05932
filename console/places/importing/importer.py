"""Importing a center's own files into its places file."""

import hashlib
import sqlite3
from contextlib import closing, nullcontext
from datetime import datetime
from pathlib import Path
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.places.importing.additions import Additions
from console.places.importing.cross_checks import (
    distance_warning,
    known_point,
    loss_warning,
    mismatches,
    place_sites,
)
from console.places.importing.reading import (
    Reading,
    check_row_count,
    explaining_errors,
    open_reading,
)
from console.places.importing.replacing import no_progress, replacing, take_places
from console.places.importing.request import (
    ImportRequest,
    Preview,
    Progress,
    Question,
    Report,
    Skipped,
)
from console.places.importing.rows import Address, Tally, UnusableRowError, UnwantedRowError
from console.places.importing.writer import Writer, start_file
from console.places.map_index import build_map_index
from console.places.place_file import PlaceFile
from console.places.search_index import build_search_index

__all__ = [
    "ImportRequest",
    "Preview",
    "Question",
    "Report",
    "import_places",
    "preview",
    "take_places",
]

_PROGRESS_ROWS: Final = 2000
_UNCHANGED: Final = "Nothing was imported, and the places are as they were."


class _Outcome(NamedTuple):
    kept: int
    skipped: tuple[Skipped, ...]
    digest: str
    warnings: list[str]


def preview(request: ImportRequest, target: Path | None = None) -> Preview:
    """Return how a file would be read. The places in `target` help to catch swapped coordinates."""
    with explaining_errors(request):
        layers, reading = open_reading(request, known_point(target))
        if isinstance(reading, Question):
            return Preview(layers, None, questions=(reading,))
        return reading.preview(layers)


def import_places(
    request: ImportRequest,
    target: Path,
    now: datetime,
    progress: Progress = no_progress,
    made_up: bool = False,
) -> Report:
    """Import a file. If anything is raised, by `progress` too, the target is left as it was."""
    with replacing(target, progress) as replacement, explaining_errors(request):
        if made_up:
            replacement.refuse_made_up()
        reading = _open(request, target, progress)
        old, warnings = replacement.old, []
        if old and old.made_up != made_up:
            old, warnings = None, ["The made-up practice town was removed."]
        with closing(sqlite3.connect(replacement.draft)) as db:
            progress("Keeping the other places", 0, 0)
            start_file(db, old, None if request.add else request.kind)
            warnings += distance_warning(db, reading.positions.middle)
            outcome = _store(db, old, reading, progress)
            warnings += loss_warning(db, old, request, outcome.kept) if old else ()
            _record_source(db, reading, outcome, now)
            db.execute("INSERT INTO about VALUES ('draft', ?, ?)", [now.isoformat(), made_up])
            id = _index(db, replacement.draft, progress)
        progress("Checking", 0, 0)
        warnings += [*reading.warnings, *outcome.warnings]
        warnings += mismatches(PlaceFile(replacement.draft), request.kind)
        warnings += replacement.finish(now)
    return Report(
        request.kind,
        request.file.name,
        reading.name,
        outcome.kept,
        reading.columns.headers,
        reading.positions.crs,
        outcome.skipped,
        tuple(dict.fromkeys(warnings)),
        id,
    )


def _open(request: ImportRequest, target: Path, progress: Progress) -> Reading:
    progress("Opening the file", 0, 0)
    _, reading = open_reading(request, known_point(target), progress)
    if isinstance(reading, Question):
        raise _refusal(request, [reading])
    if not reading.layer.sample:
        layer = f", layer {reading.name}," if reading.name else ""
        raise ConsoleError(f"{request.file}{layer} has no rows. {_UNCHANGED}")
    if reading.questions:
        raise _refusal(request, reading.questions)
    return reading


def _refusal(request: ImportRequest, questions: list[Question]) -> ConsoleError:
    return ConsoleError("\n".join([f"{request.file} was not imported.", *map(str, questions)]))


def _store(
    db: sqlite3.Connection, old: PlaceFile | None, reading: Reading, progress: Progress
) -> _Outcome:
    request, reader = reading.request, reading.reader
    writer, skipped, digest = Writer(db, request.kind), Tally(), hashlib.sha256()
    adds_addresses = request.add and request.kind == "addresses"
    additions = Additions(db, old, reader.doubts) if old and adds_addresses else None
    seen: set[int] = set()
    kept = faulty = 0
    with old.reading() if old else nullcontext():
        for done, record in enumerate(reading.layer.records()):
            if done % _PROGRESS_ROWS == 0:
                progress("Reading", done, max(done, reading.layer.total))
            check_row_count(request, done + 1)
            try:
                rows = reader.read(record)
                if (mark := hash(text := repr(rows))) in seen:
                    raise UnwantedRowError("The same as an earlier row")
                seen.add(mark)
                for row in rows:
                    if not (additions and isinstance(row, Address)):
                        writer.write(row)
                    elif new := additions.merge(row, record.number):
                        writer.write(new)
            except UnusableRowError as error:
                skipped.add(str(error), record.number)
                faulty += not isinstance(error, UnwantedRowError)
            else:
                digest.update(text.encode())
                kept += 1
    if reading.questions:
        raise _refusal(request, reading.questions)
    if not kept or faulty > kept:
        share = "Most rows" if kept else "The rows"
        reasons = [f"  {each}" for each in skipped.groups()]
        raise ConsoleError(
            "\n".join(
                [
                    f"{share} of {request.file} cannot be used as {request.kind}.",
                    *reasons,
                    _UNCHANGED,
                ]
            )
        )
    writer.finish()
    if additions:
        additions.finish()
    doubts = [f"{each}." for each in reader.doubts.groups()]
    return _Outcome(kept, skipped.groups(), digest.hexdigest(), writer.warnings + doubts)


def _record_source(
    db: sqlite3.Connection, reading: Reading, outcome: _Outcome, now: datetime
) -> None:
    request = reading.request
    query = "SELECT file FROM source WHERE kind = ? AND digest = ?"
    if same := db.execute(query, [request.kind, outcome.digest]).fetchone():
        raise ConsoleError(f"These rows were already imported from {same[0]}. {_UNCHANGED}")
    skipped = sum(each.total for each in outcome.skipped)
    db.execute(
        "INSERT INTO source VALUES (?, ?, ?, ?, ?, ?, ?)",
        [
            request.kind,
            request.file.name,
            reading.name,
            now.isoformat(),
            outcome.kept,
            skipped,
            outcome.digest,
        ],
    )


def _index(db: sqlite3.Connection, draft: Path, progress: Progress) -> str:
    """Make the derived tables, and return the ID that the finished set is given."""
    progress("Indexing the search", 0, 0)
    build_search_index(db)
    db.commit()
    place_sites(db, PlaceFile(draft))
    progress("Drawing the map", 0, 0)
    build_map_index(db)
    content = [
        db.execute(query).fetchall()
        for query in (
            "SELECT kind, digest FROM source ORDER BY kind, rowid",
            "SELECT * FROM site ORDER BY kind, rowid",
            "SELECT made_up FROM about",
        )
    ]
    id = hashlib.sha256(repr(content).encode()).hexdigest()[:16]
    db.execute("UPDATE about SET id = ?", [id])
    db.commit()
    return id
