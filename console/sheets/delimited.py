"""CSV and its relatives, in whatever encoding and with whatever separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from console.core.errors import ConsoleError
from console.core.text import decode, is_legacy
from console.sheets.cells import MOST_ROWS, Grid, Row, check_extent, tidy_rows

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "windows-1252": "Windows-1252 (Western)",
    "windows-1250": "Windows-1250 (Central European)",
    "windows-1251": "Windows-1251 (Cyrillic)",
}
_SEPARATORS = ",\t;|"
_SAMPLE = 200
_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_DOUBLED_RETURN = re.compile(r"\r+\n")
_PADDED_QUOTE = re.compile(r'" +')
_NO_CELLS = '\n ",;|\t'
# A spreadsheet's own sheet ends here, and some programs save all of it.
_MOST_LINES = 1_048_576


def read_delimited(path: Path, data: bytes, encoding: str) -> Grid:
    text = _text(path, data, encoding)
    if text.count("\n") > _MOST_LINES:
        check_extent(path, MOST_ROWS + 1, 1)
    lines = io.StringIO(text).readlines()
    filled = [line for line in lines if line.strip(_NO_CELLS)]
    check_extent(path, len(filled), 1)
    if lines and (declared := _DECLARED.fullmatch(lines[0])):
        separator, lines = declared[1], lines[1:]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fit(filled[:_SAMPLE], each))
    rows = tidy_rows(path, _records(path, lines, separator))
    return Grid(rows, warnings=_guess_warnings(rows) if not encoding and is_legacy(data) else [])


def _guess_warnings(rows: list[Row]) -> list[str]:
    for row in rows:
        for cell in row.cells:
            if not cell.isascii():
                return [
                    f"The file was read as Windows-1252. If “{cell[:60]}” in row {row.number} "
                    "looks wrong, save it as CSV UTF-8 and import it again."
                ]
    return []


def _text(path: Path, data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding) if encoding else decode(data)
    except LookupError as error:
        raise ConsoleError(f"“{encoding}” is not the name of an encoding.") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ConsoleError(
            f"{path}, line {line}: this is not readable text. Save it as CSV UTF-8 or as XLSX."
        ) from error
    # Old DOS tools end a file with Ctrl+Z.
    text = text.rstrip("\0\x1a")
    if text.count("\0") > 1 or text.lstrip().startswith(("%PDF", "<", "{\\rtf")):
        raise ConsoleError(f"{path} is not a spreadsheet. Save it as CSV, XLSX, XLS or ODS.")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ConsoleError(
            f"{path}, line {line}: a null byte stands in the text. Retype that line."
        )
    return _DOUBLED_RETURN.sub("\n", text).replace("\r", "\n")


def _fit(sample: list[str], separator: str) -> tuple[int, int]:
    """The right separator splits the most rows, and splits them alike."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        for cells in csv.reader(sample, delimiter=separator, skipinitialspace=True):
            widths[len(cells)] += len(cells) > 1
    if widths.total() * 4 < len(sample) or not sample:
        return (0, 0)
    width, alike = widths.most_common(1)[0]
    return (widths.total() + alike, width)


def _records(path: Path, lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number, start = 1, 0
    try:
        for cells in reader:
            if reader.line_num > start + 1:
                # A quote left open would swallow the rows below it without a word.
                spanned = [_PADDED_QUOTE.sub('"', line) for line in lines[start : reader.line_num]]
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            yield number, cells
            number, start = number + 1, reader.line_num
    except csv.Error as error:
        raise ConsoleError(
            f"{path}, row {number}: a quotation mark is not closed, or a cell is far too long."
        ) from error
