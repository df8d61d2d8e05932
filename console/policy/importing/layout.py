"""The layout of a plan's sheet: its table, and what each column is read as."""

from typing import NamedTuple

from console.policy.importing.mapping import Field
from console.policy.importing.scopes import Scope
from console.sheets.cells import Row
from console.sheets.table import SheetTable


class Variant(NamedTuple):
    """The response columns that apply to one zone or time, such as `Rural response`."""

    scope: Scope
    columns: dict[Field, int]


class SheetLayout(NamedTuple):
    """A sheet's table, and the use that is made of each of its columns."""

    table: SheetTable
    columns: dict[Field, int]
    marked: list[int]  # columns that are each a plan, chosen with an X
    levels: dict[int, str]  # in a grid with a card on each row, the level of each column
    other_units: list[int]  # each names a further unit, or says how the one in its header travels
    variants: list[Variant]
    closing_hours: list[int]  # the column in which the hours end, where they take two
    doubts: list[str]  # what a person must settle before the rows can be read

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
