"""The pydantic base of an event's body, and the type of the times that a body holds."""

from datetime import datetime
from typing import Annotated, Any, ClassVar, Self

from pydantic import PlainSerializer, PlainValidator, ValidationError

from console.journal.events import Event, stamp
from console.stored import ExtensibleModel


def read_stamp(text: object) -> datetime:
    """Return a stored time in the desk's own zone, or raise ValueError."""
    if not isinstance(text, str):
        raise ValueError("a time is stored as text")
    try:
        return datetime.fromisoformat(text).astimezone()
    except (OverflowError, OSError) as error:
        raise ValueError("the time is out of range") from error


# A time that is being written keeps the zone that it was given.
StoredTime = Annotated[
    datetime,
    PlainValidator(lambda value: value if isinstance(value, datetime) else read_stamp(value)),
    PlainSerializer(stamp),
]


class EventBody(ExtensibleModel):
    """What one kind of event says. The same model writes it and reads it."""

    kind: ClassVar[str]

    @classmethod
    def read(cls, event: Event) -> Self | None:
        """Return an event's body as this model, or None if it is not valid as one."""
        try:
            return cls.model_validate_json(event.body)
        except ValidationError:
            return None

    def to_data(self) -> dict[str, Any]:
        """Return the fields that were given, since older desks act on any field that is present."""
        return self.model_dump(mode="json", exclude_unset=True)
