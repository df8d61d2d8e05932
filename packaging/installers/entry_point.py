"""The entry point of both commands in a PyInstaller build."""

import os
import sys
from pathlib import Path

from console.cli.main import main, windowed

program = Path(sys.executable)
# The link's server is beside the commands, and is looked for on PATH.
os.environ["PATH"] = os.pathsep.join([str(program.parent), *os.get_exec_path()])
# Our libraries are found by now. A PDF viewer that we start must load the system's own.
os.environ.pop("LD_LIBRARY_PATH", None)
if before := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
    os.environ["LD_LIBRARY_PATH"] = before
if sys.argv[1:] == ["--places-child"]:
    from console.places.child_process import serve_parent

    sys.exit(serve_parent())
sys.exit(windowed() if program.stem.lower().endswith("-window") else main())
