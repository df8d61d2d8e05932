"""What every benchmark shares: timing, percentiles, a screen, and one line a result."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

from tests.display import xvfb


def timed_ms(action):
    start = time.perf_counter()
    action()
    return (time.perf_counter() - start) * 1000


def percentile(samples, rank):
    return sorted(samples)[min(len(samples) - 1, int(len(samples) * rank / 100))]


def spread(samples):
    return f"median {percentile(samples, 50):.1f} ms, p99 {percentile(samples, 99):.1f} ms"


def report(what, result, baseline, target, met):
    print(f"  {what}: {result} | {baseline} | {target}: {'met' if met else 'MISSED'}", flush=True)
    return met


@contextmanager
def screen(width=1920, height=1080):
    """Xvfb where there is one, since a real window system costs more than none."""
    if shutil.which("Xvfb"):
        with xvfb(width, height) as env:
            yield os.environ | env
    else:
        print("  (no Xvfb: measured offscreen)")
        yield os.environ | {"QT_QPA_PLATFORM": "offscreen"}


def in_child(module, env, *args):
    """Run a benchmark module in a process of its own and return the JSON that it prints."""
    command = [sys.executable, "-m", module, *map(str, args)]
    return json.loads(subprocess.run(command, env=env, stdout=subprocess.PIPE, check=True).stdout)
