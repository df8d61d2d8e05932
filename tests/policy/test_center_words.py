"""A center's own card words, in the desk's folder and the site's."""

import json

import pytest

from console.desk.desk import Desk
from console.desk.home import Home
from tests.command import run

WORDS = 'format = 1\n\n[cards]\n6 = ["Signal 44", "señal azul"]\n'


@pytest.fixture
def open_desk(tmp_path, monkeypatch):
    (tmp_path / "site").mkdir()
    monkeypatch.setenv("DISPATCH_CONSOLE_SITE", str(tmp_path / "site"))
    desks = []

    def opened():
        desks.append(Desk(Home(tmp_path)))
        desks[-1].configure(policy="generic")
        return desks[-1]

    yield opened
    for desk in desks:
        desk.journal.close()


def cards(desk, text):
    return [match.card for match in desk.look_up(text, {}).cards]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_sites_words_and_the_desks_are_both_used(tmp_path, open_desk, encoding):
    (tmp_path / "card_words.toml").write_text(WORDS, encoding, newline="\r\n")
    (tmp_path / "site/card_words.toml").write_text('format = 1\ncards.17 = ["gravity"]')
    desk = open_desk()
    assert [cards(desk, text) for text in ("SIGNAL-44", "senal azul", "gravity")] == [
        [6],
        [6],
        [17],
    ]
    assert desk.problems.faults == []


def test_a_running_desk_follows_the_file(tmp_path, open_desk):
    desk = open_desk()
    assert cards(desk, "señal azul") == []
    (tmp_path / "card_words.toml").write_text(WORDS, "utf-8")
    desk.policy.follow()
    assert cards(desk, "señal azul") == [6]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (WORDS + "7 = [oops]\n", "line 5: not valid TOML"),
        (WORDS + '70 = ["fire"]\n', "line 5: cards.70 is not the number of a medical card"),
        (WORDS + '7 = "fire"\n', "line 5: cards.7 should be a valid list"),
        (
            WORDS + '7 = [\n"fire",\n"17B",\n]\n',
            "line 7: cards.7.2 (“17B”) would be read as a code",
        ),
        (WORDS + '7 = ["?"]\n', "line 5: cards.7.1 (“?”) has no word"),
        (WORDS + '7 = ["a, b, c, d, e, f, g"]\n', "has more than 6 words"),
        (WORDS.replace("1", "2"), "line 1: format is 2"),
        (WORDS.replace("format = 1", ""), "format is missing"),
    ],
)
def test_a_bad_file_is_a_fault_and_look_ups_go_on(tmp_path, open_desk, text, fault):
    (tmp_path / "card_words.toml").write_text(text, "utf-8")
    desk = open_desk()
    [shown] = desk.problems.faults
    assert fault in shown
    assert (cards(desk, "señal azul"), cards(desk, "cant breathe")) == ([], [6])


def test_doctor_reports_a_bad_file(tmp_path, open_desk):
    (tmp_path / "card_words.toml").write_text(WORDS + "7 = [oops]\n", "utf-8")
    open_desk()
    done = run("doctor", "--json", DISPATCH_CONSOLE_HOME=str(tmp_path))
    [fault] = [each for each in json.loads(done.stdout)["findings"] if each["verdict"] == "fault"]
    assert "card_words.toml, line 5" in fault["text"]
