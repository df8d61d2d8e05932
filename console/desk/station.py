"""One desk: its settings, the rulebook that they choose, the mode, and whatever is wrong."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from console.core import standing
from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.facts import Facts, check_fact
from console.core.lookup import Lookup
from console.core.rulebook import Rulebook
from console.desk.filing import open_journal
from console.desk.home import Home, local_now
from console.desk.joined import name_in_center
from console.desk.mode import ModeKeeper
from console.desk.policies.watch import Watch, stamp
from console.desk.settings import (
    Settings,
    ThemeName,
    check_desk_name,
    load_settings,
    save_settings,
    settings_files,
)
from console.policy.assemble import assemble
from console.policy.shelf import Shelf


class Station:
    caveat = ""  # stands on whatever is copied or saved from a desk that is not live

    def __init__(
        self, home: Home, policy: str | None = None, now: Callable[[], datetime] = local_now
    ) -> None:
        """`policy` stands in for the saved one, and is refused outright if it cannot load."""
        self.home = home
        self.now = now
        self.real_now = now  # differs in training, whose clock may stand still or race
        self.shelf = Shelf(home.policies, lambda: now().date())
        self.watch = Watch(self.shelf)
        self.journal = open_journal(home.journal)
        self.mode = ModeKeeper(home, self.journal, now)
        self._settings_files = settings_files(home)
        self._settings_stamp = stamp(self._settings_files)
        self.settings, self._settings_fault = load_settings(home)
        self._unsaved = False
        self._settings_notice = self._policy_notice = ""
        self._dismissed: set[str] = set()
        self.book: Rulebook | None = None
        self.facts: dict[str, str] = {}
        self._policy_faults: list[str] = []
        self._stand_in = policy
        self._shelf_state = self.watch.state()
        self.settings = self.chosen()
        self._basis = self._current_basis()
        if policy is not None:
            self._take(*self.assemble(policy))
        elif self.settings.policy:
            try:
                self._take(*self.assemble(self.settings.policy))
            except ConsoleError as error:
                self._policy_faults = [f"This desk's policy cannot be used. {error}"]

    @property
    def name(self) -> str:
        return self.settings.desk_name

    @property
    def faults(self) -> list[str]:
        """What is wrong now, the gravest first."""
        settings = filter(None, [self._settings_fault])
        return [*self.mode.faults, *self._policy_faults, *self.watch.news.faults, *settings]

    @property
    def notices(self) -> list[str]:
        """What was wrong and has been dealt with."""
        ours = filter(None, (self.mode.notice, self._settings_notice, self._policy_notice))
        return [*ours, *(each for each in self.watch.news.notices if each not in self._dismissed)]

    @property
    def policy_waits(self) -> bool:
        """Whether a change of policy may be waiting for the call on screen to end."""
        return self._basis != self._current_basis()

    def dismiss_notices(self) -> None:
        self.mode.notice = self._settings_notice = self._policy_notice = ""
        self._dismissed = set(self.watch.news.notices)

    def chosen(self) -> Settings:
        """The settings as they stand now, after other processes' changes and any install."""
        settings = self.settings
        if not self._unsaved and (found := stamp(self._settings_files)) != self._settings_stamp:
            saved, fault = load_settings(self.home)
            self._settings_stamp = found
            if not fault:
                self.settings = settings = saved
                self._settings_fault = ""
        with suppress(ConsoleError):
            ledger = self.shelf.ledger()
            policy, followed = ledger.follow(settings.policy, settings.followed, self.shelf.today())
            return settings.replace(policy=policy, followed=followed)
        return settings

    def assemble(self, policy: str) -> tuple[Rulebook, list[str]]:
        """Every rulebook that the desk answers from comes this way, so none escapes approval."""
        if (state := self.watch.state()) != self._shelf_state:
            self._shelf_state = state
            self.shelf.forget()
        return assemble(self.shelf, policy, approved_only=self.chosen().approved_only)

    def rulebook(self) -> Rulebook:
        if self.book is None:
            reasons = " ".join(self.faults) or "This desk has no policy yet."
            raise ConsoleError(
                f"{reasons}\nName one with --policy; `dispatch-console policy list` shows them."
            )
        return self.book

    def look_up(self, text: str, call_facts: Facts) -> Lookup:
        return Lookup(text, self.rulebook(), self.mode.current.mode, {**self.facts, **call_facts})

    def marked(self, text: str) -> str:
        return f"{self.caveat} {text}" if self.caveat else text

    def check_facts(self, facts: Facts) -> None:
        """Refuse a fact that neither the active bundles nor any other on the shelf declares."""
        declared = self.book.facts if self.book else {}
        if facts.keys() - declared.keys():
            declared = self.shelf.declared_facts() | declared
        for name, value in facts.items():
            check_fact(name, value, declared)

    def configure(
        self,
        *,
        policy: str | None = None,
        facts: Facts | None = None,
        name: str | None = None,
        theme: ThemeName | None = None,
    ) -> None:
        """Change the settings. They apply even when they cannot be saved; bad ones never do."""
        self.settings = self.chosen()
        changes: dict[str, object] = {"theme": theme or self.settings.theme}
        if name is not None:
            changes["desk"] = name_in_center(self.home, check_desk_name(name))
        if facts is not None:
            changes["facts"] = dict(facts)
        policy = self.settings.policy if policy is None and facts is not None else policy
        if policy is None:
            self.settings = self.settings.replace(**changes)
        else:
            book, faults = self.assemble(policy)
            for fact, value in (facts or {}).items():
                if fact in book.facts:
                    check_fact(fact, value, book.facts)
            changes["policy"] = self.shelf.reference(policy)
            self.settings = self.settings.replace(**changes)
            self._take(book, faults)
            # Call facts, and those of another policy, are never saved.
            self.settings = self.settings.replace(facts=self.facts)
            self._stand_in = None
            self._basis = self._current_basis()
        self._save_settings()

    def adopt(self, policy: str | None, facts: Facts, *, for_call: bool) -> dict[str, str]:
        """Save a command line's policy and station facts. Returns the facts left for one call."""
        # A running window may be handed another policy, with facts that its own does not know.
        book = self.book if policy is None else self.assemble(policy)[0]
        declared = book.facts if book else {}
        passing = for_call and policy is None
        lasting = {
            name: value
            for name, value in facts.items()
            if name in declared
            and declared[name].for_station
            and not (passing and declared[name].for_call)
        }
        if policy is not None or lasting:
            self.configure(policy=policy, facts=self.facts | lasting)
        return {name: value for name, value in facts.items() if name not in lasting}

    def follow_mode(self) -> None:
        """Take up another process's change of mode, without waiting and without writing."""
        with self.journal.briefly():
            self.mode.refresh()

    def set_overdue(self, seconds: dict[str, int]) -> None:
        settings = self.chosen()
        self.settings = settings.replace(overdue=settings.overdue | seconds)
        self._save_settings()

    def set_approved_only(self, approved_only: bool) -> None:
        """Unlike other settings it is refused when it cannot be saved: it is a promise."""
        settings = self.chosen().replace(approved_only=approved_only)
        save_settings(self.home, settings, self.now())
        self.settings = settings

    def poll(self, *, between_calls: bool = True) -> None:
        """Take up other processes' changes, and save what could not be saved before."""
        self.follow_mode()
        with self.journal.briefly():
            self.mode.retry(self.name)
        if between_calls:
            self.watch.catch_up(self)
            self.follow_policy()

    def follow_policy(self) -> None:
        """Take up an install, a rollback or an amendment. Never call it under a call on screen."""
        unchanged = self._unsaved or stamp(self._settings_files) == self._settings_stamp
        if unchanged and not self.policy_waits:
            return
        self.settings = self.chosen()
        if not self.policy_waits:
            return
        self._basis = self._current_basis()
        policy, before, facts = self._stand_in or self.settings.policy, self.book, self.facts
        if policy is None:
            return
        try:
            self._take(*self.assemble(policy))
        except ConsoleError as error:
            stays = f"{before.policy.name} stays in force for now. " if before else ""
            self._policy_faults = [f"This desk's policy cannot be used. {stays}{error}"]
            return
        changed = [each for each in _bundles(self.book) if _mark(each) not in _marks(before)]
        if changed:
            self._policy_notice = " ".join(
                f"Now in force: {each.name}, version {each.version}; {standing.approval(each)}."
                for each in changed
            )
        elif facts == self.facts and _marks(before) == _marks(self.book):
            self.book = before

    def _current_basis(self) -> object:
        """All that the rulebook was made from."""
        settings = self.settings
        return (self.watch.state(), settings.policy, settings.facts, settings.approved_only)

    def _take(self, book: Rulebook, faults: list[str]) -> None:
        self.book, self._policy_faults, self.facts = book, faults, {}
        for name, value in self.settings.facts.items():
            if name in book.facts and book.facts[name].for_station:
                try:
                    check_fact(name, value, book.facts)
                    self.facts[name] = value
                except ConsoleError as error:
                    faults.append(f"A setting in {self.home.settings} is ignored: {error}.")

    def _save_settings(self) -> None:
        try:
            kept = save_settings(self.home, self.settings, self.now())
        except ConsoleError as error:
            self._unsaved = True
            self._settings_fault = (
                f"NOT SAVED: the settings apply until the console closes. {error}"
            )
        else:
            self._settings_fault, self._unsaved = "", False
            if kept:
                self._settings_notice = f"The damaged settings were kept as {kept}."


def _bundles(book: Rulebook | None) -> list[Bundle]:
    return [*filter(None, (book.policy, book.crisis))] if book else []


def _mark(bundle: Bundle) -> object:
    return (bundle.digest, bundle.approval, bundle.amended_here)


def _marks(book: Rulebook | None) -> list[object]:
    return [*map(_mark, _bundles(book))]
