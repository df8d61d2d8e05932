"""The rulebook that a desk answers from, and changing it when settings or bundles change."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from console.core import standing
from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.facts import Facts, check_fact
from console.core.rulebook import Rulebook
from console.desk.settings_store import SettingsStore
from console.disk import file_stamps
from console.policy.assemble import assemble
from console.policy.bundle_store import BundleStore
from console.policy.center_words import read_center_words, word_files


class ActivePolicy:
    """The rulebook in force at one desk, with the desk's own facts, such as its accreditation."""

    def __init__(
        self, bundle_store: BundleStore, settings_store: SettingsStore, override: str | None = None
    ) -> None:
        """`override` replaces the saved policy for this run, and raises if it cannot be loaded."""
        self._bundle_store, self._settings_store = bundle_store, settings_store
        self._override = override
        self.book: Rulebook | None = None
        self.facts: dict[str, str] = {}
        self.faults: list[str] = []
        self.notice = ""
        self._word_files = word_files(settings_store.file.parent)
        self._watched_files = [*bundle_store.watched(), *self._word_files]
        self._last_checked: tuple[object, date] | None = None
        self._files_state: object = None
        self._cached_at_state = self.files_state()
        self._built_from = self._inputs()
        if override is not None:
            self._put_in_force(*self.assemble(override))
        elif saved := settings_store.current.policy:
            try:
                self._put_in_force(*self.assemble(saved))
            except ConsoleError as error:
                self.faults = [f"This desk's policy cannot be used. {error}"]

    @property
    def change_waits(self) -> bool:
        """Whether a change of policy may be waiting for the call on screen to end."""
        return self._built_from != self._inputs()

    def rulebook(self) -> Rulebook:
        """Return the rulebook in force, or raise an error that says why there is none."""
        if self.book is None:
            faults = filter(None, [*self.faults, self._settings_store.fault])
            reasons = " ".join(faults) or "This desk has no policy yet."
            raise ConsoleError(
                f"{reasons}\nName one with --policy; `dispatch-console policy list` shows them."
            )
        return self.book

    def files_state(self) -> object:
        """Return a value that changes with each install, effective date, amendment or key.

        The window asks twice a second, so nothing is read unless a file or the date has changed.
        """
        files, today = file_stamps(self._watched_files), self._bundle_store.today()
        if (files, today) != self._last_checked:
            self._last_checked, self._files_state = (files, today), files
            with suppress(ConsoleError):
                in_force = self._bundle_store.install_history().in_force(today)
                self._files_state = (files, [install.token for install in in_force])
        return self._files_state

    def assemble(self, policy: str) -> tuple[Rulebook, list[str]]:
        """Return a policy's rulebook and its faults, refusing it if it lacks a needed approval."""
        if (state := self.files_state()) != self._cached_at_state:
            self._cached_at_state = state
            self._bundle_store.forget()
        approved_only = self._settings_store.latest().approved_only
        book, faults = assemble(self._bundle_store, policy, approved_only=approved_only)
        words, word_faults = read_center_words(self._word_files, book.deck)
        return replace(book, deck=replace(book.deck, center_words=words)), faults + word_faults

    def check_facts(self, facts: Facts, policy: str | None = None) -> None:
        """Refuse a fact that neither the rulebook nor any other bundle at this desk declares."""
        book = self.book if policy is None else self.assemble(policy)[0]
        declared = book.facts if book else {}
        if facts.keys() - declared.keys():
            declared = self._bundle_store.declared_facts() | declared
        for name, value in facts.items():
            check_fact(name, value, declared)

    def choose(self, policy: str | None, facts: Facts | None, **other_settings: object) -> None:
        """Save a policy, its facts and other settings together. None leaves one as it is."""
        store = self._settings_store
        store.refresh()
        changes = dict(other_settings)
        if facts is not None:
            changes["facts"] = dict(facts)
            policy = store.current.policy if policy is None else policy
        if policy is None:
            store.save(store.current.replace(**changes))
            return
        book, faults = self.assemble(policy)
        for name, value in (facts or {}).items():
            if name in book.facts:
                check_fact(name, value, book.facts)
        store.current = store.current.replace(
            **changes, policy=self._bundle_store.reference(policy)
        )
        self._put_in_force(book, faults)
        # Call facts, and those of another policy, are never saved.
        store.save(store.current.replace(facts=self.facts))
        self._override = None
        self._built_from = self._inputs()

    def adopt(self, policy: str | None, facts: Facts, *, for_call: bool) -> dict[str, str]:
        """Save a command line's policy and desk facts, and return the facts left for one call."""
        # A running window may be handed another policy, with facts that its own does not know.
        book = self.book if policy is None else self.assemble(policy)[0]
        declared = book.facts if book else {}
        only_a_call = for_call and policy is None
        lasting = {
            name: value
            for name, value in facts.items()
            if name in declared
            and declared[name].for_station
            and not (only_a_call and declared[name].for_call)
        }
        if policy is not None or lasting:
            self.choose(policy, self.facts | lasting)
        return {name: value for name, value in facts.items() if name not in lasting}

    def follow(self) -> None:
        """Apply an install, a rollback or an amendment. Never call it with a call on screen."""
        if not (self._settings_store.changed_on_disk or self.change_waits):
            return
        self._settings_store.refresh()
        if not self.change_waits:
            return
        self._built_from = self._inputs()
        policy = self._override or self._settings_store.current.policy
        if policy is None:
            return
        old_book, old_facts = self.book, self.facts
        try:
            self._put_in_force(*self.assemble(policy))
        except ConsoleError as error:
            stays = f"{old_book.policy.name} stays in force for now. " if old_book else ""
            self.faults = [f"This desk's policy cannot be used. {stays}{error}"]
            return
        old_versions = [_version(bundle) for bundle in _bundles(old_book)]
        changed = [bundle for bundle in _bundles(self.book) if _version(bundle) not in old_versions]
        if changed:
            self.notice = " ".join(
                f"Now in force: {new.name}, version {new.version}; {standing.approval(new)}."
                for new in changed
            )
        elif (
            old_facts == self.facts
            and len(old_versions) == len(_bundles(self.book))
            and (old_book and old_book.deck) == self.rulebook().deck
        ):
            # Screens redraw when the rulebook is a new object.
            self.book = old_book

    def _inputs(self) -> object:
        """Return everything that the rulebook is made from, to compare with later."""
        settings = self._settings_store.current
        return (self.files_state(), settings.policy, settings.facts, settings.approved_only)

    def _put_in_force(self, book: Rulebook, faults: list[str]) -> None:
        self.book, self.faults, self.facts = book, faults, {}
        for name, value in self._settings_store.current.facts.items():
            if name in book.facts and book.facts[name].for_station:
                try:
                    check_fact(name, value, book.facts)
                    self.facts[name] = value
                except ConsoleError as error:
                    faults.append(f"A setting in {self._settings_store.file} is ignored: {error}.")


def _bundles(book: Rulebook | None) -> list[Bundle]:
    return [bundle for bundle in (book.policy, book.crisis) if bundle] if book else []


def _version(bundle: Bundle) -> object:
    return (bundle.digest, bundle.approval, bundle.amended_here)
