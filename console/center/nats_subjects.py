"""The names of the center's NATS streams and subjects, and which of them a desk may use."""

from typing import Final

EVENTS: Final = "events"
DESKS: Final = "desks"


def subject(stream: str, key: str) -> str:
    """Return a key's own subject. Only that key may publish there, which proves the sender."""
    return f"center.{stream}.{key}"


def sender(of_subject: str) -> str:
    """Return the ID of the key that published to a subject."""
    return of_subject.rpartition(".")[2]


def reply_prefix(key: str) -> str:
    return f"_INBOX.{key}"


def may_publish(key: str) -> list[str]:
    """Return the subjects that let a desk create, read and add to a stream, but not empty it."""
    allowed = [f"$JS.API.CONSUMER.{action}.{EVENTS}.*" for action in ("CREATE", "MSG.NEXT")]
    for stream in (EVENTS, DESKS):
        allowed += [f"$JS.API.STREAM.{action}.{stream}" for action in ("CREATE", "INFO", "MSG.GET")]
        allowed.append(subject(stream, key))
    return allowed


def may_subscribe(key: str) -> list[str]:
    return [f"{reply_prefix(key)}.>", subject(DESKS, "*")]
