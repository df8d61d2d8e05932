"""Asking for a file. Never modal, since a call may come while the question is open."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget


def ask_file(
    asker: QWidget, title: str, kinds: str, then: Callable[[Path], object], save_as: str = ""
) -> None:
    """`kinds` is such as `PDF (*.pdf)`. With `save_as`, the name offered, it asks for a new one."""
    window = asker.window()
    for earlier in window.findChildren(QFileDialog):
        earlier.reject()
    dialog = QFileDialog(window, title, "", kinds)
    if save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(save_as).suffix)
        dialog.selectFile(save_as)
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()
