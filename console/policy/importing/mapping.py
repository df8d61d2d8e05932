"""What an officer says about a sheet: which column is which, and what its local terms mean."""

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Final, Literal, get_args

import tomli_w

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.policy.files import MEGABYTE, read_text
from console.policy.importing.staging import staged
from console.sheets.side_by_side import header_key
from console.stored import (
    FORMAT,
    DamagedDataError,
    NewerFormatError,
    StoredModel,
    validate_stored,
)

# Unlike a field, this may be given for several columns.
OTHER_UNIT: Final = "other_unit"

Field = Literal[
    "code",
    "card",
    "level",
    "number",
    "suffix",
    "description",
    "plan",
    "resources",
    "ambulance",
    "first_responder",
    "lights",
    "zone",
    "hours",
    "days",
    "status",
    "note",
    "when",
    "mode",
    "details",
    "source",
]
Meaning = Literal[
    "lights",
    "no_lights",
    "not_sent",
    "sent",
    "refer_fire",
    "refer_police",
    "refer_poison_control",
    "refer_nurse_line",
    "refer_alternate_care",
]
FIELDS: Final[tuple[Field, ...]] = get_args(Field)
# The rest occur only in an export.
SHEET_FIELDS: Final = FIELDS[: FIELDS.index("when")]
MEANINGS: Final[tuple[Meaning, ...]] = get_args(Meaning)
UNIT_FIELDS: Final[tuple[Literal["first_responder", "ambulance"], ...]] = (
    "first_responder",
    "ambulance",
)


class SheetMapping(StoredModel):
    format: int = FORMAT
    name: str = ""  # the policy's
    worksheet: str = ""
    columns: dict[Field, str] = {}  # each field's header; empty for "none, whatever is found"
    means: dict[str, Meaning] = {}  # by term_key()
    other_units: list[str] | None = None  # their headers; None for "whichever are found"


def term_key(text: str) -> str:
    """Terms and headers are alike when they differ only in case and spaces."""
    return header_key(text)


def read_columns(texts: Iterable[str]) -> dict[Field, str]:
    """`ambulance=Medic Unit`"""
    columns: dict[Field, str] = {}
    for text in texts:
        name, equals, header = (one_line(part) for part in text.partition("="))
        if equals and _word(name) == OTHER_UNIT:
            continue
        field = next((each for each in FIELDS if each == _word(name)), None)
        if not (field and equals):
            raise ConsoleError(
                f"'{text[:60]}' should be written FIELD=HEADER. "
                f"The fields are {', '.join([*SHEET_FIELDS, OTHER_UNIT])}."
            )
        if columns.setdefault(field, header) != header:
            raise ConsoleError(f"Two columns are given for {field}; give one.")
    return columns


def read_other_units(texts: Iterable[str]) -> list[str] | None:
    """Return the headers given as `other_unit=Truck`, or None if no text is about other units."""
    pairs = [text.partition("=") for text in texts]
    given = [one_line(header) for name, _, header in pairs if _word(one_line(name)) == OTHER_UNIT]
    return list(filter(None, given)) if given else None


def read_means(texts: Iterable[str]) -> dict[str, Meaning]:
    """`Code 3=lights`"""
    means: dict[str, Meaning] = {}
    for text in texts:
        term, _, name = (one_line(part) for part in text.rpartition("="))
        meaning = next((each for each in MEANINGS if each == _word(name)), None)
        if not (term and meaning):
            raise ConsoleError(
                f"'{text[:60]}' should be written TEXT=MEANING. "
                f"The meanings are {', '.join(MEANINGS)}."
            )
        if means.setdefault(term_key(term), meaning) != meaning:
            raise ConsoleError(f"'{term[:60]}' is given two meanings; give one.")
    return means


class SavedMappings:
    """One for each policy that this desk has imported, kept for next year's sheet."""

    def __init__(self, desk: Path) -> None:
        self._folder = desk / "mappings"

    def ids(self) -> list[str]:
        """The most recently saved first."""
        files = sorted(self._folder.glob("*.toml"), key=lambda file: -file.lstat().st_mtime)
        return [file.stem for file in files]

    def load(self, policy: str) -> SheetMapping:
        if policy not in (known := self.ids()):
            saved = ", ".join(known) or "none"
            raise ConsoleError(f"No mapping is saved for '{policy[:64]}'. Saved here: {saved}.")
        file = self._folder / f"{policy}.toml"
        try:
            return validate_stored(tomllib.loads(read_text(file, MEGABYTE)), SheetMapping, file)
        except (ValueError, RecursionError, DamagedDataError) as error:
            raise ConsoleError(f"{file} is damaged. Map the sheet again to replace it.") from error

    def save(self, policy: str, mapping: SheetMapping) -> None:
        try:
            self.load(policy)
        except NewerFormatError:
            raise
        except ConsoleError:
            pass
        data = mapping.model_dump(exclude_none=True)
        with staged(self._folder, {f"{policy}.toml": tomli_w.dumps(data)}):
            pass


def _word(name: str) -> str:
    return name.lower().replace(" ", "_").replace("-", "_")
