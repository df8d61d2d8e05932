import struct

import openpyxl
import pytest

from console.sheets.cells import LARGEST_FILE, LARGEST_UNPACKED
from tests.books import write_bundle
from tests.importing import workbooks

PLAN = "Code,Plan\n1-D,P\n"
BOOK = workbooks.xlsx([["Code", "Plan"], ["1-D", "P"]])
SPACES = '<text:s text:c="100000000"/>'
WORKSHEET = "xl/worksheets/sheet1.xml"


def far_cell(place):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active[place] = "x"
    return workbooks.saved(book)


def swollen():
    parts = workbooks.unpacked(BOOK)
    return workbooks.packed(parts | {WORKSHEET: parts[WORKSHEET] + b" " * LARGEST_UNPACKED})


def understated():
    """The archive's directory gives the worksheet a small size."""
    data = bytearray(swollen())
    struct.pack_into("<I", data, data.rindex(WORKSHEET.encode()) - 22, 500)
    return bytes(data)


def repeated(rows, columns):
    cell = workbooks.ods_cell("x", f'table:number-columns-repeated="{columns}"')
    return workbooks.ods(
        [f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>']
    )


def one_long_text_in_many_cells():
    cell = workbooks.ods_cell("x" * 30_000, 'table:number-columns-repeated="100"')
    return workbooks.ods(
        [f'<table:table-row table:number-rows-repeated="100">{cell}</table:table-row>']
    )


def many_worksheets():
    book = openpyxl.Workbook()
    for _ in range(100):
        book.create_sheet()
    return workbooks.saved(book)


REFUSED = {
    "empty": (lambda: ",,\n\n", "is empty"),
    "a header alone": (lambda: "Code,Plan\n", "no rows under the header"),
    "a PDF": (lambda: "%PDF-1.7\n", "is not a spreadsheet"),
    "a picture": (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "is not a spreadsheet"),
    "unreadable text": (lambda: b"Code,Plan\n1-D,\x81\n", "line 2: this is not readable text"),
    "a damaged byte": (lambda: "Code,Plan\n1-Ω,P\n".encode() + b"\xe9", "line 3: this is not"),
    "a null byte": (lambda: "Code,Plan\n1-D,P\0Q\n", "line 2: a null byte"),
    "an open quote": (lambda: 'Code,Plan\n1-D,"P\n1-A,Q\n', "row 2: a quotation mark"),
    "cut short": (lambda: BOOK[:-200], "is damaged"),
    "another archive": (lambda: workbooks.packed({"word/document.xml": "<a/>"}), "not a workbook"),
    "a large file": (lambda: b"x" * (LARGEST_FILE + 1), "limit of 20 MB"),
    "many rows": (lambda: PLAN + "1-D,P\n" * 50_000, "limit of 50,000 rows"),
    "many columns": (lambda: "x," * 1025, "limit of 1,024 columns"),
    "many codes": (lambda: PLAN + "1-32-A-1-99,P\n" * 32, "limit of 100,000 codes"),
    "many worksheets": (many_worksheets, "limit of 100 worksheets"),
    "large when unpacked": (swollen, "unpacks to more than the limit of 60 MB"),
    "a false size": (understated, "is damaged"),
    "a far cell": (lambda: far_cell("ZZ400000"), "limit of 5,000,000 cells"),
    "repeated rows": (lambda: repeated(10**9, 1), "limit of 500,000 rows"),
    "repeated columns": (lambda: repeated(1, 10**9), "limit of 1,024 columns"),
    "repeated spaces": (
        lambda: workbooks.ods([[workbooks.ods_cell("@").replace("@", SPACES)]]),
        "unpacks to more than the limit of 60 MB",
    ),
    "repeated text": (one_long_text_in_many_cells, "unpacks to more than the limit of 60 MB"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(officer, kind):
    make, cause = REFUSED[kind]
    done = officer.imports(make())
    assert (done.status, done.folder.exists()) == (2, False)
    assert cause in done.errors
    assert "plan.csv" in done.errors


def test_one_long_text_shared_by_many_cells_is_past_the_limit_too(officer):
    parts = workbooks.unpacked(workbooks.xlsx([["shared"] * 50] * 50))
    shared = f"<sst><si><t>{'x' * 30_000}</t></si></sst>"
    sheet = parts[WORKSHEET].replace(b'"inlineStr"><is><t>shared</t></is>', b'"s"><v>0</v>')
    done = officer.imports(
        workbooks.packed(parts | {"xl/sharedStrings.xml": shared, WORKSHEET: sheet})
    )
    assert "unpacks to more than the limit of 60 MB" in done.errors


def test_a_missing_file_or_a_folder(officer):
    assert "does not exist" in officer.imports(officer.folder / "none.csv").errors
    assert "is not a file" in officer.imports(officer.folder).errors


def test_an_earlier_import_is_replaced_only_by_a_good_one(officer):
    folder = officer.imports(PLAN).folder
    assert officer.imports("Code,Plan\n1-D,Q\n", to=folder).plans == {"1-D": "Q"}
    before = {file: file.read_bytes() for file in folder.iterdir()}
    assert officer.imports("Code,Plan\n1-D,\n2-D,same\n", to=folder).status == 2
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_a_bundle_written_by_hand_is_not_replaced(officer):
    folder = write_bundle(officer.folder / "ours")
    assert "would be lost" in officer.imports(PLAN, to=folder).errors


def test_a_file_in_the_folders_place(officer):
    assert "not a folder" in officer.imports(PLAN, to=officer.save("", "taken")).errors


def test_the_name_version_and_date_reach_the_bundle(officer):
    options = ("--name", 'Lake "side"', "--version", "7", "--effective", "2027-01-31")
    policy = officer.imports(PLAN, *options).book.policy
    assert (policy.name, policy.version, str(policy.effective)) == options[1::2]


def test_a_code_page_is_not_assumed_in_silence(officer):
    sheet = "Code,Plan\n1-D,Équipe\n"
    assert "If “Équipe” in row 2 looks wrong" in officer.imports(sheet.encode("cp1252")).output
    assert "Windows-1252" not in officer.imports(sheet).output
