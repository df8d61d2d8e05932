"""The names of the center's streams and subjects, and what a desk may do with them."""

from typing import Final

EVENTS: Final = "events"
DESKS: Final = "desks"


def subject(stream: str, key: str) -> str:
    """Each key writes to a subject of its own, so the server vouches for who sent what."""
    return f"center.{stream}.{key}"


def sender(of_subject: str) -> str:
    return of_subject.rpartition(".")[2]


def reply_prefix(key: str) -> str:
    return f"_INBOX.{key}"


def may_publish(key: str) -> list[str]:
    """A desk may make a stream that is missing, and can neither change nor empty one."""
    allowed = [f"$JS.API.CONSUMER.{action}.{EVENTS}.*" for action in ("CREATE", "MSG.NEXT")]
    for stream in (EVENTS, DESKS):
        allowed += [f"$JS.API.STREAM.{action}.{stream}" for action in ("CREATE", "INFO", "MSG.GET")]
        allowed.append(subject(stream, key))
    return allowed


def may_subscribe(key: str) -> list[str]:
    return [f"{reply_prefix(key)}.>", subject(DESKS, "*")]
