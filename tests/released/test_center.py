"""A center that the release set up still runs, and old and new desks understand each other."""

import base64
import json
import shutil

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

pytest.importorskip("nats", reason="needs the extra “center”")

from tests.released import shift, wire
from tests.released.compare import differences
from tests.released.driver import (
    EVENT_COLUMNS,
    FIXTURES,
    NEXT_DAY,
    desk_commands,
    recorded,
    stopped_clock,
    stored_events,
    succeed,
)

RELEASED = recorded("wire")
KEYS = RELEASED["keys"]


@pytest.fixture
def center(tmp_path):
    """The released center, served with an empty store. Its desk A is beside it, in `A`."""
    folder = shutil.copytree(FIXTURES / "center", tmp_path / "center")
    wire.move_to_free_port(folder, shutil.copytree(FIXTURES / "desk", tmp_path / "A"))
    with stopped_clock(NEXT_DAY), wire.serving(folder):
        yield folder


def contents(messages, stream):
    return [json.loads(each["data"]) for each in messages if f".{stream}." in each["subject"]]


def event_rows(messages):
    return [row for message in contents(messages, "events") for row in message["events"]]


def shape(message):
    return {key: type(value) for key, value in message.items()}


def test_a_new_desk_takes_in_the_released_messages(center, home):
    wire.send_messages(center, "A", KEYS["A"], RELEASED["messages"])
    succeed(home, "policy", "trust", shift.APPROVER.with_suffix(".pub"))
    succeed(home, "center", "join", center / "C.join")
    status = json.loads(succeed(home, "center", "status", "--json"))

    held = [list(event.values()) for event in stored_events(home / "journal.sqlite3")]
    sent = [row[: len(EVENT_COLUMNS)] for row in event_rows(RELEASED["messages"])]
    assert [row for row in sent if row not in held] == []
    assert len(sent) == len(stored_events(FIXTURES / "desk" / "journal.sqlite3"))
    expected = json.loads(json.dumps(RELEASED["status"]))
    for each in (expected, status):
        # When a desk was heard, and so how its clock compares, depends on when this test runs.
        each["roster"][0] |= {"contact": bool(each["roster"][0]["contact"]), "minutes_ahead": 0}
        each["roster"][2]["policy"] = bool(each["roster"][2]["policy"])
        each["set_aside"] = [sorted(aside) for aside in each["set_aside"]]
    expected["warnings"].append("Desk A's clock is behind.")
    assert differences(expected, status) == []


def test_the_released_member_links_and_sends_what_the_release_can_read(center, tmp_path):
    _, status = desk_commands(tmp_path / "A", "note A-2 after the upgrade", "status")
    messages = wire.read_messages(center, "A", KEYS["A"])

    assert shape(RELEASED["link"]).items() <= shape(status["link"]).items()
    assert {each["subject"] for each in messages} == {e["subject"] for e in RELEASED["messages"]}
    for stream in ("events", "desks"):
        released = contents(RELEASED["messages"], stream)[-1]
        for message in contents(messages, stream):
            assert message["format"] == 1
            assert shape(released).items() <= shape(message).items()
    roster = contents(messages, "events")[0]["roster"]
    assert roster == contents(RELEASED["messages"], "events")[0]["roster"]

    # The empty server was refilled with the very rows that the release sent, and one new one.
    released, rows = event_rows(RELEASED["messages"]), event_rows(messages)
    assert [row for row in released if row not in rows] == []
    (new,) = (row for row in rows if row not in released)
    assert list(map(type, new)) == list(map(type, released[0]))
    *_, event_hash, signer, signature = new
    assert signer == KEYS["A"]
    verify(members(roster)["A"]["key"], signature, f"event\n{event_hash}")


def test_the_released_center_admits_a_desk_with_a_file_that_the_release_can_read(home, tmp_path):
    folder = shutil.copytree(FIXTURES / "center", tmp_path / "center")
    succeed(home, "center", "add", folder, "--desk", "E")
    old, new = (json.loads((folder / f"{name}.join").read_text()) for name in "AE")
    assert shape(new) == shape(old)
    assert (new["format"], new["authority"]) == (1, old["authority"])
    before, after = members(old["roster"]), members(new["roster"])
    assert [after[name]["key"] for name in "ABCD"] == [before[name]["key"] for name in "ABCD"]
    assert [name for name in after if after[name]["revoked"]] == ["D"]
    authority = x509.load_pem_x509_certificate(old["authority"].encode()).public_key()
    signature, _, text = new["roster"].partition(" ")
    verify(base64.b64encode(authority.public_bytes_raw()), signature, f"roster\n{text}")


def members(roster):
    return {each["name"]: each for each in json.loads(roster.partition(" ")[2])["members"]}


def verify(key, signature, text):
    """Check a signature as the release does. A false one raises."""
    public = Ed25519PublicKey.from_public_bytes(base64.b64decode(key))
    public.verify(base64.b64decode(signature), f"dispatch-console {text}".encode())
