"""Whatever a file holds, it is imported with every row accounted for, or refused in words."""

import random
from contextlib import suppress
from datetime import date

import pytest

from console.core.errors import ConsoleError
from console.core.patterns import read_patterns
from console.policy.cards import load_deck
from console.policy.importing.bundle_writer import PolicyIdentity, write_bundle
from console.policy.importing.code_notation import read_codes
from console.policy.importing.export import export_rows
from console.policy.importing.mapping import SheetMapping, read_means
from console.policy.importing.policy_details import is_detail
from console.policy.importing.report import rule_line
from console.policy.importing.sheet_reader import read_sheet
from console.policy.importing.warnings import list_warnings
from console.policy.load import load_bundle
from console.sheets.cells import Grid, tidy_rows
from console.sheets.files import read_grids
from tests.books import SHELF
from tests.damage import CELLS, damaged, scrambled
from tests.importing import workbooks
from tests.importing.officer import MEANS
from tests.importing.test_export import everything
from tests.importing.test_run_sheet import ROWS, SHEET, TEXT

DECK = load_deck()
MAPPING = SheetMapping(means=read_means(MEANS[1::2]))
SEEDS = range(4)
HEADERS = (
    ["Code", "Plan"],
    ["Code", "Suffix", "Description", "Plan", "Resources", "Ambulance", "First responder"],
    ["Card", "Level", "Number", "Suffix", "Plan", "Ambulance"],
    ["Level", "Ambulance", "First responder"],
)


def grids(rows):
    return [Grid(tidy_rows(SHEET, enumerate(rows, 1)))]


def written(reading, folder):
    return write_bundle(reading, PolicyIdentity("fuzz"), SHEET, folder, DECK, date(2027, 1, 1))


def imports_soundly(sheet, folder):
    """False for a refusal. What is read must load, and must survive an export."""
    try:
        reading = read_sheet(sheet, MAPPING, DECK)
    except ConsoleError:
        return False
    if not reading.rules:
        return False
    told = {entry.row for entry in reading.all_rules} | {each.row for each in reading.skipped}
    assert {row.number for row in reading.layout.body if not is_detail(row)} <= told
    assert all(rule_line(entry, reading) for entry in reading.rules)
    assert all(list_warnings(reading))
    try:
        first = written(reading, folder / "first")
    except ConsoleError:
        # Only policy details can contradict each other.
        assert reading.details
        return False
    again = read_sheet(grids(export_rows(folder / "first", DECK)), SheetMapping(), DECK)
    assert everything(written(again, folder / "again")) == everything(first)
    return True


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cell_names_only_codes_that_can_be_typed_and_stored(seed):
    chance, found = random.Random(seed), set()
    for _ in range(3000):
        with suppress(ConsoleError):
            found.update(read_codes(scrambled(chance)) or ())
    medical = [code for code in found if DECK.is_medical(code.card)]
    assert len(medical) > 20
    for code in medical:
        assert [DECK.read(str(code))] == list(read_patterns(str(code), DECK)) == [code]


@pytest.mark.parametrize("seed", SEEDS)
def test_sheets_of_awkward_cells(tmp_path, seed):
    chance, sound = random.Random(seed), 0
    for _ in range(40):
        header = chance.choice(HEADERS)
        rows = [[scrambled(chance) for _ in header] for _ in range(30)]
        sound += imports_soundly(grids([header, *rows]), tmp_path)
    assert sound


@pytest.mark.parametrize("seed", SEEDS)
def test_good_sheets_with_cells_overwritten(tmp_path, seed):
    chance, sound = random.Random(seed), 0
    sheets = [ROWS, *(export_rows(SHELF.locate(name), DECK) for name in ("monterey", "crisis"))]
    for number in range(12):
        rows = [list(row) for row in chance.choice(sheets)]
        for row in chance.choices(rows[:30], k=3):
            row[chance.randrange(len(row))] = chance.choice(CELLS)
        sound += imports_soundly(grids(rows), tmp_path / str(number))
    assert sound


@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_files(tmp_path, seed):
    chance, file, read = random.Random(seed), tmp_path / "plan", 0
    books = [workbooks.unpacked(write(ROWS[:9])) for write in (workbooks.xlsx, workbooks.ods)]
    for _ in range(40):
        parts = chance.choice(books)
        name = max(parts, key=lambda name: ("sheet1" in name, "content" in name))
        book = workbooks.packed(parts | {name: damaged(parts[name], chance)})
        file.write_bytes(chance.choice([book, book, damaged(TEXT.encode(), chance)]))
        with suppress(ConsoleError):
            read += imports_soundly(read_grids(file), tmp_path)
    assert read


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("policy", ["monterey", "crisis"])
def test_a_damaged_bundle_loads_or_is_refused_with_its_file(tmp_path, policy, seed):
    chance, refusals = random.Random(seed), []
    files = {file.name: file.read_bytes() for file in SHELF.locate(policy).iterdir()}
    for _ in range(40):
        victim = chance.choice(["policy.toml", "rules.csv"])
        for name, data in files.items():
            (tmp_path / name).write_bytes(damaged(data, chance) if name == victim else data)
        try:
            load_bundle(tmp_path, DECK)
        except ConsoleError as error:
            refusals.append(str(error))
    assert refusals
    assert all(str(tmp_path) in refusal for refusal in refusals)
