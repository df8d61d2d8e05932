"""What pip installs works away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import console

ROOT = Path(__file__).resolve().parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != ".DS_Store")
    return {path.relative_to(folder).as_posix() for path in paths}


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    run(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.tar.gz"))


@pytest.fixture(scope="module")
def wheel(sdist):
    """Build the wheel from the sdist, so that a file missing from either one is noticed."""
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", sdist.parent, sdist)
    return next(sdist.parent.glob("*.whl"))


def test_the_wheel_holds_one_package_with_all_policies_and_resources(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    info = f"dispatch_console-{console.__version__}.dist-info"
    assert {name.split("/")[0] for name in names} == {"console", info}
    for folder in ("policies", "resources"):
        expected = {f"console/_shipped/{folder}/{name}" for name in files_in(ROOT / folder)}
        assert expected
        assert expected <= names


def check_install(source, folder):
    target = folder / "site"
    run(*PIP, "install", *OFFLINE, "--target", target, source)
    env = os.environ | {"PYTHONPATH": str(target), "DISPATCH_CONSOLE_HOME": str(folder / "home")}
    scripts = {path.stem: path for path in (target / "bin").iterdir()}
    assert scripts.keys() == {"dispatch-console", "dispatch-console-window"}

    # The development environment also points at the checkout; make sure that the copy wins.
    probe = "from console.cli.main import windowed as w; print(w.__code__.co_filename)"
    assert Path(run(sys.executable, "-c", probe, cwd=folder, env=env)).is_relative_to(target)

    arguments = ["lookup", "10d4", "--policy", "generic", "--json"]
    answer = json.loads(run(scripts["dispatch-console"], *arguments, cwd=folder, env=env))
    assert (answer["code"], answer["policy"], answer["status"]) == ("10-D-4", "generic", "dispatch")


def test_the_wheel_gives_a_working_command(wheel, tmp_path):
    check_install(wheel, tmp_path)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_gives_a_working_command(sdist, tmp_path, monkeypatch):
    # Inside a git hook these would lead git to the real repository.
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    run("tar", "-xzf", sdist, cwd=tmp_path)
    (repository,) = tmp_path.iterdir()
    git = ["git", "-C", repository, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *words)
    check_install(f"git+{repository.as_uri()}", tmp_path)
