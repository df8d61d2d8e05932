"""Desks and a real server, with things going wrong between them."""

import json
import shutil
from datetime import timedelta

import pytest

from console.center import message, presence
from console.center.health import check_link
from console.center.status import DeskSummary
from console.desk import last_mode
from console.desk.home import Home, local_now
from console.places.practice_town import install_practice_town
from tests.center.rig import agree, on_connection, until


@pytest.mark.quick
def test_the_mode_calls_and_units_reach_every_desk(center):
    a, b, c = center.linked("ABC")
    call = a.do("unit add M1 als", "mode 2 by AB", "call 17B1 @ 12 Oak St")
    agree(a, b)
    b.do(f"send M1 {call}")
    state = agree(a, b, c)
    assert (state["mode"], state["calls"], state["conflicts"]) == ("2", [call], [])
    assert c.dispatch.board.jobs["M1"][0][0].location == "12 Oak St"
    assert c.client.announcement.startswith("Desk A declared Level 2 at ")
    assert a.client.announcement == ""
    c.poll()
    assert last_mode.read(c.home)[1].mode == "2"


def test_a_supervisor_sees_each_desks_mode_policy_and_last_contact(center):
    a, b = center.linked("AB")
    a.do("mode 1 by AB")
    # B is not polled: a terminal that waits for a command must still tell the truth.
    until(lambda: [peer.mode for peer in a.status.peers] == ["Level 1", "Level 1", ""])
    assert a.status.headline(local_now()) == "Linked, 2 desks"
    assert a.status.peers[1].policy.endswith(f"version {b.workstation.policy.book.policy.version}")
    b.unlink()
    until(lambda: a.status.desks == 1)
    (c,) = center.linked("C")
    rows = [c.status.row(peer, local_now()) for peer in c.status.peers]
    assert [row[:3] for row in rows[:2]] == [
        ("A", "Linked", "Level 1"),
        ("B", "Not linked", "Level 1"),
    ]
    assert local_now() - c.status.peers[1].contact < timedelta(minutes=2)


def test_the_time_at_which_a_desk_last_had_every_event_is_saved_when_it_closes(center):
    a, b = center.linked("AB")
    assert presence.Presence(a.home).last_linked is not None
    before = local_now()
    b.do("mode 1 by AB")
    agree(a, b)
    a.unlink()
    until(lambda: presence.Presence(a.home).last_linked >= before)
    saved = presence.Presence(a.home).last_linked
    center.servers[0].kill()
    a.link()
    until(lambda: a.status.state == "alone")
    assert a.status.since == presence.Presence(a.home).last_linked == saved


def test_nothing_is_lost_or_doubled_when_the_server_is_killed_mid_stream(center):
    a, b = center.linked("AB")
    calls = []
    for n in range(30):
        calls += [desk.do(f"call 17B1 @ {n} Oak St") for desk in (a, b)]
        if n == 15:
            center.servers[0].kill()
    until(lambda: a.status.state == "alone" and a.status.unsent >= 14)
    assert a.status.headline(local_now()).startswith("Working alone since ")
    center.start()
    assert agree(a, b, center.desk("C").link())["calls"] == sorted(set(calls))
    assert len(set(calls)) == 60


def test_a_desk_that_was_cut_off_rejoins_and_every_desk_shows_the_clashes(center):
    cable = center.cable("B")
    a, b, c = center.linked("ABC")
    a.do("unit add M1 als")
    agree(a, b)
    cable.pulled = True
    first, second = a.do("call 17B1 @ Oak St"), b.do("call 6D2 @ Elm St")
    a.do(f"send M1 {first}", "mode 2 by AB")
    b.do(f"send M1 {second}", "mode 3 by CD")
    until(lambda: b.status.state == "alone")
    assert b.state["mode"] == "3"
    cable.pulled = False
    until(lambda: len(a.state["conflicts"]) == 2)
    mode, unit = agree(a, b, c)["conflicts"]
    assert "Level 2 by AB at desk A" in mode["text"]
    assert "Level 3 by CD at desk B" in mode["text"]
    assert unit["text"] == f"M1 was sent to more than one call: {first} and {second}."
    c.do("mode 3 by EF", unit["remedies"]["Keep on B-1"])
    state = agree(a, b, c)
    assert (state["mode"], state["conflicts"]) == ("3", [])


def test_desks_refill_a_wiped_server_also_with_an_absent_desks_events(center):
    a, b = center.linked("AB")
    calls = [a.do("call 17B1 @ Oak St"), b.do("mode 1 by AB", "call 6D2 @ Elm St")]
    agree(a, b)
    b.unlink()
    center.servers[0].wipe()
    center.start()
    state = agree(a, center.desk("C").link())
    assert (state["mode"], state["calls"]) == ("1", calls)


def test_desks_refill_a_server_that_was_put_back_to_an_older_store(center, tmp_path):
    (a,), (server,) = center.linked("A"), center.servers
    a.do("call 17B1 @ Oak St")
    a.unlink()
    server.kill()
    shutil.copytree(server.folder / "store", tmp_path / "old")
    server.start()
    a.link().do("call 6D2 @ Elm St")
    a.client.catch_up()
    assert a.unlink() == []
    server.wipe()
    shutil.copytree(tmp_path / "old", server.folder / "store")
    server.start()
    # The stream grows past A's place in it, so its length alone tells nothing.
    (b,) = center.linked("B")
    for n in range(3):
        b.do(f"unit add M{n} als")
        until(lambda: b.sync_state().exchange.count_unsent() == 0)
    a.link()
    until(lambda: len(b.state["calls"]) == 2)
    assert len(agree(a, b)["units"]) == 3


def test_a_cluster_goes_on_without_its_leader(make_center):
    center = make_center(servers=3).start()
    a, b = center.linked("AB")
    calls = [a.do("call 17B1 @ Oak St")]
    agree(a, b)
    leader = on_connection(
        a, lambda connection: connection._streams.stream_info("events")
    ).cluster.leader
    next(each for each in center.servers if each.folder.name == leader).kill()
    calls += [b.do("mode 2 by AB", "call 6D2 @ Elm St")]
    until(lambda: a.state["calls"] == calls)
    assert agree(a, b, center.desk("C").link())["mode"] == "2"


def test_another_centers_credential_is_refused(center, make_center):
    other = make_center()
    other.join_file("A").write_text(
        other.join_file("A")
        .read_text()
        .replace(*(c.files.settings.servers[0] for c in (other, center)))
    )
    stranger = other.desk("A").link()
    stranger.do("mode 3 by XY")
    until(lambda: "is not this desk's center" in stranger.status.reason)
    assert check_link(stranger.home) == (False, stranger.status.reason)
    assert center.linked("B")[0].state["mode"] == "standard"


@pytest.mark.parametrize("certificate", ["none", "another center's"])
def test_the_server_admits_nobody_without_one_of_its_certificates(center, make_center, certificate):
    import socket
    import ssl

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(center.servers[0].folder / "authority.crt")
    if certificate != "none":
        context.load_cert_chain(make_center().servers[0].folder / "herald.pem")
    host, _, port = center.files.settings.servers[0].partition(":")
    with socket.create_connection((host, int(port)), 10) as plain:
        assert b'"tls_required":true' in plain.recv(4096)
        with (
            context.wrap_socket(plain, server_hostname="server.center.invalid") as secure,
            pytest.raises((ssl.SSLError, ConnectionError)),
        ):
            secure.recv(4096)


def test_a_desk_with_a_wrong_clock_links_is_marked_and_does_not_win(center):
    fast = center.desk("A", now=lambda: local_now() + timedelta(days=400))
    right = center.desk("B")
    fast.do("mode 3 by XY")
    right.do("mode 1 by AB")
    fast.link(), right.link()
    state = agree(fast, right)
    assert (state["mode"], len(state["conflicts"])) == ("1", 1)
    right.do("mode 2 by AB")
    state = agree(fast, right)
    assert (state["mode"], state["conflicts"]) == ("2", [])


def test_a_rebuilt_desk_catches_up_and_reuses_no_number(center):
    a, b = center.linked("AB")
    old = a.do("call 17B1 @ Oak St")
    agree(a, b)
    a.unlink()
    rebuilt = center.desk("A")
    blind = rebuilt.do("call 6D2 @ Elm St")
    agree(rebuilt.link(), b)
    later = rebuilt.do("call 6D2 @ Ash St")
    assert len({old, blind, later}) == 3
    assert agree(rebuilt, b)["calls"] == sorted([old, blind, later])
    assert b.status.warnings() == []


def test_a_malformed_message_is_set_aside_and_reported_and_the_rest_go_on(center):
    a, b = center.linked("AB")
    for data in (b"\xff not a message", b'{"format": 2}', message.pack([[1, "x"]])):
        on_connection(a, lambda connection, data=data: connection.store(data))
    a.do("mode 1 by AB")
    assert agree(a, b)["mode"] == "1"
    assert sorted(until(lambda: len(w := b.status.warnings()) == 3 and w)) == [
        "An entry sent by Desk A was set aside: it cannot be read.",
        "An entry sent by Desk A was set aside: it is from a newer console, and is kept for an "
        "upgrade.",
        "An entry sent by Desk A was set aside: it is not an event.",
    ]
    b.client.dismiss_warnings()
    until(lambda: not b.status.warnings())
    assert len(b.status.set_aside) == 3


def test_doctor_finds_the_link_well_and_then_down(center):
    desk = center.desk("A")
    well, words = check_link(desk.home)
    assert well
    assert "accepts this desk as A" in words
    center.servers[0].kill()
    address = center.files.settings.servers[0]
    assert check_link(desk.home) == (False, f"The center's server does not answer at {address}.")


@pytest.mark.parametrize(("desks", "silence"), [(4, 12), (200, 60)])
def test_a_silent_desk_counts_as_gone_after_three_of_its_heartbeats(home, desks, silence):
    others = presence.Presence(Home(home))
    data = presence.pack_heartbeat(
        DeskSummary("Standard", ""), presence.heartbeat_seconds(desks), leaving=False
    )
    for key, age in (("here", silence - 3), ("gone", silence)):
        others.record_heartbeat(key, data, timedelta(seconds=age))
    assert (others.is_present("here"), others.is_present("gone")) == (True, False)


def test_a_desks_credential_cannot_empty_or_delete_the_stream(center):
    (a,) = center.linked("A")
    call = a.do("call 17B1 @ Oak St")
    assert a.unlink() == []

    async def tidy_up(connection):
        for action in ("PURGE", "DELETE"):
            await connection._client.publish(f"$JS.API.STREAM.{action}.events", b"")
        await connection.flush()

    on_connection(a, tidy_up)
    log = center.servers[0].folder / "server.log"
    until(lambda: log.read_text().count("Publish Violation") == 2)
    assert center.linked("B")[0].state["calls"] == [call]


def test_a_clock_that_is_off_shows_in_the_list_of_desks(center):
    a, b = center.linked("A")[0], center.desk("B")
    heartbeat = json.loads(presence.pack_heartbeat(DeskSummary("Standard", ""), 4, leaving=False))
    heartbeat["clock"] -= 3 * 3600
    on_connection(b, lambda connection: connection.send_heartbeat(json.dumps(heartbeat).encode()))
    until(lambda: a.status.row(a.status.peers[1], local_now())[4] == "Now, clock 3 h behind")


def test_desks_with_different_places_are_named_until_they_hold_the_same(center):
    a, b = center.linked("AB")
    until(lambda: [peer.places for peer in a.status.peers] == ["", "", None])
    assert a.status.differences() == []
    install_practice_town(b.home.places, local_now())
    b.poll()
    until(lambda: a.status.differences())
    held = f"{b.workstation.places.current.id} of {local_now():%Y-%m-%d}"
    assert a.status.differences() == [
        f"The linked desks hold different places: A has none; B has {held}."
    ]
    assert a.status.as_json(local_now())["places_differ"] is True
    # The same files, imported on another day, are the same places.
    install_practice_town(a.home.places, local_now() - timedelta(days=3))
    a.poll()
    until(lambda: a.status.differences() == [])


def test_a_released_desk_does_not_count_as_holding_other_places(center):
    (a,) = center.linked("A")
    install_practice_town(a.home.places, local_now())
    a.poll()
    until(lambda: a.status.peers[0].places)
    released = {"format": 1, "mode": "Standard", "policy": a.status.peers[0].policy, "every": 4}
    heartbeat = presence.Heartbeat.model_validate_json(json.dumps(released))
    other = a.status.peers[0]._replace(name="B", places=heartbeat.places)
    assert a.status._replace(peers=(a.status.peers[0], other)).differences() == []
