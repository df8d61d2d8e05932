"""Writing what was read from a sheet as a bundle, which is loaded once before it is kept."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import tomli_w

from console.core.bundle import Bundle
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.core.patterns import MOST_PATTERNS, pattern_text
from console.core.text import one_line
from console.disk import make_folder, replace_file
from console.policy.entries import UNASSIGNED
from console.policy.import_warnings import with_import_warnings
from console.policy.importing.imported_rule import ImportedRule
from console.policy.importing.scope_questions import slug
from console.policy.importing.sheet_reader import SheetReading
from console.policy.importing.terms import TomlTable
from console.policy.importing.warnings import list_warnings
from console.policy.load import MANIFEST, RULES, load_bundle
from console.policy.manifest import read_manifest
from console.policy.problems import BundleError
from console.policy.rules_csv import RuleRow, rules_text
from console.policy.schema import FORMAT

_ID = re.compile(r"[a-z0-9][a-z0-9_-]{0,63}")
_IMPORTED = "Imported from "
_EARLIER = re.compile(rf"{_IMPORTED}.*? on \d{{4}}-\d\d-\d\d\. ?")
_LONGEST_PROVENANCE = 600
_WORDS = {"yes": "lights", "no": "no_lights", "not_stated": ""}


class PolicyIdentity(NamedTuple):
    """A policy's ID, name, version and start. Empty ones come from the sheet, ID or date."""

    id: str
    name: str = ""
    version: str = ""
    effective: date | None = None


def read_id(text: str) -> str:
    """Return a typed policy ID in lower case, or refuse it."""
    if not _ID.fullmatch(policy := text.strip().lower()):
        raise ConsoleError(
            f"'{text[:70]}' cannot be an ID. Use up to 64 letters, digits, - and _, as in "
            "lakeside-2027."
        )
    return policy


def id_for(name: str) -> str:
    """Return the ID for a policy's name: `Lakeside EMS` gives `lakeside-ems`."""
    if not (policy := slug(name)[:64]):
        raise ConsoleError("Give the policy a name, such as Lakeside EMS.")
    return policy


def write_bundle(
    reading: SheetReading,
    identity: PolicyIdentity,
    sheet: Path,
    folder: Path,
    deck: Deck,
    today: date,
) -> Bundle:
    """Write and return the bundle. It replaces an earlier import, never a hand-written bundle."""
    if not reading.rules:
        raise ConsoleError("No row could be imported, so nothing was written.")
    _check_nothing_is_lost(folder, sheet)
    responses = _ResponseNames(reading.details)
    rules = rules_text(list(_rule_rows(reading, responses)))
    manifest = _manifest(reading.details, identity, sheet, today) | {"responses": responses.named}
    if reading.facts:
        manifest["facts"] = reading.facts | manifest.get("facts", {})
    if responses.notes:
        manifest["notes"] = responses.notes
    text = with_import_warnings(tomli_w.dumps(manifest), list_warnings(reading))
    try:
        return _write_if_it_loads(folder, {RULES: rules, MANIFEST: text}, deck)
    except BundleError as error:
        causes = "; ".join(f"{fault.file.name}: {fault.cause}" for fault in error.problems[:3])
        raise ConsoleError(f"Nothing was written: the policy would not load. {causes}.") from error


def _write_if_it_loads(folder: Path, files: dict[str, str], deck: Deck) -> Bundle:
    """Write the files to a temporary folder, load them there, and only then move them in."""
    is_new = not os.path.lexists(folder)
    try:
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        with TemporaryDirectory(prefix=".", dir=folder, ignore_cleanup_errors=True) as trial_folder:
            for name, text in files.items():
                with Path(trial_folder, name).open("wb") as stream:
                    stream.write(text.encode())
                    stream.flush()
                    os.fsync(stream.fileno())
            bundle = load_bundle(Path(trial_folder), deck)
            for name in files:
                replace_file(Path(trial_folder, name), folder / name)
        return bundle
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise ConsoleError(f"{folder} cannot be written: {cause}.") from error
    finally:
        if is_new:
            # This removes the folder only if it is still empty.
            with suppress(OSError):
                folder.rmdir()


def _check_nothing_is_lost(folder: Path, sheet: Path) -> None:
    files = [folder / MANIFEST, folder / RULES]
    try:
        if not (there := [file for file in files if file.exists()]):
            return
        ours = read_manifest(files[0]).manifest.provenance.startswith(_IMPORTED)
        if ours and not any(file.samefile(sheet) for file in there):
            return
    except (ConsoleError, OSError):
        pass
    raise ConsoleError(
        f"{folder} already holds a {MANIFEST} or {RULES} that would be lost. Name another folder."
    )


def _manifest(details: TomlTable, identity: PolicyIdentity, sheet: Path, today: date) -> TomlTable:
    name = identity.id.replace("-", " ").replace("_", " ").title()
    manifest: TomlTable = {"format": FORMAT, "id": identity.id, "name": name, "version": str(today)}
    earlier = _EARLIER.sub("", details.get("provenance", ""), count=1)
    provenance = f"{_IMPORTED}{one_line(sheet.name)[:100]} on {today}. {earlier}".strip()
    given = {key: value for key, value in identity._asdict().items() if value}
    return manifest | details | given | {"provenance": provenance[:_LONGEST_PROVENANCE]}


class _ResponseNames:
    """Names each response for what it sends. Rows that send the same units share one name."""

    def __init__(self, details: TomlTable) -> None:
        self.named = dict(details.get("responses", {}))
        self.notes = dict(details.get("notes", {}))
        self._names: dict[str, str] = {}  # by the repr() of the response or note
        self._counts: dict[str, int] = {}

    def name(self, rule: ImportedRule) -> str:
        if rule.sending is None:
            return UNASSIGNED
        response, plan, name = rule.sending
        if rule.note:
            notes = [*response.get("notes", ()), self._add("note", {"text": rule.note}, self.notes)]
            response = (response or {"plan": plan}) | {"notes": notes}
        elif name or not response:
            return name
        return self._add(_stem(response), response, self.named)

    def _add(self, stem: str, value: TomlTable, table: TomlTable) -> str:
        """Return the value's name in the table, adding it as `stem`, `stem-2`… the first time."""
        key = repr(value)
        if key not in self._names:
            name = stem
            while name in table:
                self._counts[stem] = self._counts.get(stem, 1) + 1
                name = f"{stem}-{self._counts[stem]}"
            self._names[key], table[name] = name, value
        return self._names[key]


def _stem(response: TomlTable) -> str:
    parts = [
        "_".join(filter(None, (unit["role"], _WORDS[unit.get("lights", "not_stated")])))
        for unit in response.get("units", ())
    ]
    return "-".join(parts)[:56] or (f"refer_{response['refer']}" if "refer" in response else "plan")


def _rule_rows(reading: SheetReading, responses: _ResponseNames) -> Iterator[RuleRow]:
    for rule in reading.all_rules:
        row = RuleRow(
            rule.row,
            response=responses.name(rule),
            source=rule.source or rule.place,
            when=" ".join(map("=".join, rule.when)),
            mode=rule.mode,
            description=rule.description,
            plan=rule.sending.plan if rule.sending else "",
            resources=rule.resources if rule.sending else "",
        )
        for start in range(0, len(rule.codes), MOST_PATTERNS):
            codes = rule.codes[start : start + MOST_PATTERNS]
            yield row._replace(codes=" ".join(map(pattern_text, codes)))
