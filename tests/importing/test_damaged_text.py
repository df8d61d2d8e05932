"""A stray byte is refused or pointed out, and never passes as text without a word."""

import io
import json

import pytest

from console.cli.main import main

PLAN, ROSTER = "Code,Plan\n1-D,{}\n1-C,", "Unit,Kind,Station\nM1,als,{}\nM2,als,"
DAMAGED = [("Café", b"A\xe9"), ("Café", b"A\xe2\x80"), ("Ω", b"\x92A\x92"), ("Oak", b"A\xffB")]


@pytest.fixture
def roster(officer, monkeypatch, capsys, home):
    def read(content):
        line = f"roster {officer.save(content)}\n".encode()
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(line)))
        main(["desk", "--name", "A", "--policy", "generic", "--json"])
        return json.loads(capsys.readouterr().out)

    return read


@pytest.mark.parametrize(("sound", "stray"), DAMAGED)
def test_a_damaged_plan_is_refused_at_its_line(officer, sound, stray):
    done = officer.imports(PLAN.format(sound).encode() + stray)
    assert (done.status, "line 3: this is not readable text" in done.errors) == (2, True)


@pytest.mark.parametrize(("sound", "stray"), DAMAGED)
def test_a_damaged_roster_is_refused_at_its_line(roster, sound, stray):
    assert "line 3: this is not readable" in roster(ROSTER.format(sound).encode() + stray)["error"]


def test_a_byte_that_may_be_a_letter_is_pointed_out(roster):
    reply = roster(ROSTER.format("Oak").encode() + b"El\xe9m")
    assert reply["ok"]
    assert "If “Elém” in row 3 looks wrong" in json.dumps(reply, ensure_ascii=False)
