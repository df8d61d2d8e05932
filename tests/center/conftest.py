import subprocess

import pytest

from tests.center.rig import Center
from tests.command import COMMAND, environment
from tests.wine import skip_under_wine

pytest.importorskip("nats", reason="needs the extra “center”")


@pytest.fixture
def make_center(tmp_path):
    centers = []

    def make(**options):
        if options.get("servers", 1) > 1:
            skip_under_wine("Wine 8 lacks the call with which a NATS cluster deletes its folders")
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


@pytest.fixture
def start():
    """Starts the program in the background, and stops it after the test."""
    started = []

    def launch(*args, stderr=None, **env):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": stderr}
        command = [*COMMAND, *args]
        started.append(subprocess.Popen(command, env=environment(**env), text=True, **pipes))
        return started[-1]

    yield launch
    for process in started:
        process.terminate()
        process.communicate()


@pytest.fixture
def serve(start):
    """Runs `center serve` on a center, and returns the process once every server is ready."""

    def launch(center):
        process = start("center", "serve", center.files.folder, stderr=subprocess.PIPE)
        for _ in center.servers:
            assert process.stdout.readline().startswith("Ready on ")
        return process

    return launch
