"""Make the pictures in the docs by following each guide's steps in the real window.

Each test checks that its scene shows what the guide says. To replace the files in docs/pictures:

    python3 packaging/launch.py test tests/docs --save-pictures
"""

import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton

from console.places.practice_town import install_practice_town
from tests.center.rig import Center
from tests.command import ROOT
from tests.policy.officer import Officer
from tests.policy.terminal import PASSPHRASE
from tests.training.training_screen import fix_the_questions, right_keys, wait

LARGEST_FILE = 120_000
CALL_HISTORY = "Call type,Calls\n6D2,332\n10D4,260\n17B1,174\n17A1,151\n26A1,140\n29B1,96\n"


@pytest.fixture
def picture(request, tmp_path):
    """Return a function that saves the window as a PNG file, once it shows the given words."""

    def save(seat, name, *, showing):
        assert showing in seat.screen
        assert str(tmp_path) not in seat.screen
        if request.config.getoption("--save-pictures", default=False):
            file = ROOT / "docs" / "pictures" / f"{name}.png"
            for button in seat.window.findChildren(QAbstractButton):
                button.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
            assert seat.window.grab().save(str(file))
            image = Image.open(file).convert("RGB")
            image.quantize(256, dither=Image.Dither.NONE).save(file, optimize=True)
            assert file.stat().st_size < LARGEST_FILE

    return save


@pytest.fixture
def officer(sit, qtbot, tmp_path, monkeypatch):
    """Return an officer who has opened the importing guide's example and explained its terms."""
    guide = (ROOT / "docs" / "importing.md").read_text("utf-8")
    (tmp_path / "plan.csv").write_text(guide.split("```csv\n")[1].split("```")[0], "utf-8")
    monkeypatch.chdir(tmp_path)
    officer = Officer(sit("contra-costa", accredited="yes").press("Ctrl+P"), qtbot)
    officer.click("Import a spreadsheet").type("plan.csv\n")
    return officer.pick("Code 3", "lights").pick("Code 2", "no lights")


@pytest.fixture
def trainee(sit, monkeypatch):
    fix_the_questions(monkeypatch)
    return sit("san-joaquin").press("Ctrl+T").type("nCD\n")


def test_look_up_in_a_crisis(sit, picture):
    seat = sit("contra-costa", accredited="yes").declare("F7").type("10d2")
    picture(seat, "look-up", showing="Standard sends ALS ambulance")


def test_first_look_up(sit, picture):
    seat = sit("contra-costa", accredited="yes").type("17b1")
    picture(seat, "first-look-up", showing="Falls, 17 Bravo 1")


def test_compact_view(sit, picture):
    seat = sit("contra-costa", accredited="yes").declare("F7").press("Ctrl+M").type("10d2")
    picture(seat, "compact", showing="Standard sends ALS ambulance")


def test_changing_the_mode(sit, picture):
    seat = sit("contra-costa", accredited="yes").type("17b1").press("F7").type("AB")
    picture(seat, "mode", showing="stays in force until you confirm")


def test_the_closest_unit(sit, picture):
    seat = sit("monterey", size=(1280, 900))
    install_practice_town(seat.desk.home.places, seat.clock())
    seat.press("Ctrl+O").type("unit add E1 first_responder @ Station 1\n")
    seat.type("".join(f"unit add M{n} als @ Station {n}\n" for n in (1, 2, 4)))
    seat.type("call 17b1 @ 350 example ave\ncall 10d2 @ 230 sample street\n")
    picture(seat, "places", showing="By the run order")


def test_outage(sit, picture):
    seat = sit("monterey", area="urban").press("Ctrl+O")
    seat.type("unit add M1 als\nunit add M2 als\nunit add B1 bls\nunit add E1 first_responder\n")
    seat.press("F4").type("12 Oak St\t10d2\n")
    picture(seat, "outage", showing="Send M1")
    seat.press("Alt+1", "Alt+2").type("enroute M1\nscene M1\ntransport M1\nhospital M1\nclear M1\n")
    assert "3 of 4 units free" in seat.screen
    assert "4 of 4 units free" in seat.type("close\n").screen


def test_setting_up(sit, picture, monkeypatch):
    monkeypatch.setattr("platform.node", lambda: "A")  # A new desk takes the computer's name.
    seat = sit().type("A").click("Monterey", "Urban")
    picture(seat, "set-up", showing="Set up this desk")


def test_importing(officer, picture):
    picture(officer.fill("Policy name", "Lakeside EMS").seat, "import", showing="YOUR TERMS")


def test_checking_a_draft(officer, picture):
    officer.fill("Policy name", "Lakeside EMS\n").type("17b1")
    picture(officer.seat, "policy-check", showing="This is a draft")


def test_comparing_by_call_history(officer, tmp_path, picture):
    (tmp_path / "calls.csv").write_text(CALL_HISTORY, "utf-8")
    officer.fill("Policy name", "Lakeside EMS\n").press("Alt+3").type("calls.csv\n")
    picture(officer.seat, "policy-calls", showing="Lights and siren")


def test_approving(officer, picture):
    officer.fill("Policy name", "Lakeside EMS\n").press("Alt+5")
    picture(officer.seat, "policy-approve", showing="Make a key to sign with")
    officer.type(f"Medical director\n{PASSPHRASE}\n{PASSPHRASE}\n").type(f"{PASSPHRASE}\n")
    assert "Now in force: Lakeside EMS" in officer.type("AB\n").screen


def test_approving_a_shipped_policy(sit, qtbot, picture):
    officer = Officer(sit("san-joaquin").press("Ctrl+P"), qtbot).press("Alt+5")
    picture(officer.seat, "shipped-approve", showing="Make a key to sign with")


def test_training_menu(trainee, picture):
    picture(trainee, "training-menu", showing="Trainee: CD")


def test_drill(trainee, picture):
    trainee.type("cFalls\nd")
    picture(trainee.type(right_keys(trainee).rstrip()), "training-drill", showing="Question 1")


def test_exercise(trainee, picture):
    wait(trainee.type("1").press("F10"), 5)
    picture(trainee.type("10d4"), "training-exercise", showing="12 Sample Street RINGING")


def test_linked_desks(sit, home, tmp_path, qtbot, picture):
    pytest.importorskip("nats", reason="needs the extra “center”")
    center = Center(tmp_path / "site", names="AB")
    try:
        center.start().desk("A", home)
        seat = sit()
        center.desk("B", now=seat.clock).link()
        qtbot.waitUntil(lambda: "Linked, 2 desks" in seat.screen, timeout=30_000)
        picture(seat.press("Ctrl+J"), "desks", showing="Linked, 2 desks")
    finally:
        center.close()
