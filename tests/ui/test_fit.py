"""Every answer and panel fits the window, at every size."""

import pytest

from console.core.codes import LEVELS, Code
from console.core.modes import MODES
from console.desk.declaration import Declaration
from console.ui.kit.page_view import PageView
from tests.books import HEADER, MANIFEST, POLICIES, write_bundle
from tests.ui.fit import misfits

SMALLEST = 8.5
CARDS = (6, 9, 17, 19, 23, 24, 26, 28, 34, 36)


def codes():
    for card in CARDS:
        yield str(card)
        for level in LEVELS:
            yield from (str(Code(card, level, number)) for number in (None, 1, 30))
    yield from ("", "pain", "26001", "x" * 200, "52d1", "60", "36c1a")


@pytest.mark.parametrize("policy", POLICIES)
def test_every_kind_of_answer_fits_the_smallest_window(sit, policy):
    seat = sit(policy, card36="yes")
    found = {}
    for mode in MODES:
        seat.desk.mode.apply(Declaration(mode, "AB", seat.clock()))
        for code in codes():
            for facts in ({}, {"arrest": "yes", "kaiser": "yes"})[: 1 + ("E" in code)]:
                seat.window.lookup.start_call(code, facts)
                if faults := misfits(seat.window.lookup.response, SMALLEST):
                    found[mode, code] = faults[0]
    assert found == {}


@pytest.mark.parametrize("size", [(640, 360), (1280, 720), (1280, 1024), (3840, 2160)])
@pytest.mark.parametrize("key", ["Esc", "F1", "F2", "F3", "F11"])
def test_every_panel_fits_at_every_size(sit, size, key):
    seat = sit("monterey", size=size, area="rural")
    for number in range(10):
        seat.type(f"6d{number}\n")
    seat.press("F6").type("W" * 20).press("Tab").type("many calls " * 10 + "\n").press(key)
    views = [view for view in seat.window.findChildren(PageView) if view.isVisible()]
    assert len(views) >= 6
    assert [fault for view in views for fault in misfits(view, SMALLEST)] == []


def test_an_agencys_long_words_stay_whole_and_stay_text(sit, tmp_path):
    plan = "Engine & <b>Truck</b> + " + "Rescue " * 12
    manifest = f'{MANIFEST}\n[responses.long]\nplan = "{plan}"\n'
    rules = f"{HEADER}1-A-1,,long,{'<i>long</i> ' * 24},row 1\n"
    seat = sit(write_bundle(tmp_path / "lakeside", rules, manifest)).type("1a1")
    assert "Engine & <b>Truck</b>" in seat.answer
    assert seat.answer.count("<i>long</i>") == 24
    assert misfits(seat.window.lookup.response, SMALLEST) == []
