import pytest

from tests.center.rig import Center

pytest.importorskip("nats", reason="needs the extra “center”")


@pytest.fixture
def make_center(tmp_path):
    centers = []

    def make(**options):
        centers.append(Center(tmp_path / f"site-{len(centers)}", **options))
        return centers[-1]

    yield make
    for each in centers:
        each.close()
    assert [log.read_text() for log in tmp_path.glob("site-*/*/console.log")] == []


@pytest.fixture
def center(make_center):
    """Desks A, B and C, and a server that is running."""
    return make_center().start()
