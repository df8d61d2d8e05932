import pytest

from tests.importing.officer import Officer


@pytest.fixture
def officer(tmp_path, capsys):
    return Officer(tmp_path, capsys)
