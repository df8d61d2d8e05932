"""The small JSON files that stand beside bundles: keys, approvals, amendments and the ledger."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Final, TypeVar

from console.core.errors import ConsoleError
from console.policy.files import MEGABYTE, read_text
from console.policy.problems import refusal
from console.shapes import Shape, ValidationError, first_fault

FORMAT: Final = 1

Record = TypeVar("Record", bound=Shape)


class NewerFormatError(ConsoleError):
    """The file is sound for all we know, so it must not be set aside as damaged."""


def read_record(file: Path, shape: type[Record], what: str) -> Record:
    text = read_text(file, MEGABYTE)
    return parse_record(text, shape, what, file)


def parse_record(text: str | bytes, shape: type[Record], what: str, file: Path) -> Record:
    try:
        data = json.loads(text)
        if (
            isinstance(data, dict)
            and isinstance(given := data.get("format"), int)
            and given > FORMAT
        ):
            raise NewerFormatError(f"{file} has format {given}. Upgrade this console to read it.")
        return shape.validate(data)
    except ValidationError as error:
        raise refusal(file, 0, f"is not {what}, or is damaged ({first_fault(error)})") from error
    except (RecursionError, ValueError) as error:
        raise refusal(file, 0, f"is not {what}, or is damaged") from error


def record_text(data: Mapping[str, object]) -> str:
    """The one spelling of a record, so that equal records have equal bytes."""
    return json.dumps({"format": FORMAT, **data}, indent=1, sort_keys=True, default=_plain) + "\n"


def _plain(value: object) -> object:
    # A shape holds only the keys that were given; its defaults stay unwritten.
    return vars(value) if isinstance(value, Shape) else str(value)
