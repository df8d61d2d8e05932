"""The window keeps answering, and says what is wrong, when its files are damaged."""

from tests.books import write_bundle


def test_damaged_settings_are_named_and_kept(sit, home):
    sit("icema")
    (home / "settings.json").write_text("{broken")
    seat = sit()
    assert "settings.json cannot be used" in seat.screen
    assert "ALS/1st" in seat.type("6d1").answer
    seat.press("F9", "Return")
    assert [file.read_text() for file in home.glob("settings.json.damaged-*")] == ["{broken"]
    assert "settings.json" not in seat.click("Dismiss").screen


def test_a_damaged_journal_keeps_the_level_and_says_so(sit, home):
    sit("generic").declare("F7")
    (home / "journal.sqlite3").write_bytes(b"not a journal" * 100)
    seat = sit()
    assert "Level 2 is the last mode known" in seat.screen
    assert seat.type("6d").read_out().startswith("Crisis level 2.")
    seat.declare("F8")
    assert "The damaged journal was kept as" in seat.screen
    assert not sit().window.header_footer.faults.isVisible()


def test_a_mode_that_cannot_be_saved_applies_and_is_saved_later(sit, home):
    home.write_text("a file stands where the folder should")
    seat = sit("generic").type("1a1").declare("F7")
    assert "NOT SAVED: Level 2 applies now" in seat.screen
    assert "REFER TO ALTERNATE CARE" in seat.answer
    home.unlink()
    seat.window.tick()
    assert "NOT SAVED: Level 2" not in seat.screen
    assert sit().desk.mode.current.mode == "2"


def test_a_policy_that_broke_is_never_swapped_for_another(sit, tmp_path):
    folder = write_bundle(tmp_path / "lakeside")
    sit(folder)
    (folder / "rules.csv").write_text("codes,response,source\n17-Q,hot,row 1\n")
    seat = sit()
    assert "rules.csv, line 2" in seat.screen
    assert "Set up this desk" in seat.screen
    assert seat.desk.policy.book is None


def test_a_crash_in_a_slot_leaves_no_stale_answer(sit, home):
    seat = sit("generic").type("6d1")
    seat.window.report_crash(ValueError("12 Oak St"))
    assert "The console hit a fault (ValueError)" in seat.screen
    assert "AMBULANCE" not in seat.answer
    log = (home / "console.log").read_text()
    assert "ValueError" in log
    assert "Oak" not in log
