"""Approved bundles travel between desks, and no others do."""

import base64
import os
import random
import re
import shutil
from datetime import timedelta
from types import SimpleNamespace

import pytest

from console.core.errors import ConsoleError
from console.desk.home import local_now
from console.desk.policies import approving, installs
from console.desk.policies.installs import install, roll_back
from console.shipped import POLICIES
from tests.center.rig import POLICY, agree, until
from tests.command import run


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    return approving.create_key(
        "Medical director", "a long passphrase", tmp_path_factory.mktemp("k")
    )


@pytest.fixture
def signed(keys, tmp_path):
    def sign(desk, name="icema"):
        bundle_store, file = desk.workstation.bundle_store, tmp_path / "new.dcpolicy"
        file.write_bytes(
            approving.packed(
                bundle_store, name, bundle_store.load(name), keys[0], "a long passphrase"
            )
        )
        return str(file)

    return sign


def trust(keys, *desks):
    for desk in desks:
        approving.trust(desk.workstation.policy_context, approving.key_in(keys[1]))


def policy_of(desk):
    desk.poll()
    return desk.workstation.policy.book.policy


def test_a_signed_policy_and_its_rollback_reach_every_desk(center, keys, signed):
    a, b = center.linked("AB")
    trust(keys, a, b)
    install(a.workstation.policy_context, signed(a), "AB")
    until(lambda: policy_of(b).id == "icema")
    assert policy_of(b).approved
    assert b.workstation.problems.notices[0].startswith("Now in force: ")
    trust(keys, late := center.desk("C"))
    agree(a, late.link())
    assert policy_of(late).digest == policy_of(a).digest
    roll_back(b.workstation.policy_context, "CD")
    until(lambda: [policy_of(desk).id for desk in (a, b, late)] == [POLICY] * 3)


def test_a_desk_that_does_not_trust_the_key_says_so_and_follows_once_it_does(center, keys, signed):
    a, b = center.linked("AB")
    trust(keys, a)
    install(a.workstation.policy_context, signed(a), "AB")
    agree(a, b)
    assert policy_of(b).id == POLICY
    assert "NOT in force here. This desk does not trust the key" in b.workstation.problems.faults[0]
    trust(keys, b)
    assert (policy_of(b).id, b.workstation.problems.faults) == ("icema", [])


def test_an_unsigned_policy_stays_at_its_own_desk(center):
    a, b = center.linked("AB")
    install(a.workstation.policy_context, "icema", "AB")
    agree(a, b)
    assert (policy_of(a).id, policy_of(b).id) == ("icema", POLICY)
    assert "Only a signed policy travels" in b.workstation.problems.notices[0]


def test_a_policy_near_the_size_limit_travels(center, keys, signed, tmp_path):
    a, b = center.linked("AB")
    trust(keys, a, b)
    folder = shutil.copytree(POLICIES / "icema", tmp_path / "icema")
    with (folder / "policy.toml").open("a") as manifest:
        manifest.write(f"\n# {base64.b64encode(random.Random(1).randbytes(270_000)).decode()}\n")
    assert (
        "too large" not in install(a.workstation.policy_context, signed(a, str(folder)), "AB").words
    )
    until(lambda: policy_of(b).id == "icema")


def test_a_policy_that_arrives_waits_for_the_call_on_screen(center, keys, signed, home, sit, qtbot):
    (a,) = center.linked("A")
    trust(keys, a, b := center.desk("B", home))
    seat = sit().type("6d1")
    install(a.workstation.policy_context, signed(a), "AB")
    qtbot.waitUntil(lambda: a.events == b.events, timeout=30_000)
    seat.window.tick()
    assert "San Joaquin" in seat.answer
    seat.press("Esc").window.tick()
    assert "Now in force: " in seat.screen
    assert "ALS/1st" in seat.type("6d1").answer


def test_an_install_in_the_terminal_is_sent_with_no_window_open(center, keys, signed, home):
    (b,) = center.linked("B")
    trust(keys, a := center.desk("A", home), b)
    assert run("policy", "install", signed(a), "--by", "AB").stderr == ""
    until(lambda: policy_of(b).id == "icema")
    center.servers[0].kill()
    assert "when this desk next links" in run("policy", "rollback", "--by", "AB").stderr


def at_odds(center, keys, signed, names=("icema", "monterey"), ahead=timedelta(days=400)):
    """Two desks that each installed a policy alone, the second with a fast clock."""
    desks = [center.desk("A"), center.desk("B", now=lambda: local_now() + ahead)]
    trust(keys, *desks)
    for desk, name in zip(desks, names, strict=True):
        install(desk.workstation.policy_context, signed(desk, name), desk.workstation.name * 2)
        desk.poll()
    return [desk.link() for desk in desks]


@pytest.fixture
def marks(monkeypatch):
    """Sets the random marks of the next installs, which order those that no desk could."""

    def choose(*first):
        queue = [bytes([each]) * 8 for each in first]
        fake = SimpleNamespace(**vars(os))
        fake.urandom = lambda size: queue.pop(0) if queue else os.urandom(size)
        monkeypatch.setattr(installs, "os", fake)

    return choose


@pytest.mark.parametrize(("order", "holder"), [((1, 2), 1), ((2, 1), 0)])
def test_policies_installed_apart_clash_and_no_clock_decides(
    center, keys, signed, marks, versions, order, holder
):
    marks(*order)
    a, b = at_odds(center, keys, signed, versions)
    (clash,) = agree(a, b)["conflicts"]
    assert [policy_of(desk).version for desk in (a, b)] == [f"v{holder}"] * 2
    assert f"version v{holder} at desk {'AB'[holder]} and " in clash["text"]
    a.do(clash["remedies"][f"Keep desk {'AB'[1 - holder]}'s"] + "MD")
    assert agree(a, b)["conflicts"] == []
    with pytest.raises(ConsoleError, match="choice of policy is not undone"):
        a.do("undo")
    trust(keys, late := center.desk("C"))
    assert agree(a, late.link())["conflicts"] == []
    assert [policy_of(desk).version for desk in (a, b, late)] == [f"v{1 - holder}"] * 3


@pytest.fixture
def versions(tmp_path):
    folders = [shutil.copytree(POLICIES / "icema", tmp_path / f"v{n}") for n in range(2)]
    for folder in folders:
        file = folder / "policy.toml"
        text = re.sub(r"(?m)^version = .*", f'version = "{folder.name}"', file.read_text("utf-8"))
        file.write_text(text, "utf-8")
    return list(map(str, folders))


def test_desks_that_settle_a_policy_in_opposite_ways_clash_again(center, keys, signed):
    a, b = at_odds(center, keys, signed)
    (clash,) = agree(a, b)["conflicts"]
    a.unlink()
    a.do(clash["remedies"]["Keep desk A's"] + "MD")
    b.do(clash["remedies"]["Keep desk B's"] + "MD")
    assert (policy_of(a).id, policy_of(b).id) == ("icema", "monterey")
    assert len(agree(a.link(), b)["conflicts"]) == 1
    holder = policy_of(a).id
    assert policy_of(b).id == holder
    install(a.workstation.policy_context, signed(a, holder), "MD")
    assert agree(a, b)["conflicts"] == []


def test_rolling_one_rival_back_leaves_the_other_everywhere(center, keys, signed, marks, versions):
    marks(2, 1)
    a, b = at_odds(center, keys, signed, versions)
    agree(a, b)
    assert "version v1 is rolled back" in roll_back(a.workstation.policy_context, "MD").words
    assert agree(a, b)["conflicts"] == []
    assert [policy_of(desk).version for desk in (a, b)] == ["v0"] * 2


def test_one_policy_installed_at_two_desks_is_no_clash(center, keys, signed):
    a, b = at_odds(center, keys, signed, ("icema", "icema"), timedelta(0))
    assert agree(a, b)["conflicts"] == []
    with pytest.raises(ConsoleError, match="No desks differ on a policy"):
        a.do("keep 1 by MD")
