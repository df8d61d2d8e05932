import pytest

from tests.released.driver import NEXT_DAY, lone_copy, stopped_clock


@pytest.fixture
def desk(home):
    """This test's desk is a copy of the released one, on the day after its shift."""
    with stopped_clock(NEXT_DAY):
        yield lone_copy(home)
