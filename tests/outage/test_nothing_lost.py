"""Real processes, killed and starved."""

import json
import os
import random
import shutil
import signal
import sqlite3
import subprocess
import threading
from contextlib import closing
from itertools import count

import pytest

from console.journal.verify import verify
from tests.command import COMMAND, environment, run
from tests.outage.desk import run_desk

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork, limits or file modes")
KILLS = 200

# Forks a real `desk` for each line of input, so that 200 of them need not each import the program.
NURSERY = """
import os, sys
from console.cli.main import main
from tests.fork_server import preload
preload()
for _ in sys.stdin:
    if pid := os.fork():
        print(pid, flush=True)
        os.waitpid(pid, 0)
        continue
    os.dup2(os.open(sys.argv[1], os.O_RDONLY), 0)
    os.dup2(os.open(sys.argv[2], os.O_WRONLY), 1)
    main(["desk", "--name", "A", "--policy", "generic", "--json"])
    os._exit(0)
"""


@pytest.mark.skipif(os.name == "posix", reason="POSIX has the test with 200 kills")
def test_a_few_kills_lose_no_acknowledged_event_and_reuse_no_number(tmp_path, open_desk):
    (commands := tmp_path / "commands").write_text("call 6d1 @ 12 Oak St\n" * 500)
    command, acknowledged = [*COMMAND, "desk", "--name", "A", "--policy", "generic", "--json"], []
    for replies in range(1, 9):
        with (
            commands.open() as lines,
            subprocess.Popen(
                command, stdin=lines, stdout=subprocess.PIPE, env=environment()
            ) as desk,
        ):
            acknowledged += [json.loads(desk.stdout.readline())["call"] for _ in range(replies)]
            desk.kill()
    desk = open_desk()
    stored = [call["number"] for call in desk.exported()]
    assert set(acknowledged) <= set(stored)
    assert len(set(acknowledged)) == len(acknowledged)
    assert verify(desk.workstation.journal) == (len(set(stored)), [])


@posix_only
def test_200_kills_lose_no_acknowledged_event_and_reuse_no_number(tmp_path, open_desk):
    dice, serial, acknowledged = random.Random(7), count(), []
    commands, replies = tmp_path / "commands", tmp_path / "replies"
    os.mkfifo(replies)
    nursery = [COMMAND[0], "-c", NURSERY, commands, replies]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(nursery, env=environment(), **pipes) as parent:
        for _ in range(KILLS):
            places = [f"{next(serial)} Oak St" for _ in range(500)]
            commands.write_text("".join(f"call 6d1 @ {place}\n" for place in places))
            print(file=parent.stdin, flush=True)
            pid = int(parent.stdout.readline())
            with replies.open() as output:
                lines = [output.readline() for _ in range(dice.choice((0, 1, 1, 1)))]
                killer = threading.Timer(dice.uniform(0, 0.012), os.kill, (pid, signal.SIGKILL))
                killer.start()
                lines += output.readlines()
                killer.join()
            whole = [json.loads(line) for line in lines if line.endswith("\n")]
            assert len(whole) < len(places), "it ended before it was killed"
            acknowledged += [(r["call"], place) for r, place in zip(whole, places, strict=False)]
    desk = open_desk()
    stored = [(call["number"], call["location"]) for call in desk.exported()]
    assert len(acknowledged) > KILLS / 2
    assert set(acknowledged) <= set(stored)
    assert len(dict(acknowledged)) == len(acknowledged)
    assert len(dict(stored)) == len(stored)
    assert verify(desk.workstation.journal) == (len(stored), [])


def test_two_processes_at_once_never_share_a_number_or_a_unit(open_desk):
    first, second = (reply["call"] for reply in run_desk("call 6d1", "call 6d1"))
    run_desk(*(f"unit add M{n} als" for n in range(15)))
    results = []

    def work(call):
        lines = [line for n in range(15) for line in (f"send M{n} {call}", "call 1a1")]
        results.extend(run_desk(*lines))

    workers = [threading.Thread(target=work, args=(call,)) for call in (first, second)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    assert sum(not reply["ok"] for reply in results) == 15
    status = open_desk().status()
    assert (len(set(status["calls"])), status["conflicts"]) == (32, [])


@posix_only
def test_a_full_disk_refuses_the_command_and_harms_nothing(open_desk):
    import resource

    run_desk("call 6d1")
    result = subprocess.run(
        [*COMMAND, "desk", "--json"],
        input=b"call 17b1 @ 12 Oak St\nstatus\n",
        env=environment(PYTHONDONTWRITEBYTECODE=1),
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)),
        check=True,
    )
    refused, status = map(json.loads, result.stdout.splitlines())
    assert not refused["ok"]
    assert "disk is full" in refused["error"]
    assert len(status["calls"]) == 1
    assert verify(open_desk().workstation.journal) == (1, [])


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("UPDATE events SET body = replace(body, 'Oak', 'Elm') WHERE seq = 2", "Event 2 of desk A"),
        ("UPDATE events SET happened = '2020-01-01T00:00:00+00:00' WHERE seq = 1", "was edited"),
        ("DELETE FROM events WHERE seq = 1", "Event 1 is missing"),
        ("DELETE FROM events WHERE seq = 3", "Event 3 is missing"),
        ("DELETE FROM events", "Events 1 to 3 are missing"),
        ("DELETE FROM filed", "does not match its events"),
    ],
)
def test_verify_finds_an_edited_or_removed_event(open_desk, home, statement, said):
    desk = open_desk("generic")
    desk.do(*["call 6d1 @ 12 Oak St"] * 3)
    assert verify(desk.workstation.journal) == (3, [])
    with closing(sqlite3.connect(home / "journal.sqlite3")) as db, db:
        for (name,) in db.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        ).fetchall():
            db.execute(f"DROP TRIGGER {name}")
        db.execute(statement)
    result = run("journal", "verify")
    assert result.returncode == 2
    assert said in result.stderr


def test_a_restored_desk_reuses_no_call_or_event_number(home, tmp_path, open_desk):
    kept = run_desk("unit add M1 als", "call 6d1")[1]["call"]
    assert run("journal", "backup", tmp_path / "backup").returncode == 0
    lost = run_desk("call 6d1")[0]["call"]
    before = open_desk().workstation.journal
    lost_event = before.own_events(1)[0].id
    before.close()
    shutil.rmtree(home)
    assert run("journal", "restore", tmp_path / "backup").returncode == 0
    new, status = run_desk("call 6d1", "status")
    assert new["call"] not in (kept, lost)
    assert status["calls"] == [kept, new["call"]]
    assert open_desk().workstation.journal.own_events(1)[0].id != lost_event
    assert run("journal", "verify").returncode == 0


def test_restoring_keeps_what_is_newer_and_refuses_what_is_no_backup(tmp_path):
    run_desk("call 6d1")
    run("journal", "backup", tmp_path / "backup")
    run_desk("call 6d1")
    (tmp_path / "notes").write_text("not a journal" * 100)
    assert run("journal", "restore", tmp_path / "notes").returncode == 2
    assert run("journal", "backup", tmp_path / "notes").returncode == 2
    assert run("journal", "restore", tmp_path / "backup").returncode == 0
    assert len(run_desk("status")[0]["calls"]) == 2


def test_a_damaged_journal_is_kept_and_the_desk_goes_on(home):
    run_desk("call 6d1")
    (home / "journal.sqlite3").write_bytes(b"\xff" * 5000)
    (reply,) = run_desk("call 17b1")
    assert reply["ok"]
    assert "The damaged journal was kept as" in " ".join(reply["warnings"])
    assert [file.stat().st_size for file in home.glob("journal.sqlite3.damaged-*")] == [5000]


@posix_only
def test_files_with_addresses_are_private(home, tmp_path):
    mask = os.umask(0)
    try:
        run_desk("call 6d1 @ 12 Oak St", "mode 1 by AB")
        run("journal", "backup", tmp_path / "backup")
        run("export", "calls", "--to", tmp_path / "calls.csv")
    finally:
        os.umask(mask)
    files = [home, *home.rglob("*"), tmp_path / "backup", tmp_path / "calls.csv"]
    assert [file.name for file in files if file.stat().st_mode & 0o077] == []
