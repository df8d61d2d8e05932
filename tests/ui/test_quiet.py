"""The live screen says what to do, and Settings complains only of what is still wrong."""


def test_our_reading_is_a_mark_until_it_is_asked_for(sit):
    seat = sit("monterey", area="urban").type("26o1")
    assert "Our reading Alt+W" in seat.answer
    assert "one or the other" not in seat.answer
    assert "one or the other" in seat.press("Alt+W").answer
    assert "one or the other" not in seat.press("Esc").type("26o1").answer
    assert "one or the other" in seat.click("Our reading").answer


def test_the_compact_view_marks_our_reading_too(sit):
    seat = sit("monterey", area="urban").press("Ctrl+M").type("26o1")
    assert "one or the other" in seat.click("Our reading").press("PgDown").answer
    assert "Our reading" not in seat.press("Esc").type("6d2").screen


def test_a_set_up_error_goes_once_it_is_fixed(sit):
    seat = sit().press("Return")
    form = seat.window.overlays.widget
    assert "Choose the policy" in form.error.text()
    seat.click("Contra Costa")
    assert form.error.text() == ""
    seat.press("Return")
    assert "Answer this first" in form.error.text()
    seat.click("Accredited center")
    assert form.error.text() == ""


def test_training_has_no_link_to_the_live_settings(sit):
    seat = sit("generic").press("Ctrl+T")
    assert "Settings" not in seat.screen
    assert "Settings of the LIVE desk" in seat.press("F1", "F9").screen


def test_a_radio_code_offers_its_card_beside_the_code_that_it_resembles(sit):
    seat = sit("generic").type("10-50")
    assert "no card matches" not in seat.answer
    assert seat.click("29, Traffic").window.lookup.box.text() == "29"


def test_the_mouse_reaches_the_compact_view(sit):
    assert sit("generic").click("Compact").window.compact.is_on
