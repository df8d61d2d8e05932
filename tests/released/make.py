"""Remakes fixtures/ by running the released code: python tests/released/make.py"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

RELEASE = "607f273"
HERE = Path(__file__).resolve().parent


@contextmanager
def unpacked_release():
    """Yield a temporary folder that holds the released code, taken from the git history."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=HERE.parents[1])
    with tempfile.TemporaryDirectory() as scratch:
        release = Path(scratch).resolve()
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(release)
        yield release


def main():
    with unpacked_release() as release:
        scripts = release / "tests" / "released"
        shutil.copytree(HERE, scripts, ignore=shutil.ignore_patterns("fixtures", "__pycache__"))
        shutil.copy(HERE.with_name("time_zone.py"), scripts.parent)
        environment = os.environ | {"PYTHONPATH": str(release), "QT_QPA_PLATFORM": "offscreen"}
        command = [sys.executable, "-m", "tests.released.record"]
        subprocess.run(command, cwd=release, env=environment, check=True)
        shutil.rmtree(HERE / "fixtures", ignore_errors=True)
        shutil.copytree(scripts / "fixtures", HERE / "fixtures")


if __name__ == "__main__":
    main()
