"""The state of an import in the window, while an officer maps the sheet's columns and terms."""

from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Literal

from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.core.standing import read_day
from console.policy.importing.bundle_writer import PolicyIdentity, id_for, write_bundle
from console.policy.importing.mapping import Field, Meaning, SavedMappings, SheetMapping
from console.policy.importing.sheet_reader import SheetReading, read_sheet
from console.sheets.cells import match_key
from console.sheets.files import ReadOptions, read_grids


class ImportPreview:
    """A file with its mapping and its reading. A refused change leaves both as they were."""

    def __init__(self, file: Path, saved: SavedMappings, deck: Deck, options: ReadOptions) -> None:
        self.file, self.options = file, options
        self.grids = read_grids(file, options)
        self._saved, self._deck = saved, deck
        self.mapping = SheetMapping()
        self.reading: SheetReading = read_sheet(self.grids, self.mapping, deck)
        self.started_from = ""  # the policy whose saved mapping is in use
        self._try_latest_mapping()

    @property
    def name(self) -> str:
        """The policy's name from the exported sheet or the saved mapping, or ""."""
        return str(self.reading.details.get("name", self.mapping.name))

    @property
    def has_hidden_rows(self) -> bool:
        """Whether there is a choice to make about hidden and struck-out rows."""
        return self.options.include_hidden or any(grid.left_out for grid in self.grids)

    def identify(self, name: str, effective: str, options: ReadOptions) -> PolicyIdentity:
        """Return the identity to write the policy under, or refuse a sheet that is not ready.

        `options` are those that the officer chose last, which the file may have refused.
        """
        if options != self.options:
            raise ConsoleError("The file cannot be read with that encoding. Choose another.")
        if self.reading.layout.doubts:
            raise ConsoleError(" ".join(self.reading.layout.doubts))
        policy = id_for(name)
        # Next year's sheet must replace this year's policy, whatever ID that was given.
        if self.started_from and name == self.mapping.name:
            policy = self.started_from
        elif name == self.reading.details.get("name"):
            policy = self.reading.details["id"]
        return PolicyIdentity(policy, name, effective=read_day(effective) if effective else None)

    def write(self, identity: PolicyIdentity, drafts: Path, today: date) -> Path:
        """Write the draft and return its folder. The mapping is saved for the next sheet."""
        folder = drafts / identity.id
        write_bundle(self.reading, identity, self.file, folder, self._deck, today)
        self._saved.save(identity.id, self.mapping.replace(name=identity.name, worksheet=""))
        return folder

    def start_from(self, policy: str) -> None:
        """Use the mapping saved for that policy, or a blank mapping if the ID is empty."""
        mapping = self._saved.load(policy) if policy else SheetMapping()
        self._read(mapping.replace(worksheet=self.mapping.worksheet))
        self.started_from = policy

    def set_options(self, options: ReadOptions) -> None:
        """Read the file again with another encoding, or with or without its hidden rows."""
        grids = read_grids(self.file, options)
        self.reading = read_sheet(grids, self.mapping, self._deck)
        self.grids, self.options = grids, options

    def set_worksheet(self, name: str) -> None:
        self._read(self.mapping.replace(worksheet=name))

    def set_column(self, field: Field, header: str) -> None:
        """Give a field this column, taking it from any other field. An empty header means none."""
        layout = self.reading.layout
        columns = {name: layout.headers[column] for name, column in layout.columns.items()}
        left_out = {name: "" for name, given in self.mapping.columns.items() if not given}
        columns = {name: "" if given == header else given for name, given in columns.items()}
        others = self.mapping.other_units
        others = others and [other for other in others if other != header]
        columns = left_out | columns | {field: header}
        self._read(self.mapping.replace(columns=columns, other_units=others))

    def set_other_unit(self, index: int, header: str) -> None:
        """Put a column at that place in the list of further units. An empty header removes it."""
        layout = self.reading.layout
        others = [layout.headers[column] for column in layout.other_units]
        others[index : index + 1] = [header] if header else []
        taken = {name: "" for name, n in layout.columns.items() if layout.headers[n] == header}
        self._read(self.mapping.replace(columns=self.mapping.columns | taken, other_units=others))

    def set_meaning(self, term: str, meaning: Meaning | Literal[""]) -> None:
        """Give a local term a meaning. An empty meaning removes the one that it had."""
        means = {key: old for key, old in self.mapping.means.items() if key != match_key(term)}
        if meaning:
            means[match_key(term)] = meaning
        self._read(self.mapping.replace(means=means))

    def _read(self, mapping: SheetMapping) -> None:
        self.reading = read_sheet(self.grids, mapping, self._deck)
        self.mapping = mapping

    def _try_latest_mapping(self) -> None:
        """Start from the latest saved mapping, if this sheet reads better with it."""
        unmapped = (self.mapping, self.reading, "")
        for policy in self._saved.ids()[:1]:
            with suppress(ConsoleError):
                self.start_from(policy)
        if _progress(self.reading) <= _progress(unmapped[1]):
            self.mapping, self.reading, self.started_from = unmapped


def _progress(reading: SheetReading) -> tuple[int, int]:
    return (len(reading.rules), sum(term.meaning is not None for term in reading.terms))
