"""Training records, in a journal of their own. Each answer is on disk before the next question."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import Final

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.desk.home import Home
from console.desk.journal_index import open_journal
from console.desk.subjects import ATTEMPT
from console.disk import set_aside
from console.journal.database import JournalDamagedError, JournalError, damaged
from console.journal.events import Event
from console.stored import StoredModel
from console.training.attempt import FORMAT, Attempt, AttemptHeader, Ending, GradedAnswer

GUEST: Final = "Guest"
LONGEST_NAME: Final = 40


def training_folder(home: Home) -> Path:
    return home.folder / "training"


def check_trainee(text: str) -> str:
    name = one_line(text)
    if not any(char.isalnum() for char in name):
        raise ConsoleError("Type the trainee's name or initials.")
    if len(name) > LONGEST_NAME:
        raise ConsoleError(f"A trainee's name has at most {LONGEST_NAME} characters.")
    return name


class Records:
    def __init__(self, home: Home, desk: str, now: Callable[[], datetime]) -> None:
        self.journal = open_journal(training_folder(home) / "records.sqlite3")
        self._desk, self._now = desk, now
        self._unsaved: deque[tuple[str, str, StoredModel, datetime]] = deque()
        self._attempts: dict[str, list[Attempt]] = {}
        self._fault = self._notice = ""

    @property
    def faults(self) -> list[str]:
        unsaved = "NOT SAVED: training results are kept only until the console closes. "
        fault = unsaved + self._fault if self._unsaved and self._fault else self._fault
        return [line for line in (fault, self._notice) if line]

    def trainees(self) -> list[str]:
        """Everyone with a record, the most recent first."""
        latest = {key: each[-1] for key, each in self._attempts.items() if each}
        try:
            with self.journal.reading():
                subjects = sorted(self.journal.subjects_between(ATTEMPT, ATTEMPT + "~"))
                for subject in reversed(subjects):
                    key = subject.split(":")[1]
                    if key not in latest and (found := self._sound(self.journal.history(subject))):
                        latest[key] = found
        except JournalError as error:
            self._fault = str(error)
        newest = sorted(latest.values(), key=lambda attempt: attempt.begun, reverse=True)
        return [attempt.cover.trainee for attempt in newest]

    def cut_off(self) -> Attempt | None:
        """The desk's latest attempt, if it was under way within the hour and never ended."""
        try:
            with self.journal.reading():
                subjects = self.journal.subjects_between(ATTEMPT, ATTEMPT + "~")
                latest = max(subjects, key=lambda each: each.rpartition(":")[2], default="")
                attempt = self._sound(self.journal.history(latest)) if latest else None
        except JournalError as error:
            self._fault = str(error)
            return None
        if attempt is None or attempt.ending:
            return None
        last = attempt.entries[-1][0] if attempt.entries else attempt.begun
        return attempt if self._now() - last <= timedelta(hours=1) else None

    def spelled(self, text: str) -> str:
        """The name as it was first typed, whatever its case now."""
        name = check_trainee(text)
        return next((known for known in self.trainees() if _key(known) == _key(name)), name)

    def attempts(self, trainee: str) -> list[Attempt]:
        """The oldest first. What cannot be read is left out, and `faults` says so."""
        key = _key(trainee)
        if key not in self._attempts:
            try:
                first = f"{ATTEMPT}{key}:"
                with self.journal.reading():
                    subjects = self.journal.subjects_between(first, first + "~")
                    histories = [self.journal.history(subject) for subject in subjects]
            except JournalError as error:
                self._fault = str(error)
                return []
            histories.sort(key=lambda events: events[0].clock)
            self._attempts[key] = list(filter(None, map(self._sound, histories)))
        return self._attempts[key]

    def begin(self, cover: AttemptHeader) -> Attempt:
        now, key = self._now(), _key(cover.trainee)
        subject = f"{ATTEMPT}{key}:{now.timestamp():012.0f}-{os.urandom(4).hex()}"
        attempt = Attempt(subject, now, cover)
        self._attempts.setdefault(key, self.attempts(cover.trainee)).append(attempt)
        self._keep(subject, "attempt.begun", cover)
        return attempt

    def add(self, attempt: Attempt, entry: GradedAnswer) -> None:
        attempt.entries.append((self._now(), entry))
        self._keep(attempt.subject, "attempt.answered", entry)

    def end(self, attempt: Attempt, ending: Ending) -> None:
        attempt.ending = ending
        self._keep(attempt.subject, "attempt.ended", ending)

    def retry(self) -> None:
        if self._unsaved:
            with self.journal.briefly():
                self._save()

    def _keep(self, subject: str, kind: str, data: StoredModel) -> None:
        self._unsaved.append((subject, kind, data, self._now()))
        self._save()

    def _save(self) -> None:
        try:
            try:
                self._append()
            except JournalDamagedError:
                kept = set_aside(self.journal.path, self._now())
                self._notice = f"The damaged training records were kept as {kept}."
                self._requeue()
                self._append()
        except JournalError as error:
            self._fault = str(error)
        except OSError as error:
            self._fault = f"The damaged training records cannot be set aside: {error.strerror}."
        else:
            self._fault = ""

    def _append(self) -> None:
        with self.journal.writing():
            for subject, kind, data, happened in self._unsaved:
                self.journal.append(
                    subject,
                    kind,
                    data.model_dump(),
                    desk=self._desk,
                    happened=happened,
                    now=self._now(),
                )
        self._unsaved.clear()

    def _requeue(self) -> None:
        """A new file gets all that is still in memory, so that no answer lacks its attempt."""
        self._unsaved.clear()
        for attempt in (each for held in self._attempts.values() for each in held):
            subject, at = attempt.subject, attempt.begun
            self._unsaved.append((subject, "attempt.begun", attempt.cover, at))
            for at, entry in attempt.entries:
                self._unsaved.append((subject, "attempt.answered", entry, at))
            if attempt.ending:
                self._unsaved.append((subject, "attempt.ended", attempt.ending, at))

    def _sound(self, events: Sequence[Event]) -> Attempt | None:
        try:
            return self._read(events)
        except JournalError as error:
            self._notice = f"A training record is left out. {error}"
            return None

    def _read(self, events: Sequence[Event]) -> Attempt:
        path = self.journal.path
        for event in events:
            if event.hash != event.digest():
                raise damaged(path, f"event {event.seq} was altered")
        first, *rest = events
        try:
            if (found := first.data["format"]) > FORMAT:
                raise JournalError(
                    f"{path} holds a record of format {found}, from a newer console."
                )
            attempt = Attempt(
                first.subject, _happened(first), AttemptHeader.model_validate(first.data)
            )
            for before, event in zip(events, rest, strict=False):
                if event.replaces != before.id:
                    raise damaged(path, f"the event before {event.seq} is missing")
                if event.kind == "attempt.ended":
                    attempt.ending = Ending.model_validate(event.data)
                else:
                    attempt.entries.append(
                        (_happened(event), GradedAnswer.model_validate(event.data))
                    )
        except (KeyError, TypeError, ValueError) as error:
            raise damaged(path, f"the record at event {first.seq} cannot be read") from error
        return attempt


def _key(trainee: str) -> str:
    return trainee.casefold().encode().hex()


def _happened(event: Event) -> datetime:
    return datetime.fromisoformat(event.happened).astimezone()
