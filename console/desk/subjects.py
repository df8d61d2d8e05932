"""Prefixes of the journal's subjects. A subject names the one thing that an event is about."""

from typing import Final

CALL: Final = "call:"
ATTEMPT: Final = "attempt:"  # in training records only
