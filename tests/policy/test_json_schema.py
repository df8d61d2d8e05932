import json
import tomllib

import pytest
from jsonschema import Draft4Validator

from console.policy.manifest import read_manifest
from console.policy.problems import BundleError
from console.shipped import POLICIES, RESOURCES
from tests.books import MANIFEST

FILE = RESOURCES / "policy.schema.json"
SCHEMA = json.loads(FILE.read_text(encoding="utf-8"))


def errors(toml):
    # An editor gives a TOML date to its validator as text.
    data = json.loads(json.dumps(tomllib.loads(toml), default=str))
    return [error.message for error in Draft4Validator(SCHEMA).iter_errors(data)]


def test_the_committed_schema_is_current(terminal):
    remedy = "run: python -m console policy schema --to resources/policy.schema.json"
    assert terminal.do("schema") == FILE.read_text(encoding="utf-8"), remedy
    terminal.do("schema", "--to", file := terminal.folder / "schema.json")
    assert json.loads(file.read_bytes()) == SCHEMA


def test_the_schema_is_valid_and_describes_every_key():
    Draft4Validator.check_schema(SCHEMA)
    tables = [SCHEMA, *SCHEMA["definitions"].values()]
    keys = [pair for table in tables for pair in table["properties"].items()]
    assert [name for name, key in keys if not key.get("description")] == []


@pytest.mark.parametrize(
    "file", sorted(POLICIES.glob("*/policy.toml")), ids=lambda file: file.parent.name
)
def test_every_shipped_bundle_is_valid(file):
    assert errors(file.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    "mistake",
    [
        '[responses.a]\nunit = [{ role = "aed" }]',
        '[responses.a]\nunits = [{ role = "engine" }]',
        '[responses.a]\nunits = [{ role = "aed", otherwise = { care = "als" } }]',
        '[responses.a]\nnot_sent = { engine = "no response" }',
        '[responses.Upper]\nplan = "A"',
        '[responses.a]\nplan = ""',
        '[levels.4]\nname = "Four"\nsummary = "Nothing"',
        '[facts.a]\nlabel = "a"\nquestion = "A?"\nscope = "call"\nvalues = { one = "One" }',
    ],
)
def test_the_schema_and_the_console_refuse_the_same_mistakes(tmp_path, mistake):
    assert errors(MANIFEST) == []
    (file := tmp_path / "policy.toml").write_text(f"{MANIFEST}\n{mistake}\n")
    assert len(errors(file.read_text())) == 1
    with pytest.raises(BundleError):
        read_manifest(file)
