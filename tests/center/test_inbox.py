"""Which received events a desk journals, and which it sets aside."""

import pytest

from console.center import message
from console.center.inbox import Inbox
from console.center.message import Delivery
from console.desk.home import local_now
from console.journal.events import Event
from tests.center.rig import agree, until


@pytest.fixture
def desks(make_center):
    center = make_center()
    return [center.desk(name) for name in "ABC"]


def last_event(desk):
    return desk.workstation.journal.own_events(1)[0]


def rehashed(event, **changes):
    event = event._replace(**changes)
    return event._replace(hash=event.digest())


def row(event, signer):
    return message.as_row(message.sign(event, signer.sync_state().membership))


def deliver(desk, *rows):
    """Deliver rows to a desk, and return the reasons for any that were set aside."""
    sync = desk.sync_state()
    list(Inbox(sync).receive([Delivery(sync.cursor.seq + 1, "", message.pack(rows))]))
    return [entry.reason.partition(": it ")[2] for entry in sync.exchange.list_set_aside(9)]


def test_a_relayed_event_that_was_changed_is_set_aside(desks):
    a, _, c = desks
    a.do("mode 1 by AB")
    event = last_event(a)
    true, signature = row(event, a), row(event, a)[len(Event._fields) :]
    changed = event._replace(body=event.body.replace('"1"', '"3"'))
    assert deliver(c, [*changed, *signature]) == ["was altered."]
    assert deliver(c, [*rehashed(changed), *signature])[0] == "has a false signature."
    assert c.state["mode"] == "standard"
    deliver(c, true)
    assert c.state["mode"] == "1"


def test_no_desk_can_add_to_anothers_journal(desks):
    a, b, c = desks
    a.do("call 17B1 @ Oak St")
    deliver(c, row(last_event(a), a))
    a.do("mode 3 by AB")
    assert deliver(c, row(last_event(a), b)) == [
        "is signed by Desk B but belongs to Desk A's journal."
    ]
    assert c.state["mode"] == "standard"


def test_no_desk_can_overrule_the_center_in_anothers_name(desks):
    a, b, c = desks
    a.do("mode 1 by AB")
    for desk in (b, c):
        deliver(desk, row(last_event(a), a))
    b.do("mode 3 by CD")
    assert deliver(c, row(rehashed(last_event(b), desk="A"), b)) == [
        "is signed by Desk B but bears the name of Desk A."
    ]
    assert c.state["mode"] == "1"


def test_entries_made_under_a_name_that_is_now_anothers_are_reported(desks):
    _, b, c = desks
    b.do("call 17B1 @ Oak St")
    deliver(c, row(rehashed(last_event(b), desk="A"), b))
    (note,) = c.sync_state().exchange.list_set_aside(9)
    assert (note.reason, note.seen) == (
        "Desk B shared entries that it made under the name “A”.",
        False,
    )


def test_a_key_that_is_not_on_the_roster_is_not_believed(desks, make_center):
    stranger = make_center().desk("A")
    stranger.do("mode 3 by XY")
    assert deliver(desks[2], row(last_event(stranger), stranger)) == [
        "is signed by a desk that is not on the roster."
    ]
    assert desks[2].state["mode"] == "standard"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"body": '{"note":"%s"}' % ("x" * message.LARGEST_BODY)}, "is larger than 512 KB."),
        ({"body": "[1]"}, "says something that this console cannot read."),
        ({"body": '{"mode":"7"}'}, "says something that this console cannot read."),
        ({"happened": "noon"}, "has an impossible time."),
        ({"desk": "A\nB"}, "is malformed."),
        ({"seq": 0}, "is malformed."),
        ({"seq": "1"}, "is not an event."),
        ({"kind": "\ud800"}, "is malformed."),
    ],
    ids=[
        "oversized",
        "a list",
        "no such mode",
        "no time",
        "two lines",
        "no number",
        "text",
        "surrogate",
    ],
)
def test_a_bad_event_is_set_aside_whole_and_its_neighbor_is_taken(desks, changes, reason):
    a, b, c = desks
    a.do("mode 3 by AB")
    call, bad = b.do("call 17B1 @ Oak St"), row(rehashed(last_event(a), **changes), a)
    assert deliver(c, bad, row(last_event(b), b)) == [reason]
    assert (c.state["mode"], c.state["calls"]) == ("standard", [call])
    exchange = c.sync_state().exchange
    assert message.unpack(exchange.set_aside_content(exchange.list_set_aside(1)[0].key)).events == [
        bad
    ]


@pytest.mark.parametrize("body", ["{}", '{"code":[1],"facts":7}', '{"received":"0001-01-01"}'])
def test_a_call_event_with_odd_fields_does_not_stop_its_neighbor(desks, body):
    a, b, c = desks
    a.do("call 6D2 @ Elm St")
    call, odd = b.do("call 17B1 @ Oak St"), rehashed(last_event(a), body=body)
    assert deliver(c, row(odd, a), row(last_event(b), b)) == []
    assert odd.hash in c.events
    assert call in c.state["calls"]


def test_a_newer_consoles_events_are_kept_and_passed_on(center):
    a, b = center.linked("AB")
    call, now = a.do("call 17B1 @ Oak St"), local_now()
    for subject, kind in (("drone:7", "drone.launched"), (f"call:{call}", "call.filmed")):
        a.workstation.journal.append(subject, kind, {"height": 40}, desk="A", happened=now, now=now)
    assert agree(a, b)["calls"] == [call]
    a.unlink()
    center.servers[0].wipe()
    (c,) = center.start().linked("C")
    agree(b, c)
    assert c.workstation.journal.heads("drone:7")[0].data == {"height": 40}
    assert c.status.set_aside == ()


def test_a_message_of_a_newer_format_is_applied_after_an_upgrade(desks, monkeypatch):
    a, _, c = desks
    a.do("mode 2 by AB")
    with monkeypatch.context() as newer:
        newer.setattr(message, "FORMAT", 2)
        data = message.pack([row(last_event(a), a)])
    list(Inbox(c.sync_state()).receive([Delivery(1, "", data)]))
    Inbox(c.sync_state()).retry_deferred()
    assert c.state["mode"] == "standard"
    monkeypatch.setattr("console.stored.FORMAT", 2)
    Inbox(c.sync_state()).retry_deferred()
    assert (c.state["mode"], c.sync_state().exchange.list_set_aside(1)) == ("2", [])


def test_an_oversized_event_is_reported_at_its_own_desk_and_holds_nothing_up(center):
    a, b = center.linked("AB")
    now, data = local_now(), {"text": "x" * message.LARGEST_MESSAGE}
    a.workstation.journal.append("memo", "memo.written", data, desk="A", happened=now, now=now)
    call = a.do("call 17B1 @ Oak St")
    until(lambda: b.state["calls"] == [call])
    assert until(lambda: a.status.warnings()) == [
        "An entry of this desk cannot be shared: it is larger than 512 KB."
    ]


def test_a_message_is_packed_with_the_released_keys_in_the_released_order():
    packed = message.pack([["é", 1]], "roster", unique=False)
    assert packed == b'{"format":1,"mark":"","roster":"roster","events":[["\\u00e9",1]]}'


def test_a_message_with_an_unknown_key_is_read():
    content = message.unpack(b'{"format":1,"roster":"","events":[["a",1]],"priority":2}')
    assert (content.events, content.model_extra) == ([["a", 1]], {"priority": 2})


@pytest.mark.parametrize("events", ["[[true]]", "[[1.0]]", "[[null]]", '["a"]', "{}"])
def test_a_message_whose_rows_are_not_text_and_integers_is_refused(events):
    with pytest.raises(message.RefusedError, match="cannot be read"):
        message.unpack(b'{"format":1,"roster":"","events":%s}' % events.encode())
