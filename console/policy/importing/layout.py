"""The layout of a plan's sheet: its table, and what each column is read as."""

from dataclasses import dataclass, field
from typing import NamedTuple

from console.policy.importing.mapping import Field
from console.policy.importing.scopes import Scope
from console.sheets.cells import Row
from console.sheets.table import SheetTable


class Variant(NamedTuple):
    """The response columns that apply to one zone or time, such as `Rural response`."""

    scope: Scope
    columns: dict[Field, int]


@dataclass
class SheetLayout:
    """A sheet's table, and the use that is made of each of its columns."""

    table: SheetTable
    columns: dict[Field, int] = field(default_factory=dict)
    marked: list[int] = field(default_factory=list)  # each is a plan, chosen with an X
    levels: dict[int, str] = field(default_factory=dict)  # each holds one level's plans
    other_units: list[int] = field(default_factory=list)  # each is about a further unit
    variants: list[Variant] = field(default_factory=list)
    closing_hours: list[int] = field(default_factory=list)  # where hours take two, the second
    doubts: list[str] = field(default_factory=list)  # what must be settled before rows are read

    @property
    def headers(self) -> list[str]:
        return self.table.headers

    @property
    def body(self) -> list[Row]:
        return self.table.body

    def used(self) -> set[int]:
        """Return the columns that are read."""
        varied = (column for variant in self.variants for column in variant.columns.values())
        extra = (*self.other_units, *self.closing_hours, *varied)
        return {*self.columns.values(), *self.marked, *self.levels, *extra}

    def spare(self) -> list[int]:
        """Return the columns that hold something and are not read."""
        unused = sorted(set(range(len(self.headers))) - self.used())
        return [column for column in unused if any(row.cells[column] for row in self.body)]

    def unread(self) -> list[str]:
        """Return the headers of the columns that hold something and are not read."""
        return [self.headers[column] for column in self.spare()]
