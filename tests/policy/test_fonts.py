"""A PDF borrows an installed font for other scripts, and says so when there is none."""

import unicodedata

import pytest
from PySide6.QtGui import QFontDatabase

from console.reports.document import Document
from console.reports.typeface import missing_characters
from tests.pdf import pages

NOTICE = "no installed font has"
SCRIPTS = QFontDatabase.WritingSystem


def printed(text):
    document = Document("Roster", "Footer")
    document.text(text)
    return pages(document.pdf())[0]


@pytest.mark.parametrize(
    ("name", "script"), [("Արամ", SCRIPTS.Armenian), ("王小明", SCRIPTS.SimplifiedChinese)]
)
def test_a_name_in_another_script_is_printed_in_an_installed_font(qapp, name, script):
    if not QFontDatabase.families(script):
        pytest.skip(f"No font for {script.name} is installed.")
    page = printed(name)
    assert name in unicodedata.normalize("NFKC", page).replace(" ", "")
    assert NOTICE not in page


def test_a_character_that_no_font_has_is_pointed_out(qapp, caplog):
    # Makasar, which no usual font has.
    if not missing_characters("\U00011ee0"):
        pytest.skip("A font for Makasar is installed.")
    page = printed("Medic \U00011ee0 1")
    assert "Medic ? 1" in page
    assert f"{NOTICE}, such as U+11EE0 Makasar Letter Ka" in page
    assert NOTICE in caplog.text


def test_a_script_that_needs_shaping_is_pointed_out_too(qapp):
    if QFontDatabase.families(SCRIPTS.Devanagari):
        pytest.skip("A font for Devanagari is installed.")
    assert printed("नमस").startswith("???")


def test_characters_that_are_never_drawn_raise_no_notice(qapp):
    assert NOTICE not in printed("Ω\u200d\xa0→\ufe0f é")
