import re
from random import Random

import pytest

from console.core.errors import ConsoleError
from console.training.exercise import Exercise
from console.training.scenario import (
    copy_scenario,
    find_scenarios,
    own_scenarios_folder,
    read_scenario,
)
from console.training.scenario_fitting import fit_scenario
from tests.command import ROOT, run
from tests.training.trainees import desk, follow_the_desk, records_at

SCRIPT = """\
format = 1
title = "Café night"
about = "For a test."
starts = "22:00"
ends = "5:00"

[units]
M1 = "als"
E1 = "first_responder"

[[event]]
at = "0:10"
call = "10-D-4"
place = "12 Sample Street"
facts = { trauma = "yes" }
minutes = 2

[[event]]
at = "1:00"
declare = "2"
out = ["M1"]

[[event]]
at = "2:00"
back = ["M1"]
call = "17-B-1"
place = "7 Pretend Place"
exact = true
"""


@pytest.fixture
def live(home):
    return desk(home, "san-joaquin")


@pytest.fixture
def read(live, tmp_path):
    def read_text(text, encoding="utf-8"):
        (tmp_path / "night.toml").write_bytes(text.encode(encoding))
        return read_scenario(tmp_path / "night.toml", live.policy)

    return read_text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_reads_the_same(read, encoding):
    saved = SCRIPT.replace("\n", "\r\n").replace(" = ", "\xa0=\xa0")
    assert read(saved, encoding) == read(SCRIPT)


@pytest.mark.parametrize(
    ("right", "slip", "message"),
    [
        ('"0:10"', "0:10", "line 12: at needs its value in quotation marks"),
        ('"0:10"', '"10 s"', "line 12: event 1: at should be minutes and seconds"),
        ('"2:00"', '"5:00"', "line 24: event 3: at is not before the exercise ends"),
        ('"10-D-4"', "“10-D-4”", "line 13: has curly quotation marks"),
        ('"10-D-4"', '"10-D"', "line 13: event 1: call should be a whole code"),
        ('"10-D-4"', '"10-X-4"', "line 13: event 1: call should be a whole code"),
        ('place = "7 Pretend Place"', "", "line 23: event 3: place is missing"),
        ("minutes = 2", "minuets = 2", "line 16: event 1: minuets is not a known key"),
        ("minutes = 2", "minutes = 0", "line 16: event 1: minutes should be"),
        ('"yes"', '"maybe"', "line 15: event 1: facts cannot be used"),
        ('declare = "2"', 'declare = "4"', "line 20: event 2: declare should be"),
        ('out = ["M1"]', 'out = ["M9"]', "line 21: event 2: out names M9, which is not under"),
        ('"als"', '"boat"', "line 8: units.M1 cannot be used: its kind should be one of"),
        ("E1 =", "m1 =", "line 9: units.m1 cannot be used: it is listed twice"),
        ('"22:00"', '"25:00"', "line 4: starts should be a time of day"),
        ("format = 1", "format = 2", "from a newer console"),
        ('title = "Café night"', "", "title is missing"),
    ],
)
def test_a_slip_is_named_with_its_line(read, right, slip, message):
    with pytest.raises(ConsoleError, match=f"night.toml.*{re.escape(message)}"):
        read(SCRIPT.replace(right, slip))


def test_a_file_past_the_limit_is_refused(read):
    with pytest.raises(ConsoleError, match="larger than the limit"):
        read(SCRIPT + "#" * 2**20)


def test_a_damaged_file_is_refused_in_words_or_runs_to_its_end(read, live):
    dice, records, refusals = Random(5), records_at(live), []
    values = [
        *('""', '" "', "0", "-1", "1e999", "true", "[]", "[1]", "{}", "07:00:00", "9" * 30),
        *('"999:59"', '"0:00"', '"LIFTASST"', '"69-D-1"', '"26-Ω-99Z"', '"<b>\\u0000\\n"'),
        *('["E1", "e1"]', '{ area = "rural" }', '"standard"', '"BLS"', "[[1]]", "{ a = 1 }"),
    ]
    for _ in range(200):
        lines = SCRIPT.split("\n")
        for n in dice.sample(range(len(lines)), dice.randint(1, 2)):
            cut = dice.randint(0, len(lines[n]))
            lines[n] = dice.choice(
                [
                    *[f"{lines[n].partition('=')[0]}= {dice.choice(values)}"] * 3,
                    lines[n][:cut] + dice.choice("\"[]=.\\#'\0é") + lines[n][cut:],
                    dice.choice(lines),
                    "",
                ]
            )
        try:
            scenario = read("\n".join(lines))
        except ConsoleError as error:
            refusals.append(str(error))
            continue
        exercise = Exercise(
            fit_scenario(scenario, live.policy.book, live.policy.facts), live, records, "T1"
        )
        while not exercise.over:
            follow_the_desk(exercise)
            exercise.skip()
        exercise.desk.discard()
        assert len(exercise.attempt.answers) == sum(bool(event.call) for event in scenario.event)
    assert 100 < len(refusals) < 190
    assert all("night.toml" in each for each in refusals)


def test_a_copy_is_listed_beside_a_broken_file_and_replaces_nothing(live):
    first = find_scenarios(live.home, live.policy)[0].file
    copies = [copy_scenario(first, live.home) for _ in range(2)]
    copies[0].write_text("title = ")
    assert {copy.parent for copy in copies} == {own_scenarios_folder(live.home)}
    own = [each.title for each in find_scenarios(live.home, live.policy) if not each.shipped]
    assert own == [copies[0].name, "First shift (copy)"]


def test_the_terminal_checks_a_file(live, tmp_path):
    (file := tmp_path / "night.toml").write_text(SCRIPT, "utf-8")
    assert run("train", "check", file).stdout == "Café night: no faults. Calls: 2. Units: 2.\n"
    file.write_text(SCRIPT.replace("10-D-4", "10-D"), "utf-8")
    refused = run("train", "check", file)
    assert (refused.returncode, "line 13" in refused.stderr) == (2, True)


def test_a_check_points_out_a_guessed_encoding(live, tmp_path):
    (file := tmp_path / "night.toml").write_text(SCRIPT.replace("Café night", "夜班救护车"), "gbk")
    said = run("train", "check", file).stdout
    assert said.startswith("夜班救护车: no faults.")
    assert "was read as GBK" in said


def test_the_guides_example_can_be_read(read):
    guide = (ROOT / "docs" / "training.md").read_text("utf-8")
    assert read(guide.split("```toml")[1].split("```")[0]).title == "Two at once"


@pytest.mark.parametrize(
    ("slip", "words"),
    [("[event]", "in double brackets"), ("", "at is given twice; each event needs an")],
)
def test_a_slip_in_an_events_heading_is_named(home, tmp_path, slip, words):
    file = tmp_path / "night.toml"
    file.write_text(slip.join(SCRIPT.rsplit("[[event]]", 1)), "utf-8")
    with pytest.raises(ConsoleError, match=words):
        read_scenario(file, desk(home, "generic"))


def test_a_check_tells_of_a_code_that_will_be_replaced(home, tmp_path):
    desk(home, "icema")
    file = tmp_path / "night.toml"
    script = SCRIPT.replace('about = "For a test."', "").replace("10-D-4", "10-D-44")
    file.write_text(script, "utf-8")
    done = run("train", "check", file)
    assert done.returncode == 0
    assert re.search(r"At 0:10, 10-D-\d rings in place of 10-D-44, which ICEMA", done.stdout)
