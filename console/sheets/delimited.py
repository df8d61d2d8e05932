"""Reading CSV and TSV files, with their encoding and separator detected."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from console.core.errors import ConsoleError
from console.core.text import marked_encoding
from console.sheets.cells import MOST_ROWS, Grid, Row, check_extent, tidy_rows
from console.sheets.encoding import Decoded, decode_file, label, line_of, telling_excerpt

_SEPARATORS = ",\t;|"
_SAMPLE = 200
_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_DOUBLED_RETURN = re.compile(r"\r+\n")
_PADDED_QUOTE = re.compile(r'" +')
_NO_CELLS = '\n ",;|\t'
# A worksheet has this many rows, and some programs save even the empty ones.
_MOST_LINES = 1_048_576


def read_delimited(path: Path, data: bytes, encoding: str) -> Grid:
    """Return a text file's rows. An empty `encoding` has it detected."""
    decoded = _decode(path, data, encoding)
    text = _plain_lines(path, decoded.text)
    if text.count("\n") > _MOST_LINES:
        check_extent(path, MOST_ROWS + 1, 1)
    lines = io.StringIO(text).readlines()
    filled = [line for line in lines if line.strip(_NO_CELLS)]
    check_extent(path, len(filled), 1)
    if lines and (declared := _DECLARED.fullmatch(lines[0])):
        separator, lines = declared[1], lines[1:]
    else:
        separator = rank_separators(filled)[0]
    rows = tidy_rows(path, _records(path, lines, separator))
    return Grid(rows, warnings=[_guess_warning(decoded.guess, rows)] if decoded.guess else [])


def rank_separators(lines: list[str]) -> list[str]:
    """Return the separators that a text file may use, with the one that fits these lines first."""
    return sorted(_SEPARATORS, key=lambda separator: _fit(lines[:_SAMPLE], separator), reverse=True)


def _guess_warning(guess: str, rows: list[Row]) -> str:
    found = telling_excerpt((row.number, cell) for row in rows for cell in row.cells)
    doubt = f"“{found[1]}” in row {found[0]}" if found else "its text"
    return (
        f"The file does not name its encoding, and was read as {guess}. If {doubt} looks wrong, "
        "choose another encoding (--encoding), or save the file as CSV UTF-8."
    )


def _decode(path: Path, data: bytes, encoding: str) -> Decoded:
    try:
        return decode_file(data, encoding)
    except UnicodeDecodeError as error:
        if not encoding and data.rstrip(b"\0").count(0) > 1 and not marked_encoding(data):
            raise _not_a_spreadsheet(path) from error
        cause = (
            f"this is not {label(encoding)} text. Choose another encoding, or name none."
            if encoding
            else "this is not readable text. Save it as CSV UTF-8 or as XLSX, or name its encoding."
        )
        raise ConsoleError(f"{path}, line {line_of(error)}: {cause}") from error


def _not_a_spreadsheet(path: Path) -> ConsoleError:
    return ConsoleError(f"{path} is not a spreadsheet. Save it as CSV, XLSX, XLS or ODS.")


def _plain_lines(path: Path, text: str) -> str:
    # Old DOS tools end a file with Ctrl+Z.
    text = text.rstrip("\0\x1a")
    if text.count("\0") > 1 or text.lstrip().startswith(("%PDF", "<", "{\\rtf")):
        raise _not_a_spreadsheet(path)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ConsoleError(
            f"{path}, line {line}: a null byte stands in the text. Retype that line."
        )
    return _DOUBLED_RETURN.sub("\n", text).replace("\r", "\n")


def _fit(sample: list[str], separator: str) -> tuple[int, int]:
    """Return a score for a separator. The right one splits the most rows into equal widths."""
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
                # A quote left open would silently swallow the rows below it.
                spanned = [_PADDED_QUOTE.sub('"', line) for line in lines[start : reader.line_num]]
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            yield number, cells
            number, start = number + 1, reader.line_num
    except csv.Error as error:
        raise ConsoleError(
            f"{path}, row {number}: a quotation mark is not closed, or a cell is far too long."
        ) from error
