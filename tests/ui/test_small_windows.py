"""In a narrow window and in the compact view, the look-up reflows and stays legible."""

import pytest

from console.core import briefing, wording
from console.desk.declaration import Declaration
from console.ui.kit.page_view import PageView
from console.ui.kit.parts import LIGHTS_BADGES
from tests.books import POLICIES
from tests.ui.fit import misfits

TEXTS = ("", "pain", "26001", "x" * 200, "52d1", "6", "6e", "6d2", "9e1", "17a", "17b30", "23c")
TEXTS += ("24d", "26a", "26o", "28c1", "34a1", "36c1a")


def answers(seat):
    for mode in ("standard", "1", "3"):
        seat.desk.mode.apply(Declaration(mode, "AB", seat.clock()))
        seat.window.tick()
        for text in TEXTS:
            seat.window.lookup.start_call(text)
            yield mode, text


def every_part(seat):
    """Return the text of all the parts of the answer, after checking that each is legible."""
    parts = []
    while seat.answer not in parts:
        assert misfits(seat.window.lookup.response, 12) == [], seat.answer
        parts.append(seat.answer)
        if "NOT ALL SHOWN" in seat.answer:
            seat.press("PgDown")
    return " ".join(parts)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("keys", [(), ("Ctrl+M",)], ids=["narrow", "compact"])
def test_no_answer_shrinks_or_loses_a_unit_or_a_warning(sit, policy, keys):
    seat = sit(policy, size=(640, 720), card36="yes").press(*keys)
    for case in answers(seat):
        shown, lookup = every_part(seat), seat.window.lookup.lookup
        wanted = [note.text for note in briefing.notes(lookup) if note.kind == "warning"]
        for unit in lookup.answer.units:
            wanted += [wording.unit_name(unit).upper(), LIGHTS_BADGES[unit.lights]]
            wanted.append(wording.fallback_words(unit))
        assert [words for words in wanted if words not in shown] == [], case


@pytest.mark.parametrize("size", [(960, 1080), (960, 1040), (640, 720), (683, 728), (1080, 1920)])
def test_the_header_the_banners_and_the_footer_reflow(sit, size):
    seat = sit("monterey", size=size, area="rural")
    seat.desk.configure(name="W" * 16, follow_clipboard=True)
    seat.press("F6").type("W" * 20).press("Tab").type("many calls " * 10 + "\n")
    seat.desk.problems.add_notices(["A notice that is long. " * 8])
    seat.clock.advance(hours=5)
    seat.window.tick()
    assert "REVIEW OVERDUE" in seat.screen
    for text in ("", "6d2"):
        views = [v for v in seat.type(text).window.findChildren(PageView) if v.isVisible()]
        smallest = 10.9 / seat.window.appearance.scale
        assert [fault for view in views for fault in misfits(view, smallest)] == []
    largest = max(views, key=lambda view: view.width() * view.height())
    assert largest is seat.window.lookup.response


def test_a_narrow_window_can_be_worked_with_the_mouse_alone(sit):
    seat = sit("contra-costa", size=(640, 720), accredited="yes")
    assert "17-B" in seat.click("Card 17", "Level Bravo").answer
    assert "6-D" in seat.click("Clear", "Card 6", "Level Delta").answer
