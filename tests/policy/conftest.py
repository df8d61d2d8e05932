import pytest

from tests.policy.terminal import Terminal


@pytest.fixture
def terminal(tmp_path, capsys):
    return Terminal(tmp_path, capsys)
