"""A bundle reads the same however an editor or a spreadsheet saved it."""

import pytest

from tests.books import HEADER, MANIFEST, RULES, book, look, write_bundle

BODY = RULES.removeprefix(HEADER)
FORMS = {
    "semicolons": RULES.replace(",", ";"),
    "tabs": RULES.replace(",", "\t"),
    "separator line": "sep=;\n" + RULES.replace(",", ";"),
    "all quoted": "".join(f'"{line}"\n' for line in RULES.replace(",", '","').splitlines()),
    "padded": RULES.replace(",", " , "),
    "title": "Lakeside 9-1-1 plan, 2026-01-01,,\n\n" + RULES,
    "header in capitals": HEADER.upper() + BODY,
    "header repeated": RULES + HEADER,
    "empty rows": RULES.replace("\n", "\n,,,,\n\n"),
    "empty columns": RULES.replace("\n", ",,\n"),
    "response in capitals": RULES.replace("fire", "Fire"),
    "long dashes": RULES.replace("17-A-3", "17–a–3"),
    "no last line end": RULES.rstrip(),
    "end mark": RULES + "\x1a",
}


def answers(folder):
    return [look(folder, code).answer for code in ("6D1", "5A1", "17A3")]


@pytest.fixture
def expected(tmp_path):
    found = answers(write_bundle(tmp_path / "plain"))
    assert found[2].description == "Café assist"
    return found


@pytest.mark.parametrize("form", FORMS)
def test_a_spreadsheets_forms(tmp_path, expected, form):
    assert answers(write_bundle(tmp_path / "saved", FORMS[form])) == expected


@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r"), ("utf-8", "\r\r\n")],
)
def test_encodings_and_line_ends_change_neither_answers_nor_digest(
    tmp_path, expected, encoding, end
):
    files = (text.replace("\n", end).encode(encoding) for text in (RULES, MANIFEST))
    saved = write_bundle(tmp_path / "saved", *files)
    assert answers(saved) == expected
    assert book(saved).policy.digest == book(tmp_path / "plain").policy.digest
