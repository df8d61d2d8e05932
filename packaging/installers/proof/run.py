"""Installs the Debian package in a bare system, then runs the checks with no network."""

from pathlib import Path

from installers import deb
from installers.edition import version_of
from installers.paths import DIST, FOLDER, WORK
from installers.proof.machine import fresh_machine, run_offline
from launcher.messages import LAUNCH, SetupError, say

RECORD = WORK / "proof"


def prove(earlier: Path | None) -> int:
    """Check the built package, upgrading from `earlier` if given. Return the exit code."""
    package = DIST / deb.file_name(version_of(FOLDER))
    if not (package.is_file() and FOLDER.is_dir()):
        raise SetupError(f"There is nothing to prove yet. First run: {LAUNCH} build deb")
    if earlier and not earlier.is_file():
        raise SetupError(f"There is no package {earlier}.")
    machine = fresh_machine(RECORD)
    say("Installing the package and what it depends on...")
    machine.install(earlier or _stand_in())
    status = run_offline("installers.proof.checks", machine.root, package)
    say(f"The screenshots, the PDFs and the programs' output are in {RECORD}")
    return status


def _stand_in() -> Path:
    """Pack this build as version 0, to upgrade from when no earlier release is given."""
    return deb.build(FOLDER, RECORD, version="0", compression="none")
