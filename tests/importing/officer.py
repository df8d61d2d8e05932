"""An EMS officer in a terminal: a sheet goes in, and a report and answers come out."""

import csv
import io
import re
from itertools import count

from console.cli.main import main
from console.core.as_json import lookup_json
from console.core.lookup import Lookup
from console.policy.assemble import trial_book
from console.policy.cards import load_deck
from console.policy.load import load_bundle
from tests.books import SHELF

MEANS = ("--means", "Code 3=lights", "--means", "Code 1=no_lights", "--means", "N/A=not_sent")


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def book_in(folder):
    return trial_book(SHELF, load_bundle(folder, load_deck()))


class Outcome:
    def __init__(self, status, output, errors, folder):
        self.status, self.output, self.errors, self.folder = status, output, errors, folder
        self.book = book_in(folder) if status == 0 else None
        self.skipped, self.passed_over = (
            {int(row): why for row, why in re.findall(rf"(?m)^{start} row (\d+): (.*)\.$", output)}
            for start in ("Skipped", "Passed over")
        )

    @property
    def warnings(self):
        return re.findall(r"(?m)^Warning: (.*)$", self.output)

    def plan(self, code, **facts):
        """The plan that answers the code, or else the answer's status."""
        answer = self.look(code, **facts)
        return answer["plan"] or answer["status"]

    def choices(self, fact):
        return dict(self.book.facts[fact].values)

    def look(self, code, mode="standard", **facts):
        assert self.book, self.errors
        return lookup_json(Lookup(code, self.book, mode, facts))

    def units(self, code):
        return {unit["role"]: unit["lights"] for unit in self.look(code)["units"]}

    @property
    def plans(self):
        """Each code that has a row, with its plan, or None where it has no answer."""
        assert self.book, self.errors
        return {
            str(code): rule.response and rule.response.plan
            for rule in self.book.policy.tables["standard"].rules
            for code in rule.codes
        }


class Officer:
    def __init__(self, folder, capsys):
        self.folder, self._capsys, self._count = folder, capsys, count()

    def run(self, *args):
        status = main(list(map(str, args)))
        return status, *self._capsys.readouterr()

    def save(self, content, name="plan.csv"):
        file = self.folder / name
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return file

    def imports(self, sheet, *args, to=None, policy="lakeside"):
        """`sheet` is a file, or its content."""
        file = self.save(sheet) if isinstance(sheet, str | bytes) else sheet
        to = to or self.folder / f"bundle-{next(self._count)}"
        return Outcome(*self.run("policy", "import", file, "--id", policy, "--to", to, *args), to)
