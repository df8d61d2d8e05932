"""What an officer says about a sheet: which column is which, and what its local terms mean."""

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Final, Literal, get_args

import tomli_w

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.disk import write_file
from console.policy.files import MEGABYTE, read_text
from console.sheets.cells import match_key
from console.sheets.choices import find_name, split_column_flags
from console.stored import FORMAT, DamagedDataError, NewerFormatError, StoredModel, validate_stored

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
UNIT_FIELDS: Final = ("first_responder", "ambulance")
SENDING_FIELDS: Final[tuple[Field, ...]] = ("plan", *UNIT_FIELDS)  # they say what a row sends


class SheetMapping(StoredModel):
    """An officer's choices for reading a plan: its worksheet, columns and local terms."""

    format: int = FORMAT
    name: str = ""  # the policy's name
    worksheet: str = ""
    columns: dict[Field, str] = {}  # each field's header; empty for "none, whatever is found"
    means: dict[str, Meaning] = {}  # by match_key()
    other_units: list[str] | None = None  # their headers; None for "whichever are found"


def read_columns(texts: Iterable[str]) -> tuple[dict[Field, str], list[str] | None]:
    """Return each field's header and the other units' headers, from `ambulance=Medic Unit` texts.

    The second value is None if no text is about other units.
    """
    columns: dict[Field, str] = {}
    other_units = []
    known: list[Field | Literal["other_unit"]] = [*FIELDS, OTHER_UNIT]
    offered = ", ".join([*SHEET_FIELDS, OTHER_UNIT])
    refusal = f"'{{}}' should be written FIELD=HEADER. The fields are {offered}."
    for field, header in split_column_flags(texts, known, refusal):
        if field == OTHER_UNIT:
            other_units.append(header)
        elif columns.setdefault(field, header) != header:
            raise ConsoleError(f"Two columns are given for {field}; give one.")
    return columns, list(filter(None, other_units)) if other_units else None


def read_means(texts: Iterable[str]) -> dict[str, Meaning]:
    """Return each local term's meaning, from texts such as `Code 3=lights`."""
    means: dict[str, Meaning] = {}
    for text in texts:
        term, _, name = (one_line(part) for part in text.rpartition("="))
        meaning = find_name(name, MEANINGS)
        if not (term and meaning):
            raise ConsoleError(
                f"'{text[:60]}' should be written TEXT=MEANING. "
                f"The meanings are {', '.join(MEANINGS)}."
            )
        if means.setdefault(match_key(term), meaning) != meaning:
            raise ConsoleError(f"'{term[:60]}' is given two meanings; give one.")
    return means


class SavedMappings:
    """The mapping of each policy that this desk has imported, kept for next year's sheet."""

    def __init__(self, home: Path) -> None:
        self._folder = home / "mappings"

    def ids(self) -> list[str]:
        """Return the IDs of the policies that have a mapping, the most recently saved first."""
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
        """Save a policy's mapping, unless that would overwrite one from a newer console."""
        try:
            self.load(policy)
        except NewerFormatError:
            raise
        except ConsoleError:
            pass
        text = tomli_w.dumps(mapping.model_dump(exclude_none=True))
        write_file(self._folder / f"{policy}.toml", text)
