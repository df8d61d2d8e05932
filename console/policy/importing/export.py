"""A bundle as the rows of a sheet that people can edit, and that imports to the same answers."""

import tomllib
from pathlib import Path

from console.core.deck import Deck
from console.core.patterns import pattern_words
from console.policy.files import read_text
from console.policy.importing.details import DETAIL, detail_lines
from console.policy.importing.terms import unit_cell
from console.policy.load import LARGEST_RULES, MANIFEST, RULES, load_bundle
from console.policy.manifest import read_manifest
from console.policy.sheet import read_rows

_ALWAYS = ("Code", "Description", "Plan", "First responder", "Ambulance")
_ADVICE = "The rows below hold the policy's questions, notes and response details. Keep them."


def export_rows(folder: Path, deck: Deck) -> list[list[str]]:
    load_bundle(folder, deck)
    manifest = tomllib.loads(read_manifest(folder / MANIFEST).text)
    rows = []
    for row in read_rows(folder / RULES, read_text(folder / RULES, LARGEST_RULES)):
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
