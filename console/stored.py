"""The pydantic base of every stored file and message, and the one reader of versioned data."""

import json
from pathlib import Path
from typing import Any, Final, Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from console.core.errors import ConsoleError
from console.disk import read_small

# Every format is at this version. When one changes, its model gets a number of its own.
FORMAT: Final = 1


class StoredModel(BaseModel):
    """Data that is read from a file or a message. An unknown key is an error."""

    # Building a validator is slow, so start-up builds only those that it uses.
    model_config = ConfigDict(extra="forbid", defer_build=True)

    def replace(self, **changes: object) -> Self:
        """Return a copy with some fields changed. The new values are not validated."""
        return self.model_copy(update=changes)

    # The first release offered the next three to other programs. Our own code uses pydantic's.

    def as_data(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in type(self).model_fields}
        return fields | (self.model_extra or {})

    @classmethod
    def validate(cls, data: object) -> Self:
        return cls.model_validate(data)

    @property
    def unknown_keys(self) -> str | None:
        return self.model_config["extra"]


class ExtensibleModel(StoredModel):
    """Data to which a newer console may add keys, which are kept."""

    model_config = ConfigDict(extra="allow")


Model = TypeVar("Model", bound=StoredModel)


class DamagedDataError(ConsoleError):
    """The data cannot be read. The message is the cause alone, and the caller adds the place."""


class NewerFormatError(ConsoleError):
    """A newer console wrote the data. It is probably valid, so it is never treated as damaged."""


def read_stored(file: Path, model: type[Model]) -> Model | None:
    """Read a small JSON file, or return None when there is no such file."""
    try:
        text = read_small(file)
    except ConsoleError as error:
        raise DamagedDataError(str(error)) from error
    return None if text is None else parse_stored(text, model, file)


def parse_stored(text: str | bytes, model: type[Model], source: object) -> Model:
    """Read JSON text. `source` names where it came from, for the error about a newer format."""
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise DamagedDataError(f"damaged at line {error.lineno}: {error.msg}") from error
    except (RecursionError, ValueError) as error:
        raise DamagedDataError("damaged: it is not text, or a value is too large") from error
    return validate_stored(data, model, source)


def validate_stored(data: object, model: type[Model], source: object) -> Model:
    """Check the format version of decoded JSON or TOML, and then its fields."""
    version = data.get("format") if isinstance(data, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise NewerFormatError(
            f"{source} has format {version}, from a newer console. Upgrade this console to read it."
        )
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise DamagedDataError(f"damaged at {first_fault(error)}") from error


def first_fault(error: ValidationError) -> str:
    """Return the path of the first invalid field, and what is wrong with it."""
    first = error.errors()[0]
    path = ".".join(map(str, first["loc"]))[:80]
    return f"{path or 'the top'}: {first['msg']}"
