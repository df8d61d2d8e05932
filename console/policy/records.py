"""Reading and writing the small JSON files of keys, approvals, amendments and installs."""

import json
from collections.abc import Mapping
from pathlib import Path

from console.policy.files import MEGABYTE, read_text
from console.policy.problems import refusal
from console.stored import FORMAT, DamagedDataError, Model, StoredModel, parse_stored


def read_record(file: Path, model: type[Model], what: str) -> Model:
    """Read a record's file. `what` names its kind in an error, as in "an approval"."""
    return parse_record(read_text(file, MEGABYTE), model, what, file)


def parse_record(text: str | bytes, model: type[Model], what: str, file: Path) -> Model:
    """Read a record's text, and report any damage as a fault in `file`."""
    try:
        return parse_stored(text, model, file)
    except DamagedDataError as error:
        raise refusal(file, 0, f"is not {what}, or is {error}") from error


def record_text(data: Mapping[str, object]) -> str:
    """Return a record as canonical JSON, so that equal records have equal bytes."""
    return json.dumps({"format": FORMAT, **data}, indent=1, sort_keys=True, default=_plain) + "\n"


def _plain(value: object) -> object:
    # Defaults stay unwritten, because these bytes are signed.
    return value.model_dump(exclude_unset=True) if isinstance(value, StoredModel) else str(value)
