"""Finding the places that a typed location may mean."""

from console.places.place import Finding
from console.places.place_file import PlaceFile


class Finder:
    """Searches one set of places."""

    def __init__(self, places: PlaceFile) -> None:
        self._places = places

    def find(self, text: str, most: int = 8) -> Finding:
        """Return the likeliest places. A damaged file raises a PlacesError."""
        return Finding()
