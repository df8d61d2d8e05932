"""The "Policy detail" rows of an export, which hold all of policy.toml so that nothing is lost."""

import json
import re
import tomllib
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, Final

from pydantic import ValidationError

from console.core.errors import ConsoleError
from console.policy.importing.terms import TomlTable
from console.policy.schema import FORMAT, Manifest
from console.sheets.cells import Row

DETAIL: Final = "Policy detail:"

_ITEM = re.compile(r"#(\d{1,6})")
_BARE = re.compile(r"[\w-]+", re.ASCII)


def detail_lines(value: object, path: Sequence[str] = ()) -> Iterator[str]:
    """Yield a line such as `facts.area.scope = "both"` for each value.

    Text in quotes is safe from a spreadsheet's conversions.
    """
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = {f"#{number}": item for number, item in enumerate(value, 1)}
    if isinstance(value, dict) and value:
        for key, inner in value.items():
            yield from detail_lines(inner, (*path, key if _BARE.fullmatch(key) else f'"{key}"'))
    elif value is not None:
        text = str(value) if isinstance(value, date) else json.dumps(value, ensure_ascii=False)
        yield f"{'.'.join(path)} = {text}"


def is_detail(row: Row) -> bool:
    return row.cells[0].lower() == DETAIL.lower()


def read_details(rows: Sequence[Row]) -> TomlTable:
    """Return the policy.toml that the rows hold. Any damaged row stops the import."""
    lines = [" ".join(filter(None, row.cells[1:])) for row in rows]
    try:
        data: TomlTable = _with_lists(tomllib.loads("\n".join(lines)))
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        number = rows[int(line[1]) - 1 if line else -1].number
        raise ConsoleError(
            f'Row {number}: this policy detail cannot be read. Write it as NAME = "text", once.'
        ) from error
    if isinstance(given := data.get("format"), int) and given > FORMAT:
        raise ConsoleError("This sheet was exported by a newer console; upgrade this one.")
    try:
        Manifest.model_validate(data)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(f'"#{n + 1}"' if isinstance(n, int) else n for n in fault["loc"])
        found = (row for row, line in zip(rows, lines, strict=True) if line.startswith(place))
        raise ConsoleError(
            f"Row {next(found, rows[0]).number}: the policy detail {place} is wrong. "
            f"{fault['msg']}."
        ) from error
    return data


def _with_lists(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if value and all(map(_ITEM.fullmatch, value)):
        return [_with_lists(value[key]) for key in sorted(value, key=lambda key: int(key[1:]))]
    return {key: _with_lists(inner) for key, inner in value.items()}
