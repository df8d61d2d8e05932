"""Reading a roster from a spreadsheet: call sign, kind and station."""

import re
from pathlib import Path
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.desk.outage.limits import MOST_UNITS, limited
from console.desk.outage.unit import read_kind, read_sign

_HEADINGS = (
    ("callsign", "unit", "unitid", "sign", "radioname", "unitname", "name"),
    ("kind", "type", "unittype", "unitkind", "level", "capability"),
    ("station", "homestation", "base", "post", "quarters"),
)
_TITLE_ROWS = 20


class Listing(NamedTuple):
    sign: str
    kind: str
    station: str


def read_roster(file: Path) -> tuple[list[Listing], str]:
    """Every unit and any doubt about the file's text, or a refusal that names the row."""
    from console.sheets.grid import read_grid

    grid = read_grid(file)
    rows = grid.rows
    top = next((n for n, row in enumerate(rows[:_TITLE_ROWS]) if _columns(row.cells)), None)
    if top is None:
        raise ConsoleError(f"{file} has no header row with the columns Call sign and Kind.")
    columns = _columns(rows[top].cells)
    found: dict[str, Listing] = {}
    for row in rows[top + 1 :]:
        sign, kind, station = (row.cells[n] if 0 <= n < len(row.cells) else "" for n in columns)
        if _columns(row.cells) or not (sign or kind or station):
            continue
        try:
            if not (sign and kind):
                raise ConsoleError(f"The {'kind' if sign else 'call sign'} is empty.")
            # A command takes a call sign as one word.
            sign = read_sign(sign.replace(" ", ""))
            listing = Listing(sign, read_kind(kind), limited("station", station))
            if found.setdefault(sign, listing) != listing:
                raise ConsoleError(f"{sign} is listed twice, differently.")
            if len(found) > MOST_UNITS:
                raise ConsoleError(f"A roster has at most {MOST_UNITS:,} units.")
        except ConsoleError as error:
            raise ConsoleError(f"{file}, row {row.number}: {error} No unit was added.") from error
    if not found:
        raise ConsoleError(f"{file} has no units under its header.")
    return list(found.values()), " ".join(grid.warnings)


def _columns(cells: list[str]) -> list[int]:
    """Where each column stands, -1 for no station. Empty unless this is the header."""
    names = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
    places = [next((names.index(n) for n in known if n in names), -1) for known in _HEADINGS]
    return places if min(places[:2]) >= 0 else []
