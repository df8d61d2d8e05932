"""`Station`, the first release's name for a `Desk`, kept for other programs that use it."""

from console.core.facts import Facts
from console.core.rulebook import Rulebook
from console.desk.desk import Desk
from console.desk.policies.catch_up import catch_up
from console.desk.policies.context import InstallNews
from console.desk.settings import Settings
from console.policy.bundle_store import BundleStore


class Station(Desk):
    """A desk that also offers its parts' members under their released names."""

    @property
    def shelf(self) -> BundleStore:
        return self.bundle_store

    @property
    def watch(self) -> "_Watch":
        return _Watch(self)

    @property
    def book(self) -> Rulebook | None:
        return self.policy.book

    @property
    def facts(self) -> dict[str, str]:
        return self.policy.facts

    @property
    def policy_waits(self) -> bool:
        return self.policy.change_waits

    @property
    def faults(self) -> list[str]:
        return self.problems.faults

    @property
    def notices(self) -> list[str]:
        return self.problems.notices

    def dismiss_notices(self) -> None:
        self.problems.dismiss_notices()

    def chosen(self) -> Settings:
        return self.settings_store.latest()

    def set_overdue(self, seconds: dict[str, int]) -> None:
        self.settings_store.set_overdue(seconds)

    def set_approved_only(self, approved_only: bool) -> None:
        self.settings_store.set_approved_only(approved_only)

    def rulebook(self) -> Rulebook:
        return self.policy.rulebook()

    def assemble(self, policy: str) -> tuple[Rulebook, list[str]]:
        return self.policy.assemble(policy)

    def check_facts(self, facts: Facts) -> None:
        self.policy.check_facts(facts)

    def adopt(self, policy: str | None, facts: Facts, *, for_call: bool) -> dict[str, str]:
        return self.policy.adopt(policy, facts, for_call=for_call)

    def follow_policy(self) -> None:
        self.policy.follow()


class _Watch:
    """The released `Station.watch`, which told of changes to a desk's policies."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    @property
    def news(self) -> InstallNews:
        return self._desk.policy_context.news

    def state(self) -> object:
        return self._desk.policy.files_state()

    def catch_up(self, station: Desk) -> None:
        catch_up(station.policy_context)
