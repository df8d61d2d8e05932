"""Reading the center's small, versioned JSON files."""

import json
from pathlib import Path
from typing import Final, TypeVar

from console.core.errors import ConsoleError
from console.disk import (
    read_small,
    write_file,
)
from console.shapes import Shape

FORMAT: Final = 1

S = TypeVar("S", bound=Shape)


def read_stored(file: Path, shape: type[S], what: str, remedy: str) -> S:
    try:
        text = read_small(file)
    except ConsoleError as error:
        raise ConsoleError(f"{file} cannot be read as {what}: {error}. {remedy}") from error
    if text is None:
        raise ConsoleError(f"There is no file {file}. {remedy}")
    try:
        data = json.loads(text)
        if data["format"] > FORMAT:
            raise ConsoleError(f"{file} is from a newer console. Upgrade this one.")
        return shape.validate(data)
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise ConsoleError(f"{file} is damaged, or is not {what}. {remedy}") from error


def write_stored(file: Path, shape: Shape) -> None:
    write_file(file, json.dumps(shape, default=Shape.as_data, indent=1) + "\n")
