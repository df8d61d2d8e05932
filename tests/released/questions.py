"""The questions that are put to the released desk, and the answers as plain data."""

import csv
import io
import json
import re

from tests.released.driver import FIXTURES, INPUTS, run

CODES = ("6D1", "29D2", "17B1", "17A2", "17A3", "17", "31D", "26O2", "26A1", "LIFTASST", "10C1")
# What a command with no JSON prints that is data: IDs, fingerprints, codes, dates and initials.
_DATA_IN_TEXT = re.compile(
    r"\b(?:[0-9a-f]{16}|[0-9a-f]{4}(?:-[0-9a-f]{4})+|\d+-[EDCBAO](?:-\d+)?|\d{4}-\d\d-\d\d|AB|CD)\b"
)


def ask(home, topic):
    """Return the desk's answers on one of TOPICS, with its folder's path taken out."""
    answers = json.dumps(TOPICS[topic](home))
    answers = answers.replace(json.dumps(str(home))[1:-1], "DESK")
    return json.loads(re.sub(r'"DESK[^"]*', lambda path: path[0].replace("\\\\", "/"), answers))


def _json_lines(home, *args, typed=""):
    result = run(home, *args, typed=typed)
    lines = [json.loads(line) for line in result.output.splitlines()]
    return {"exit": result.status, "lines": lines}


def _rows(text):
    header, *rows = csv.reader(io.StringIO(text.removeprefix("\ufeff")))
    return {"columns": header, "rows": [dict(zip(header, row, strict=True)) for row in rows]}


def _mentions(home, *args):
    result = run(home, *args)
    return {"exit": result.status, "mentions": sorted(set(_DATA_IN_TEXT.findall(result.output)))}


def _exported_calls(home):
    return json.loads(run(home, "export", "calls", "--format", "json").output)


def _board(home):
    commands = ["status", *(f"show {call['number']}" for call in _exported_calls(home)), "show 99"]
    return _json_lines(home, "desk", "--json", typed="\n".join(commands))


def _exports(home):
    return {
        "json": _exported_calls(home),
        "calls": _rows(run(home, "export", "calls").output),
        "runs": _rows(run(home, "export", "runs").output),
    }


def _lookups(home):
    def every_code(*options):
        return _json_lines(home, "lookup", "-", "--json", *options, typed="\n".join(CODES))

    exits = ("6D1", "26O2", "29D2", "10C1", "26001")
    return {
        "mode in force": every_code(),
        "standard": every_code("--mode", "standard"),
        "amended": _json_lines(
            home, "lookup", "17A2", "--json", "--mode", "standard", "--set", "area=county"
        ),
        "no code": _json_lines(home, "lookup", "26001", "--json"),
        "exits": {code: run(home, "lookup", code, "--mode", "standard").status for code in exits},
        "refusal": run(home, "lookup", "6D1", "--policy", "missing").status,
    }


def _policies(home):
    listed = _json_lines(home, "policy", "list", "--json")["lines"][0]
    draft, first = home / "drafts" / "imported", FIXTURES / "policy-files" / "lakeside-1.dcpolicy"
    calls = ("--calls", INPUTS / "history.csv")
    return {
        "list": {each["id"]: each for each in listed if each["path"].startswith(str(home))},
        "history": _mentions(home, "policy", "history"),
        "trust": _mentions(home, "policy", "trust"),
        "amendments": [_mentions(home, "policy", "amend", name) for name in ("lakeside", "crisis")],
        "checks": [run(home, "policy", "check", each).status for each in ("own", draft, first)],
        "diff": _json_lines(home, "policy", "diff", first, "lakeside", "--json", *calls),
        "draft": _imported_answers(home, draft),
    }


def _imported_answers(home, bundle):
    options = ("--json", "--policy", bundle, "--mode", "standard")
    return _json_lines(home, "lookup", "-", *options, typed="6D1\n9B1\n17A1")


def _mapping(home):
    bundle = home / "drafts" / "again"
    options = ("--id", "imported", "--to", bundle, "--mapping", "imported", "--version", "1")
    status = run(home, "policy", "import", INPUTS / "plan.csv", *options).status
    return {"exit": status, "answers": _imported_answers(home, bundle)}


def _training(home):
    report = home / "record.csv"
    result = run(home, "train", "record", "--to", report)
    scenario = home / "training" / "scenarios" / "scenario.toml"
    return {
        "exit": result.status,
        "warnings": result.errors.splitlines(),
        "record": _rows(report.read_text(encoding="utf-8")),
        "scenario": run(home, "train", "check", scenario).status,
    }


TOPICS = {
    "board": _board,
    "exports": _exports,
    "lookups": _lookups,
    "policies": _policies,
    "mapping": _mapping,
    "training": _training,
}
