"""Starts Qt and runs the main window until it is closed."""

import gc
import os
import signal
import sys
from functools import partial

from PySide6.QtCore import QMessageLogContext, Qt, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from console.core.search import prepare_search
from console.desk.backup_thread import backing_up
from console.desk.desk import Desk
from console.shipped import RESOURCES
from console.ui.garbage_collection import collect_on_this_thread
from console.ui.single_instance import SingleInstance
from console.ui.window import MainWindow
from console.ui.window_pipe import OpenArguments

_SETTLED_MS = 2000
_NO_PLATFORM = (
    "dispatch-console: The window cannot open: the display does not answer, or a system library "
    "that Qt needs is missing.\n"
    "Look codes up in the terminal instead: dispatch-console lookup 17-B-1"
)


def start_qt() -> QApplication:
    """Return the Qt application, creating it if there is none yet."""
    # Larger type misses Qt's glyph cache, and then takes ten times as long to paint.
    os.environ.setdefault("QT_MAX_CACHED_GLYPH_SIZE", "512")
    running = QApplication.instance()
    if isinstance(running, QApplication):
        return running
    qInstallMessageHandler(_explain_fatal)
    app = QApplication(["dispatch-console", "-style", "fusion"])
    qInstallMessageHandler(None)
    collect_on_this_thread(app)
    return app


def run_window(desk: Desk, instance: SingleInstance, arguments: OpenArguments) -> int:
    """Open the window on a code or a screen, and return the exit code once it closes."""
    app = start_qt()
    window = MainWindow(desk)
    sys.excepthook = lambda _kind, error, _trace: window.report_crash(error)
    # Nothing is held only in memory, so Ctrl+C may simply end the process.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    instance.listen(window.take_request)
    code, screen = arguments.code, arguments.screen
    window.lookup.start_call(code, arguments.facts)
    if arguments.follow_clipboard:
        window.clipboard.turn_on()
    if screen:
        window.show_screen(screen)
        if desk.policy.book is None:
            once = Qt.ConnectionType.SingleShotConnection
            window.overlays.configured.connect(lambda: window.show_screen(screen), once)
    elif not code and desk.home.draft.exists():
        # Bring back the call or command that was being typed when the console last stopped.
        window.show_screen("Outage")
    window.setWindowIcon(QIcon(str(RESOURCES / "icons" / "console.png")))
    window.setGeometry(window.screen().availableGeometry())
    window.setWindowState(Qt.WindowState.WindowMaximized)
    if arguments.compact:
        window.compact.enter_when_set_up()
    window.show()
    window.activateWindow()
    # What exists by now lives as long as the window, so the garbage collector can skip it.
    gc.freeze()
    if book := desk.policy.book:
        # The words for complaints are read once the window is up, so that no key waits for them.
        QTimer.singleShot(_SETTLED_MS, partial(prepare_search, book.deck))
    with backing_up(desk.home, desk.problems.add_notices):
        return app.exec()


def show_error(message: str) -> None:
    """Show an error in a message box, for a start that has no terminal."""
    start_qt()
    box = QMessageBox(QMessageBox.Icon.Critical, "Dispatch Console", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()


def _explain_fatal(kind: QtMsgType, _context: QMessageLogContext, _message: str) -> None:
    """Exit with our own message when Qt cannot reach a display. Qt's names the wrong cause."""
    if kind == QtMsgType.QtFatalMsg:
        print(_NO_PLATFORM, file=sys.stderr, flush=True)
        os._exit(2)
