"""A text file is read in the encoding it was saved in, and a guess is never silent."""

# ruff: noqa: RUF001

import hashlib
import subprocess
import sys

import pytest

from console.core.errors import ConsoleError
from console.policy.cards import load_deck
from console.policy.files import MEGABYTE, read_bundle_text, read_saved_text
from console.policy.load import load_bundle
from console.sheets.files import ENCODINGS, ReadOptions, read_grids
from tests.books import write_bundle

SAVED = [
    (["Arrêt cardiaque", "Blessé léger"], "cp1252 mac-roman cp437 cp850 utf-7"),
    (["Falls – not alert"], "cp1252 mac-roman utf-7"),
    (["Patient’s home"], "cp1252 mac-roman utf-7"),
    (["26-Ω-1"], "cp1253 mac-roman cp437 cp932 gbk utf-7"),
    (["Utrata przytomności", "Złamanie kończyny"], "cp1250"),
    (["Падение с высоты", "Скорая помощь"], "cp1251 koi8-r cp866 utf-7"),
    (["Πτώση από ύψος"], "cp1253"),
    (["Göğüs ağrısı", "Düşme", "Bilinç kaybı"], "cp1254"),
    (["נפילה מגובה"], "cp1255"),
    (["سقوط من ارتفاع"], "cp1256"),
    (["転倒による外傷", "胸の痛み"], "cp932 euc-jp iso2022-jp"),
    (["高处坠落", "救护车"], "gbk hz utf-7"),
    (["夜班救护车"], "gbk"),
    (["呼吸困难"], "gbk"),
    (["소방서"], "cp949"),
    (["Cañon City"], "utf-7"),
    (["高處墜落", "救護車"], "big5"),
    (["추락 사고", "구급차"], "cp949 iso2022-kr"),
]
WESTERN = ["Café", "Cañon City", "“Hot”", "A\xa0B", "104°F", "½ mile", "MPDS®", "ALS†", "Škoda"]
WESTERN += ["Falls—not alert", "José Peña", "ÉCHO", "2×ALS", "§ 12", "Søren", "Wait…", "¿Dónde?"]
PLUSES = ["ALS+Engine", "A+B-C", "Medic+AED", "ALS+ICU", "ALS+AEM-1", "Medic+Sergeant", "C++"]
PLUSES += ["ALS+ICU-only", "Medic+APU-only"]
PLUSES += ["Medic +ACU", "+15551234", "+-5 min", "ALS+BLS+ENG", "BLS+MedUnit1", "~{x}"]


def sheet(texts):
    return "Code,Description\r\n" + "".join(f"1-A-1,{text}\r\n" for text in ["Sick", *texts])


@pytest.fixture
def read(tmp_path):
    def read(data, encoding=""):
        (file := tmp_path / "sheet.csv").write_bytes(data)
        return read_grids(file, ReadOptions(encoding))[0]

    return read


def descriptions(grid):
    return [row.cells[1] for row in grid.rows[2:]]


@pytest.mark.parametrize(
    ("texts", "encoding"), [(texts, name) for texts, names in SAVED for name in names.split()]
)
def test_an_encoding_is_detected_and_a_cell_is_quoted(read, texts, encoding):
    grid = read(sheet(texts).encode(encoding))
    assert descriptions(grid) == texts
    assert any(f"If “{text}” in row" in grid.warnings[0] for text in texts)


@pytest.mark.parametrize("text", WESTERN)
def test_one_sign_in_a_us_file_is_windows_1252(read, text):
    assert "read as Windows-1252" in read(sheet([text]).encode("cp1252")).warnings[0]


@pytest.mark.parametrize("text", PLUSES)
def test_plain_ascii_is_never_taken_for_utf7(read, text):
    grid = read(sheet([text]).encode())
    assert (descriptions(grid), grid.warnings) == ([text], [])


def test_utf7_as_libreoffice_saves_it(read):
    grid = read(b"Code,Plan\n17+AC0-B,+ACI-ALS +- Engine, hot+ACI-\n")
    assert grid.rows[1].cells == ["17-B", "ALS + Engine, hot"]


@pytest.mark.parametrize("title", ["", "救护车\r\n"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "utf-8"])
def test_unicode_without_a_mark_needs_no_warning(read, encoding, title):
    grid = read((title + sheet(["Café"])).encode(encoding))
    assert (grid.rows[-1].cells, grid.warnings) == (["1-A-1", "Café"], [])


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_named_encoding_is_used_without_a_warning(read, encoding):
    text = "".join(char for char in "é°Жא車" if char.encode(encoding, "ignore")) or "ก"
    grid = read(sheet([text]).encode(encoding), encoding.upper())
    assert (descriptions(grid), grid.warnings) == ([text], [])


@pytest.mark.parametrize("name", ["klingon", "base64", "idna", "a\0b"])
def test_an_unknown_encoding_is_refused(read, name):
    with pytest.raises(ConsoleError, match=r"is not the name of an encoding\. Use one such as"):
        read(b"a,b", name)


@pytest.mark.parametrize(
    ("saved", "named", "line"),
    [("cp1252", "utf-8", 3), ("cp1252", "latin-1", 3), ("utf-8-sig", "cp1252", 1)],
)
def test_text_that_is_not_in_the_named_encoding_is_refused(read, saved, named, line):
    with pytest.raises(ConsoleError, match=f"line {line}: this is not .* text. Choose another"):
        read(sheet(["A – B"]).encode(saved), named)


def test_the_detector_is_not_loaded_for_utf8():
    script = (
        "import sys; from console.sheets.encoding import decode_file;"
        "decode_file(b'Caf\\xc3\\xa9'); decode_file(b'A+B'); sys.exit('chardet' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_file_that_a_person_wrote_is_detected_too(tmp_path):
    (file := tmp_path / "night.toml").write_bytes('\ntitle = "転倒による外傷"'.encode("cp932"))
    text, warning = read_saved_text(file, MEGABYTE)
    assert text == '\ntitle = "転倒による外傷"'
    assert 'read as Shift-JIS. If “title = "転倒による外傷"” in line 2' in warning


def test_detection_corrects_a_bundles_text_and_leaves_its_digest(tmp_path):
    folder = write_bundle(tmp_path / "ours")
    manifest = (folder / "policy.toml").read_text(encoding="utf-8")
    rules = "codes,response,plan,source\n1-D,,高处坠落,Page 1\n".encode("gbk")
    (folder / "rules.csv").write_bytes(rules)
    assert "高处坠落" in read_bundle_text(folder / "rules.csv", MEGABYTE).text
    digested = f"{manifest}\0{rules.decode('cp1252')}"
    assert load_bundle(folder, load_deck()).digest == hashlib.sha256(digested.encode()).hexdigest()


def test_a_bundle_that_an_older_desk_could_not_load_is_refused(tmp_path):
    (file := tmp_path / "rules.csv").write_bytes("codes\n転倒、外傷".encode("cp932"))
    with pytest.raises(ConsoleError, match="save it as UTF-8"):
        read_bundle_text(file, MEGABYTE)
