import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("quick", derandomize=True, database=None, deadline=None, max_examples=200)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has a desk of its own."""
    folder = tmp_path / "desk"
    monkeypatch.setenv("DISPATCH_CONSOLE_HOME", str(folder))
    return folder
