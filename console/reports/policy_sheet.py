"""Exporting a bundle as a spreadsheet."""

from pathlib import Path

from console.core.errors import ConsoleError
from console.policy.bundle_store import BundleStore
from console.policy.cards import load_deck
from console.policy.importing.export import export_rows
from console.policy.load import RULES
from console.policy.policy_file import as_folder
from console.reports.saving import save
from console.reports.spreadsheet import as_csv
from console.sheets.xlsx_writer import as_xlsx


def export(bundle_store: BundleStore, name: str, file: Path) -> str:
    """Write a bundle to a .csv or .xlsx file, and return a note if it has amendments."""
    kind, place = file.suffix.lower(), bundle_store.locate(name)
    if kind not in (".csv", ".xlsx"):
        raise ConsoleError(f"{file} cannot be written: its name must end in .xlsx or .csv.")
    if file.resolve() == (place / RULES).resolve():
        raise ConsoleError(f"{file} is part of the bundle itself. Name another file.")
    amendments = bundle_store.amendments(name)
    with as_folder(place) as folder:
        rows = export_rows(folder, load_deck(), amendments)
    save(file, as_csv(rows) if kind == ".csv" else as_xlsx(rows))
    return "The local amendments are written into its rules." if amendments else ""
