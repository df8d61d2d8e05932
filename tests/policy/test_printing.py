import re
from datetime import date

import pytest

from console.core import wording
from console.core.resolve import resolve
from console.reports.crisis_sheet import crisis_sheet
from console.reports.flip_book import flip_book
from tests.books import HEADER, POLICIES, book
from tests.command import run
from tests.importing.officer import book_in
from tests.pdf import pages, raw_pages

TODAY = date(2026, 12, 21)
pytestmark = pytest.mark.usefixtures("qapp")


def squeezed(text):
    """A line may break anywhere."""
    return re.sub(r"\s", "", text).lower()


def test_the_flip_book_has_every_determinant_with_its_description_and_answer():
    icema = book("icema")
    leaves = pages(flip_book(icema, {}, TODAY))
    for number, text in enumerate(leaves, 1):
        assert "Printed 2026-12-21. ICEMA reference 4100, version 1" in text
        assert f"Page {number} of {len(leaves)}" in text
    for title in ("1 · Abdominal pain", "17 · Falls", "33 · Transfer", "Crisis levels"):
        page = int(re.search(rf"\b{title} (\d+)", leaves[0])[1])
        assert [leaves[n].startswith(title) for n in (page - 2, page - 1)] == [False, True]
    leaves = [*map(squeezed, leaves)]
    for rule in icema.policy.tables["standard"].rules:
        for code in rule.codes:
            named = squeezed(f"{code.shown}: {rule.description}")
            (leaf,) = (x for x in leaves if x.startswith(f"{code.card}·") and named in x)
            answer = resolve(code, icema, "standard", {})
            words = wording.answer_phrase(answer) if answer.response else "not covered"
            # The first answer after the code is the one in its row.
            after = leaf[leaf.index(named) + len(named) :]
            start = re.search("firstresponderand|referto|notcovered", after).start()
            assert after[start:].startswith(squeezed(words)), code
    assert "crisislevels" in leaves[-1]


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.quick
def test_the_crisis_sheet_is_one_page(policy):
    (text,) = pages(crisis_sheet(book(policy), {}, TODAY))
    for words in ("Level 3: Severe", "CARDS 6, 10, 18, 26, 36", "nurse line", "Printed 2026-12-21"):
        assert words in text


def test_paper_has_amendments_approval_and_text_as_it_was_written(terminal):
    rules = HEADER + "17-A-1,,cold,<b>Fall</b> & slip,row 1\n[LIFT],,fire,Lift assist,row 2\n"
    terminal.trust()
    terminal.do("install", terminal.bundle(rules=rules))
    terminal.do("amend", "lakeside", "17a2", "--refer", "police", "--by", "Fire chief")
    terminal.do("install", terminal.sign("lakeside"))
    terminal.do("print", "lakeside", "--to", file := terminal.folder / "book.pdf")
    leaves = pages(file.read_bytes())
    (falls,) = (text for text in leaves if text.startswith("17 · Falls"))
    for words in ("<b>Fall</b> & slip", "Refer to police", "by Fire chief", "approved by Director"):
        assert words in falls
    assert "LIFT: Lift assist Refer to fire" in leaves[-2]


def test_printing_needs_no_display_and_names_a_missing_folder(tmp_path):
    bare = {"DISPLAY": None, "WAYLAND_DISPLAY": None, "QT_QPA_PLATFORM": None}
    command = ("policy", "print", "monterey", "--crisis-sheet", "--to")
    assert run(*command, tmp_path / "sheet.pdf", **bare).returncode == 0
    assert len(pages((tmp_path / "sheet.pdf").read_bytes())) == 1
    done = run(*command, tmp_path / "none" / "sheet.pdf", **bare)
    assert (done.returncode, "there is no folder" in done.stderr) == (2, True)


def test_no_code_is_broken_across_lines(terminal):
    rows = "".join(f"2-D-{number}{suffix},,hot,,a\n" for number in range(9) for suffix in "IM")
    terminal.do(
        "print", terminal.bundle(rules=HEADER + rows), "--to", file := terminal.folder / "a.pdf"
    )
    text = " ".join(raw_pages(file.read_bytes())[2:5])
    assert len(re.findall(r"2-D-\d[IM]", text)) == 18


def test_a_plans_resources_are_printed_under_its_name(home, tmp_path):
    sheet = tmp_path / "plan.csv"
    rows = "1-D,Full,2 medics\n1-C,Full,2 medics\n1-B,Light,1 engine\n1-A,Light,1 truck\n"
    sheet.write_text(f"Code,Plan,Resources\n{rows}")
    run("policy", "import", str(sheet), "--id", "own", "--to", str(tmp_path / "own"))
    card = pages(flip_book(book_in(tmp_path / "own"), {}, TODAY))[1]
    assert "Plan Full. Resources: 2 medics" in card
    assert "Bravo: Resources: 1 engine Alpha: Resources: 1 truck" in card
