"""Changes this process's time zone, on Windows too."""

import ctypes
import os
import sys
import time
from contextlib import contextmanager
from datetime import datetime
from unittest import mock

import pytest

PACIFIC = "PST8PDT,M3.2.0,M11.1.0"


@contextmanager
def time_zone(rule):
    """Follow a POSIX rule such as JST-9. Windows applies the US dates to any summer time."""
    on_windows = sys.platform == "win32"
    if on_windows and rule == PACIFIC and _offsets() == ["-0800", "-0700"]:
        yield  # The machine's own zone is better, since it has Windows' long names.
        return
    tzset = ctypes.CDLL("ucrtbase")._tzset if on_windows else time.tzset
    try:
        with mock.patch.dict(os.environ, TZ=rule.partition(",")[0] if on_windows else rule):
            tzset()
            if on_windows and "," in rule and len(set(_offsets())) == 1:
                pytest.skip("Wine takes summer time only from the machine's own zone")
            yield
    finally:
        tzset()


def _offsets():
    return [f"{datetime(2026, month, 15).astimezone():%z}" for month in (1, 7)]
