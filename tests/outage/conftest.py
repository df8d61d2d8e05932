from contextlib import ExitStack

import pytest

from tests.outage.desk import OutageDesk
from tests.seat import Clock
from tests.time_zone import time_zone


@pytest.fixture
def open_desk(home):
    """Called again, it is a restart."""
    clock, desks = Clock(), []

    def start(policy=None, at=None, folder=home, name="A", **facts):
        if at:
            clock.moment = Clock(at).moment
        desks.append(OutageDesk(folder, clock, policy, name, facts))
        return desks[-1]

    yield start
    for desk in desks:
        desk.workstation.journal.close()


@pytest.fixture
def desk(open_desk):
    desk = open_desk("generic")
    desk.do("unit add M1 als", "unit add M2 als", "unit add B1 bls")
    desk.do("unit add E1 first_responder", "unit add D1 aed")
    return desk


@pytest.fixture
def urban_desk(desk):
    """Under a policy that states lights and siren, which the generic one does not."""
    desk.workstation.configure(policy="monterey", facts={"area": "urban"})
    return desk


@pytest.fixture
def zone():
    with ExitStack() as stack:
        yield lambda rule: stack.enter_context(time_zone(rule))
