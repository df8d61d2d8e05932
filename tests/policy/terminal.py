"""A desk's `policy` commands, run in this process so that a test can take many steps."""

import io
import json
import sys
from functools import cache
from typing import NamedTuple
from unittest.mock import patch

from console.cli.main import main
from console.policy import keys
from tests.books import HEADER, MANIFEST, RULES, write_bundle

PASSPHRASE = "ten or more characters"
HOT = "first_responder/yes ambulance/yes"
COLD = "ambulance/no"
# The second version sends everything to a fall.
SECOND = {
    "rules": HEADER + "*-D *-A,,hot,,row 1\n",
    "manifest": MANIFEST.replace('version = "1"', 'version = "2"'),
}


_derive_key_once = cache(keys._derive_key)


@cache
def key_of(name):
    return keys.make_key(name, PASSPHRASE)


class CommandResult(NamedTuple):
    status: int
    output: str
    errors: str


class Terminal:
    def __init__(self, folder, capsys):
        self.folder, self._capsys = folder, capsys

    def run(self, *args, typed=""):
        with patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed.encode()))):
            status = main([*map(str, args)])
        return CommandResult(status, *self._capsys.readouterr())

    def do(self, *args, typed=""):
        said = self.run("policy", *args, typed=typed)
        assert said.status == 0, said.errors
        return said.output

    def refused(self, *args, typed=""):
        said = self.run("policy", *args, typed=typed)
        assert said.status == 2, said.output
        return said.errors

    def bundle(self, name="lakeside", rules=RULES, manifest=MANIFEST):
        return write_bundle(self.folder / name, rules, manifest)

    def key(self, name="Director"):
        """Write an approver's key files, and return the secret one."""
        file = self.folder / f"{name}.key"
        file.write_text(key_of(name).text)
        file.with_suffix(".pub").write_text(key_of(name).public.text)
        return file

    def sign(self, bundle, by="Director"):
        file = self.folder / f"signed-{len(list(self.folder.glob('signed-*')))}.dcpolicy"
        # Stretching a passphrase is slow by design, and is done once for each key.
        with patch.object(keys, "_derive_key", _derive_key_once):
            self.do("sign", bundle, "--key", self.key(by), "--to", file, typed=PASSPHRASE)
        return file

    def trust(self, name="Director"):
        return self.do("trust", self.key(name).with_suffix(".pub"))

    def look(self, code, *options):
        return json.loads(self.run("lookup", code, "--json", *options).output)

    def sent(self, code, *options):
        units = self.look(code, *options)["units"]
        return " ".join(f"{unit['role']}/{unit['lights']}" for unit in units)
