"""Reading policy.toml, and finding the line of each fault in it."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from console.policy.files import MEGABYTE, read_bundle_text
from console.policy.problems import BundleError, Problem, refusal
from console.policy.schema import FORMAT, Manifest
from console.stored import Model

KeyPath = Sequence[str | int]

_HEADER = re.compile(r"\s*(\[\[?)([^\]=]+)\]\]?\s*(?:#.*)?")
_KEY = re.compile(r"""\s*([\w"'.-]+)\s*=""")
_AT_LINE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_CAUSES = {
    "extra_forbidden": "is not a known key",
    "missing": "is missing",
    "string_pattern_mismatch": "may hold only lower-case letters, digits, - and _",
}


@dataclass(frozen=True)
class ManifestFile:
    """A valid policy.toml, with its text so that a later problem can name its line."""

    file: Path
    text: str
    manifest: Manifest
    digested: str  # see BundleText

    def problem(self, place: KeyPath, cause: str) -> Problem:
        return problem_at(self.file, self.text, place, cause)


def read_manifest(file: Path) -> ManifestFile:
    text, digested, manifest = read_toml(file, Manifest, MEGABYTE)
    return ManifestFile(file, text, manifest, digested)


def read_toml(file: Path, model: type[Model], limit: int) -> tuple[str, str, Model]:
    """Return a file's text, that text as it is digested, and its checked contents."""
    text, _, digested = read_bundle_text(file, limit)
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        found = _AT_LINE.search(str(error))
        line = int(found[1]) if found and found[1] else text.rstrip().count("\n") + 1
        raise refusal(file, line, f"not valid TOML: {_AT_LINE.sub('', str(error))}") from error
    except (RecursionError, ValueError) as error:
        raise refusal(file, 0, "not valid TOML: a value is too long or too deep") from error
    if isinstance(given := data.get("format"), int) and given > FORMAT:
        cause = f"is {given}, and this console reads format {FORMAT}; upgrade the console"
        raise BundleError([problem_at(file, text, ["format"], cause)])
    try:
        return text, digested, model.model_validate(data)
    except ValidationError as error:
        problems = [
            problem_at(
                file, text, fault["loc"], _cause(fault["type"], fault["msg"], fault["input"])
            )
            for fault in error.errors()[:100]
        ]
        raise BundleError(problems) from error


def _cause(kind: str, message: str, given: object) -> str:
    if kind in _CAUSES:
        return _CAUSES[kind]
    wanted = message.removeprefix("Input ").removeprefix("String ").removeprefix("Value error, ")
    return f"{wanted}, not {str(given)[:40]!r}" if isinstance(given, str | int) else wanted


def problem_at(file: Path, text: str, place: KeyPath, cause: str) -> Problem:
    """Return a problem that names a key of a TOML file, and its line."""
    place = [part for part in place if part != "[key]"]
    name = ".".join(str(part + 1) if isinstance(part, int) else part for part in place)
    return Problem(file, _line_of(text, place), f"{name} {cause}".strip())


def _line_of(text: str, place: KeyPath) -> int:
    """Return the line of the longest key that leads to `place`, since tomllib keeps no lines."""
    best: KeyPath = ()
    line = 1
    for number, path in _keys(text):
        if len(path) > len(best) and list(place[: len(path)]) == path:
            best, line = path, number
    index = place[len(best)] if len(place) > len(best) else None
    lines = text.split("\n")
    if isinstance(index, int) and lines[line - 1].rstrip().endswith("["):
        # A list that is written an item a line.
        items = [n for n, item in enumerate(lines[line:], line + 1) if item.strip()[:1] not in "#"]
        return items[index] if index < len(items) else line
    return line


def _keys(text: str) -> Iterator[tuple[int, list[str | int]]]:
    """Yield the line number and the full path of each table header and key."""
    table: list[str | int] = []
    seen: Counter[str] = Counter()
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.fullmatch(line):
            table = [*_parts(header[2])]
            if header[1] == "[[":
                table.append(seen[header[2]])
                seen[header[2]] += 1
            yield number, table
        elif key := _KEY.match(line):
            yield number, [*table, *_parts(key[1])]


def _parts(dotted: str) -> list[str]:
    return [part.strip(" \"'") for part in dotted.split(".")]
