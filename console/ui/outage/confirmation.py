"""The second Enter that a command with a caution takes."""

from console.desk.commands.planning import CommandPlan


class UnconfirmedError(Exception):
    """A command was stopped before it wrote anything, because its caution must be shown first."""

    def __init__(self, plan: CommandPlan) -> None:
        super().__init__(plan.caution)
        self.plan = plan


class Confirmation:
    """Remembers the caution that was shown, so that only that one can be confirmed."""

    def __init__(self) -> None:
        self._asked: tuple[str, str] | None = None

    @property
    def is_open(self) -> bool:
        return self._asked is not None

    def is_asking(self, plan: CommandPlan) -> bool:
        """Tell whether the next Enter carries out this very plan despite its caution."""
        return (plan.words, plan.caution) == self._asked

    def ask(self, plan: CommandPlan) -> None:
        self._asked = (plan.words, plan.caution)

    def check(self, plan: CommandPlan) -> CommandPlan:
        """Return a plan that may go ahead, or stop one whose caution has not been asked about."""
        if plan.needs_second_enter and not self.is_asking(plan):
            raise UnconfirmedError(plan)
        return plan

    def forget(self) -> None:
        self._asked = None
