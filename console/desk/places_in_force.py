"""The places that a desk uses, which follow each import without a restart."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from console.disk import file_stamps
from console.places.place import Finding
from console.places.place_file import PlaceFile, PlacesError

if TYPE_CHECKING:
    from console.places.finder import Finder


class PlacesInForce:
    """A desk's places, if it has any. Nothing here raises, so that no call is ever held up."""

    def __init__(self, path: Path) -> None:
        self.path = path  # a training desk points this at other places
        self._stamp: object = None
        self._file: PlaceFile | None = None
        self._finder: Finder | None = None
        self._found: tuple[str, Finding] | None = None
        self._fault = ""

    @property
    def current(self) -> PlaceFile | None:
        """The places as they now are on disk, or None if there are none or they are unusable."""
        stamps = file_stamps([self.path])
        if (self.path, stamps) != self._stamp:
            self._stamp, self._fault = (self.path, stamps), ""
            self._file = self._finder = self._found = None
            with self.guarded():
                self._file = PlaceFile(self.path) if stamps else None
        return self._file

    @property
    def with_sites(self) -> PlaceFile | None:
        """The places, with stations, hospitals and run order read, so that using them is safe."""
        with self.guarded():
            if places := self.current:
                places.read_sites()
            return places
        return None

    @property
    def fault(self) -> str:
        """Why the places cannot be used, or nothing."""
        self.current  # noqa: B018 - reading it notices a file that was replaced
        return self._fault

    def find(self, text: str) -> Finding:
        """Return the places that a typed location may mean."""
        places = self.current
        if places is None or not text.strip():
            return Finding()
        # The suggestions, the preview and the save all ask about the same text.
        if self._found is None or self._found[0] != text:
            from console.places.finder import Finder

            self._found = (text, Finding())
            with self.guarded():
                self._finder = self._finder or Finder(places)
                self._found = (text, self._finder.find(text))
        return self._found[1]

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Turn a damaged file into a fault on the screen, and carry on after the block."""
        try:
            yield
        except PlacesError as error:
            self.report_damage(str(error))

    def report_damage(self, cause: str) -> None:
        self._fault = (
            f"{cause} Locations may be unverified, and units not in order of distance, "
            "until the places are imported again."
        )
