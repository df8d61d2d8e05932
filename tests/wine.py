"""Skips a test that Wine cannot run, though Windows can."""

import ctypes
import sys

import pytest


def skip_under_wine(reason):
    if sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
        pytest.skip(reason)
