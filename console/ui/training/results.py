"""Getting between a trainee's progress, a debrief, and saving either."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from console.core.modes import STANDARD
from console.training.attempt import Attempt
from console.training.printouts import debrief_pdf, save_pdf, save_record
from console.ui.kit.page import Action
from console.ui.training.debrief import Debrief
from console.ui.training.progress import Progress
from console.ui.training.prompt import File, typed_file
from console.ui.training.view_stack import ViewStack


def show_progress(
    stage: ViewStack, attempts: Sequence[Attempt], close: Action, notice: str = ""
) -> None:
    back = partial(show_progress, stage, attempts, close)

    def save(suffix: str) -> None:
        write = partial(save_record, attempts=attempts, today=stage.desk.now().date())
        _ask_file(stage, f"training record {attempts[0].cover.trainee}", suffix, write, back)

    debrief = partial(show_debrief, stage, close=back)
    stage.show(Progress(stage.desk, stage.parent, attempts, debrief, save, close), notice)


def show_debrief(stage: ViewStack, attempt: Attempt, close: Action, notice: str = "") -> None:
    def write(file: Path) -> None:
        save_pdf(file, debrief_pdf(attempt))

    name = f"{attempt.cover.kind} {attempt.cover.trainee} {attempt.begun:%Y-%m-%d}"
    back = partial(show_debrief, stage, attempt, close)
    save = partial(_ask_file, stage, name, ".pdf", write, back)
    stage.desk.put_in(STANDARD)
    stage.show(Debrief(stage.desk, stage.parent, attempt, save, close), notice)


def _ask_file(
    stage: ViewStack,
    name: str,
    suffix: str,
    write: Callable[[Path], object],
    back: Callable[..., object],
) -> None:
    def take(text: str) -> None:
        file = typed_file(text)
        stage.prepare(partial(write, file), lambda _: back(f"Saved as {file}."))

    fields = {"Save as": File(suffix, name)}
    hint = "A file of the same name is replaced."
    stage.ask(f"Save as {suffix[1:].upper()}", hint, fields, take, cancel=back)
