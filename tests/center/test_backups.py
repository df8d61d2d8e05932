"""A linked desk's journal, restored or repaired, keeps every desk's signatures."""

import shutil

from console.desk.home import local_now
from console.desk.journal_recovery import restore
from console.journal.backups import back_up
from tests.center.rig import LinkedDesk, agree, until


def signatures(desk):
    return sorted(
        desk.workstation.journal.query("SELECT origin, seq, signer, signature FROM seals")
    )


def test_a_restored_backup_alone_refills_a_center_that_lost_everything(center, tmp_path):
    a, b = center.linked("AB")
    calls = [a.do("call 17B1 @ Oak St"), b.do("mode 2 by AB", "call 6D2 @ Elm St")]
    agree(a, b)
    a.unlink(), b.unlink()
    back_up(a.workstation.journal, tmp_path / "backup")
    center.servers[0].wipe()
    rebuilt = center.desk("A")
    restore(rebuilt.workstation.journal, tmp_path / "backup", local_now())
    assert signatures(rebuilt) == signatures(a)
    assert len(signatures(rebuilt)) == 3
    center.start()
    (c,) = center.linked("C")
    state = agree(rebuilt.link(), c)
    assert (state["mode"], state["calls"], c.status.set_aside) == ("2", calls, ())


def test_a_backup_restored_before_joining_keeps_its_signatures(center, tmp_path):
    a, b = center.linked("AB")
    b.do("call 6D2 @ Elm St")
    agree(a, b)
    back_up(a.workstation.journal, tmp_path / "backup")
    new = LinkedDesk(tmp_path / "new")
    restore(new.workstation.journal, tmp_path / "backup", local_now())
    joined = center.desk("C", new.home.folder)
    assert signatures(joined) == signatures(a) != []
    assert len(agree(joined.link(), b)["calls"]) == 1
    assert b.status.set_aside == ()


def test_a_journal_that_is_ruined_while_linked_fills_again_from_the_center(center):
    a, b = center.linked("AB")
    calls = [a.do("call 17B1 @ Oak St"), b.do("call 6D2 @ Elm St")]
    agree(a, b)
    with a.home.journal.open("r+b") as file:
        file.write(b"\0" * a.home.journal.stat().st_size)
    calls.append(a.do("call 10D1 @ Ash St"))
    until(lambda: len(b.state["calls"]) == 3)
    assert agree(a, b)["calls"] == sorted(calls)


def test_a_journal_copied_back_by_hand_loses_nothing_in_silence(center, tmp_path):
    a, b = center.linked("AB")
    a.do("call 17B1 @ Oak St")
    a.unlink()
    shutil.copy(a.home.journal, tmp_path / "old")
    a.link().do("call 6D2 @ Elm St")
    agree(a, b)
    a.unlink()
    a.workstation.journal.close()
    (tmp_path / "old").replace(a.home.journal)
    again = LinkedDesk(a.home.folder)
    again.do("unit add M1 als")
    again.link()
    until(lambda: again.status.warnings())
    assert "as when a journal is copied" in again.status.warnings()[0]
    later = again.do("call 10D1 @ Ash St")
    until(lambda: later in b.state["calls"])
    again.unlink()
