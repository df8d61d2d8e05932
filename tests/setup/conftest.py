"""Lets these tests import the launcher and the installers."""

import sys
from pathlib import Path

# launch.py finds its modules beside itself; `packaging` as a name belongs to the library.
sys.path.append(str(Path(__file__).resolve().parents[2] / "packaging"))
