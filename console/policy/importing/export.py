"""Exporting a bundle as rows that people can edit, and that import to the same answers."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path

from console.core.bundle import Bundle
from console.core.deck import Deck
from console.core.modes import STANDARD
from console.core.patterns import pattern_text, pattern_words
from console.core.responses import Response
from console.policy.amendments import Amendment, amend, amendment_rule
from console.policy.files import read_bundle_text
from console.policy.importing.policy_details import DETAIL, detail_lines
from console.policy.importing.terms import TomlTable, unit_cell
from console.policy.load import LARGEST_RULES, MANIFEST, RULES, load_bundle
from console.policy.manifest import read_manifest
from console.policy.rules_csv import RuleRow, read_rows

_CODES_A_ROW = 25
_ALWAYS = ("Code", "Description", "Plan", "First responder", "Ambulance")
_ADVICE = "The rows below hold the policy's questions, notes and response details. Keep them."


def export_rows(folder: Path, deck: Deck, amendments: Sequence[Amendment] = ()) -> list[list[str]]:
    """Return the sheet's rows: a header, the rules as amended, and the policy details."""
    bundle = load_bundle(folder, deck)
    manifest = tomllib.loads(read_manifest(folder / MANIFEST).text)
    rules = list(read_rows(folder / RULES, read_bundle_text(folder / RULES, LARGEST_RULES).text))
    if amendments:
        names = {
            amendment_rule(amendment, bundle, deck).response: _declare(amendment, manifest)
            for amendment in amendments
        }
        rules = sorted(_amended_rows(amend(bundle, amendments, deck), rules, names))
    rows = []
    for row in rules:
        response = manifest["responses"].get(row.response.lower(), {})
        rows.append(
            {
                "Code": ", ".join(pattern_words(row.codes)),
                "Description": row.description,
                "Crisis level": row.mode,
                "Only when": row.when,
                "Plan": row.plan or response.get("plan", ""),
                "Resources": row.resources,
                "First responder": unit_cell(response, "first_responder"),
                "Ambulance": unit_cell(response, "ambulance"),
                "Response details": row.response,
                "Place in the policy": row.source,
            }
        )
    header = [name for name in rows[0] if name in _ALWAYS or any(row[name] for row in rows)]
    table = [header, *([row[name] for name in header] for row in rows)]
    foot = [[], ["", _ADVICE], *([DETAIL, line] for line in detail_lines(manifest))]
    return table + [row + [""] * (len(header) - len(row)) for row in foot]


def _declare(amendment: Amendment, manifest: TomlTable) -> str:
    """Add an amendment's response to the manifest, and return the response's name."""
    responses, notes = manifest["responses"], manifest.setdefault("notes", {})
    names = (f"amendment-{number}" for number in count(1))
    name = next(name for name in names if name not in responses and name not in notes)
    responses[name] = amendment.response.model_dump(exclude_unset=True)
    if amendment.reason:
        notes[name] = {"text": f"Amended: {amendment.reason}"}
        responses[name]["notes"] = [name]
    return name


def _amended_rows(
    bundle: Bundle, rows: list[RuleRow], names: Mapping[Response | None, str]
) -> Iterator[RuleRow]:
    """Yield the rules in force. A rule with no line in rules.csv comes from an amendment."""
    by_line = {row.line: row for row in rows}
    for mode, table in bundle.tables.items():
        for rule in table.rules:
            row = by_line.get(rule.line) or RuleRow(0, "", names[rule.response], rule.source)
            for start in range(0, len(rule.codes), _CODES_A_ROW):
                yield row._replace(
                    codes=" ".join(map(pattern_text, rule.codes[start : start + _CODES_A_ROW])),
                    when=" ".join(map("=".join, rule.when)),
                    mode="" if mode == STANDARD else mode,
                    description=rule.description,
                )
