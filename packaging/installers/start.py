"""Where both frozen commands begin."""

import os
import sys
from pathlib import Path

from console.cli.main import main, windowed

program = Path(sys.executable)
# The link's server lies beside the commands, and is looked for on PATH.
os.environ["PATH"] = os.pathsep.join([str(program.parent), *os.get_exec_path()])
sys.exit(windowed() if program.stem.lower().endswith("-window") else main())
