"""Runs the benchmarks: all of them, or those named. Exits 1 if one misses its target."""

import importlib
import os
import platform
import sys
from pathlib import Path

SHARED = {"measure", "made_up_county"}
BENCHMARKS = sorted({file.stem for file in Path(__file__).parent.glob("[a-z]*.py")} - SHARED)

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"No benchmark is called {unknown.pop()}. They are: {', '.join(BENCHMARKS)}.")
print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
met = []
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n{name}", flush=True)
    met += importlib.import_module(f"tests.benchmarks.{name}").run()
sys.exit(not all(met))
