"""What a typed location was found to be."""

from typing import Annotated, Literal, NamedTuple

from pydantic import ConfigDict, Field

from console.places.geometry import Point
from console.stored import StoredModel

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
# A `street` is a name with no number, which is offered but is too long to be a call's place.
PlaceKind = Literal["address", "estimated", "crossing", "landmark", "coordinates", "street"]


class Place(StoredModel):
    """A place as it is saved with a call. A later import does not alter it."""

    model_config = ConfigDict(extra="ignore", frozen=True)

    kind: PlaceKind
    address: str  # spelled as in the center's file, without the apartment or the town
    town: str = ""
    name: str = ""  # of the landmark that stands there
    zone: str | None = None
    latitude: Latitude | None = None  # an address list may have zones and no coordinates
    longitude: Longitude | None = None
    facts: dict[str, str] = {}  # the address's own
    zone_facts: dict[str, str] = {}
    hazard: str = ""  # a standing danger
    note: str = ""  # such as a gate code
    made_up: bool = False  # it is in the practice town

    @property
    def point(self) -> Point | None:
        return Point.if_known(self.latitude, self.longitude)

    def as_json(self) -> dict[str, object]:
        """Return the place as the terminal's replies give it."""
        return {**self.model_dump(), "estimated": self.kind == "estimated"}


class Match(NamedTuple):
    """A place that a typed location may mean."""

    place: Place
    # A location that finds this place and no other. It keeps the apartment that was typed.
    text: str


class Finding(NamedTuple):
    """The places that a typed location may mean, the likeliest first."""

    matches: tuple[Match, ...] = ()
    certain: bool = False  # the text can be nothing but the first match

    @property
    def place(self) -> Place | None:
        """The place to give a call, if there is no doubt about it."""
        return self.matches[0].place if self.certain else None

    @property
    def exact(self) -> bool:
        """Whether the place is certain and on file, and not estimated from a street's range."""
        return self.place is not None and self.place.kind != "estimated"


class Site(NamedTuple):
    """A station or a hospital."""

    name: str
    number: str  # its number or code, if the file gives one apart from the name
    address: str
    point: Point | None
