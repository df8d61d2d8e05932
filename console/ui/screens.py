"""Making a screen when it is first shown, so that start-up pays for none but the look-up."""

from typing import TYPE_CHECKING

from console.ui.screen import Screen

if TYPE_CHECKING:
    from console.ui.window import MainWindow


def make_screen(name: str, window: "MainWindow") -> Screen:
    if name == "Outage":
        return window.outage
    if name == "Training":
        from console.ui.training.screen import TrainingScreen

        return TrainingScreen(window.desk, window)
    from console.ui.policies.screen import PoliciesScreen

    return PoliciesScreen(window.desk, window)
