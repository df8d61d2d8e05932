"""Opens the progress and debrief views, and the prompts that save them to a file."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from console.core.modes import STANDARD
from console.training.attempt import Attempt
from console.training.printouts import debrief_pdf, save_pdf, save_record
from console.ui.kit.page import Action
from console.ui.training.debrief import DebriefView
from console.ui.training.progress import ProgressView
from console.ui.training.prompt import FileField, typed_file
from console.ui.training.view_stack import ViewStack


def show_progress(
    views: ViewStack, attempts: Sequence[Attempt], close: Action, notice: str = ""
) -> None:
    back = partial(show_progress, views, attempts, close)

    def save(suffix: str) -> None:
        write = partial(save_record, attempts=attempts, today=views.desk.now().date())
        _ask_file(views, f"training record {attempts[0].header.trainee}", suffix, write, back)

    debrief = partial(show_debrief, views, close=back)
    views.show(ProgressView(views.desk, views.parent, attempts, debrief, save, close), notice)


def show_debrief(views: ViewStack, attempt: Attempt, close: Action, notice: str = "") -> None:
    def write(file: Path) -> None:
        save_pdf(file, debrief_pdf(attempt))

    name = f"{attempt.header.kind} {attempt.header.trainee} {attempt.begun:%Y-%m-%d}"
    back = partial(show_debrief, views, attempt, close)
    save = partial(_ask_file, views, name, ".pdf", write, back)
    views.desk.set_question_mode(STANDARD)
    views.show(DebriefView(views.desk, views.parent, attempt, save, close), notice)


def _ask_file(
    views: ViewStack,
    name: str,
    suffix: str,
    write: Callable[[Path], object],
    back: Callable[..., object],
) -> None:
    def take(text: str) -> None:
        file = typed_file(text)
        views.prepare(partial(write, file), lambda _: back(f"Saved as {file}."))

    fields = {"Save as": FileField(suffix, name)}
    hint = "A file of the same name is replaced."
    views.ask(f"Save as {suffix[1:].upper()}", hint, fields, take, cancel=back)
