"""Reads and writes the center's small JSON files."""

import json
from pathlib import Path

from console.core.errors import ConsoleError
from console.disk import write_file
from console.stored import DamagedDataError, Model, StoredModel, read_stored


def read_center_file(file: Path, model: type[Model], what: str, remedy: str) -> Model:
    """Read a file that must exist. An error says `what` it should be, and gives the `remedy`."""
    try:
        found = read_stored(file, model)
    except DamagedDataError as error:
        raise ConsoleError(f"{file} is damaged, or is not {what}. {remedy}") from error
    if found is None:
        raise ConsoleError(f"There is no file {file}. {remedy}")
    return found


def write_center_file(file: Path, content: StoredModel) -> None:
    write_file(file, json.dumps(content.model_dump(by_alias=True), indent=1) + "\n")
