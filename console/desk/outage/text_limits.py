"""The limits on the length of typed text and on the size of the roster."""

from typing import Final

from console.core.errors import ConsoleError

LONGEST: Final = {
    "command": 2000,
    "note": 1000,
    "location": 300,
    "reason": 200,
    "disposition": 200,
    "hazard": 200,
    "plan": 200,
    "callback": 60,
    "caller": 60,
    "destination": 60,
    "post": 100,
    "call type": 40,
    "CAD number": 40,
    "kind": 40,
    "station": 40,
    "call sign": 16,
}
MOST_UNITS: Final = 1000


def limited(what: str, text: str) -> str:
    """Return `text`, or raise an error if it is longer than the limit for `what`."""
    if len(text) > LONGEST[what]:
        raise ConsoleError(
            f"The {what} has {len(text):,} characters, and the limit is {LONGEST[what]:,}."
        )
    return text
