"""The lock files agree with pyproject.toml and hold nothing but hashed pins."""

import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from launcher.paths import PYPROJECT, lock_file

CONFIG = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))
DECLARED = {
    "run": CONFIG["project"]["dependencies"] + CONFIG["build-system"]["requires"],
    **CONFIG["project"]["optional-dependencies"],
}


def entries(group):
    lines = lock_file(group).read_text(encoding="utf-8").replace("\\\n", "").splitlines()
    return [line for line in lines if not line.startswith("#")]


@pytest.mark.parametrize("group", DECLARED)
def test_every_declared_dependency_is_locked(group):
    pins = [Requirement(entry.split("--hash")[0]) for entry in entries("run") + entries(group)]
    for wanted in map(Requirement, DECLARED[group]):
        name = canonicalize_name(wanted.name)
        versions = [next(iter(pin.specifier)).version for pin in pins if pin.name == name]
        remedy = f"{wanted} is not locked; run: python3 packaging/launch.py lock"
        assert versions, remedy
        assert all(version in wanted.specifier for version in versions), remedy


@pytest.mark.parametrize("group", DECLARED)
def test_a_lock_has_hashes_and_names_no_host_or_path(group):
    for entry in entries(group):
        assert "==" in entry
        assert "--hash=sha256:" in entry
        assert "/" not in entry
