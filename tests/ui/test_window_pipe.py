"""A second start hands its code to the window that is running."""

import hashlib
import json
import shutil
import subprocess
import sys

import pytest
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from console.desk.home import Home
from console.shipped import POLICIES
from console.ui.single_instance import SingleInstance
from tests.command import COMMAND, environment, run

pytestmark = pytest.mark.qt_log_ignore("This plugin does not support raise")


@pytest.fixture
def seat(sit, home):
    seat = sit("monterey", area="urban")
    instance = SingleInstance(Home(home))
    assert instance.claim()
    instance.listen(seat.window.take_request)
    yield seat
    instance.release()


@pytest.fixture
def launch(qtbot):
    """Runs a command while this process's window works, and gives its exit code and errors."""

    def launch(*args, command=COMMAND, cwd=None):
        with subprocess.Popen(
            [*command, *args], env=environment(), cwd=cwd, stderr=subprocess.PIPE, encoding="utf-8"
        ) as process:
            qtbot.waitUntil(lambda: process.poll() is not None, timeout=30_000)
            return process.returncode, process.stderr.read()

    return launch


@pytest.fixture
def hand(seat, launch):
    def hand(*args, **how):
        assert launch("open", *args, **how) == (0, "")
        return seat

    return hand


def released_pipe_name(home):
    return f"dispatch-console-{hashlib.sha256(bytes(home.resolve())).hexdigest()[:16]}"


def test_a_code_from_a_hotkey_replaces_whatever_is_open(hand):
    seat = hand("1c1", "--set", "area=rural")
    assert "Charlie rural" in seat.answer
    seat.press("F7")
    assert "Charlie urban" in hand("1c1").answer
    assert seat.window.overlays.name is None
    assert "6-D-2" in seat.type("6d2").answer


def test_the_compact_view_and_the_clipboard_are_handed_over_for_this_run(hand):
    seat = hand("--compact", "--follow-clipboard")
    assert "6-D-2" in hand("6d2").screen
    assert "Following clipboard" in seat.screen
    assert (seat.window.width(), seat.desk.settings.follow_clipboard) == (420, False)


def test_a_policy_from_a_hotkey_is_saved_and_a_call_fact_is_not(hand, sit):
    assert "ONLY ON REQUEST" in hand("6d2", "--policy", "san-joaquin", "--set", "kaiser=yes").answer
    settings = sit().desk.settings
    assert (settings.policy, settings.facts) == ("san-joaquin", {})


@pytest.mark.parametrize("words", [["1c1"], ["open", "1c1", "--policy", "monterey"]])
def test_handing_over_loads_no_models_no_desk_and_no_widgets(seat, launch, words):
    script = (
        "import sys; from console.cli.main import main; status = main(); "
        "print(*sys.modules, file=sys.stderr); sys.exit(status)"
    )
    status, modules = launch(*words, "--set", "area=rural", command=[sys.executable, "-c", script])
    assert status == 0
    assert "Charlie rural" in seat.answer
    assert "console.ui.window_pipe" in modules.split()
    slow = ("pydantic", "sqlite3", "PySide6.QtGui" if sys.platform == "win32" else "PySide6")
    slow += ("console.desk.desk", "console.journal", "console.policy")
    assert [name for name in modules.split() if name.startswith(slow)] == []


@pytest.mark.parametrize(
    "options",
    [
        ["--policy", "nowhere"],
        ["--policy", ""],
        ["--set", "area=moon"],
        ["--set", "weather=wet"],
        ["--policy", "contra-costa", "--set", "accredited=maybe"],
    ],
    ids=" ".join,
)
def test_the_window_refuses_what_a_look_up_refuses_and_changes_nothing(seat, launch, options):
    answer, settings = seat.type("6d2").answer, seat.desk.home.settings.read_bytes()
    assert launch("open", "1c1", *options) == (2, run("lookup", "1c1", *options).stderr)
    assert (seat.answer, seat.desk.home.settings.read_bytes()) == (answer, settings)


def test_a_policy_path_starts_at_the_senders_folder_and_is_read_anew(hand, launch, tmp_path):
    folder = shutil.copytree(POLICIES / "icema", tmp_path / "ours")
    assert hand("--policy", "ours", cwd=tmp_path).desk.settings.policy == str(folder.resolve())
    (folder / "policy.toml").write_text("broken")
    refusal = run("lookup", "1c1", "--policy", folder).stderr
    assert launch("open", "--policy", "ours", cwd=tmp_path) == (2, refusal)


@pytest.mark.skipif(sys.platform == "win32", reason="its arguments are never bytes")
def test_a_code_in_another_encoding_replaces_the_last_answer(hand):
    hand("6d2")
    assert "Not a code" in hand(b"voil\xe0").answer


@pytest.mark.parametrize(
    ("line", "refusal"),
    [
        (b'["1c1", "monterey", {"area": "rural"}, ""]', ""),
        (b'["1c1", null]', "cannot read the request"),
        (b"1c1", "cannot read the request"),
        (b'{"format": 2}', "from a newer console"),
    ],
)
def test_the_released_request_is_taken_and_a_bad_one_is_refused(seat, home, qtbot, line, refusal):
    pipe = QLocalSocket()
    pipe.connectToServer(released_pipe_name(home))
    pipe.write(line + b"\n")
    qtbot.waitUntil(pipe.canReadLine)
    reply = json.loads(pipe.readLine().data())
    assert refusal in reply
    assert ("Charlie rural" in seat.answer) == (reply == "") == (refusal == "")


def test_a_released_window_is_sent_only_checked_requests_in_its_own_form(home, launch):
    lock, server, received = SingleInstance(Home(home)), QLocalServer(), []

    def accept():
        pipe = server.nextPendingConnection()
        assert pipe.waitForReadyRead(10_000)
        received.append(json.loads(pipe.readLine().data()))
        pipe.write(b'""\n')

    assert lock.claim()
    assert server.listen(released_pipe_name(home))
    server.newConnection.connect(accept)
    assert launch("open", "1c1", "--policy", "Monterey", "--set", "area=moon")[0] == 2
    assert launch("open", "1c1", "--policy", "Monterey", "--set", "area=rural") == (0, "")
    status, warning = launch("open", "6d2", "--compact", "--follow-clipboard")
    assert status == 0
    assert "older version" in warning
    server.close()
    lock.release()
    assert received == [["1c1", "monterey", {"area": "rural"}, ""], ["6d2", None, {}, ""]]


@pytest.mark.parametrize("left", [b"", b"\0\0garbage"])
def test_a_lock_left_by_a_power_cut_does_not_bar_the_window(home, left):
    home.mkdir()
    (home / "window.lock").write_bytes(left)
    first = SingleInstance(Home(home))
    assert first.claim()
    assert not SingleInstance(Home(home)).claim()
    first.release()
