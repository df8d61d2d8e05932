"""The mode banner and the policy line of a narrow window, which wrap where a wide one shrinks."""

from datetime import date

from console.core import briefing, wording
from console.core.modes import STANDARD
from console.desk.active_policy import ActivePolicy
from console.desk.desk import Desk
from console.ui import bars
from console.ui.kit.strips import Strip
from console.ui.kit.styled_text import Phrase, StyledText
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR


def mode_strip(desk: Desk, theme: Theme, prefix: str) -> Strip:
    """Return the mode in force, with who set it, why, and when it is to be reviewed."""
    declared, now = desk.mode.current, desk.now()
    crisis = declared.mode != STANDARD
    color = theme.on_bright if crisis else theme.muted
    words = prefix + briefing.mode_line(declared.mode, desk.policy.book, desk.policy.facts)
    phrases = (
        Phrase(words, 17, BOLD if crisis else MEDIUM, color),
        Phrase(bars.overdue_review(declared, now), 15, BOLD, color),
        Phrase(bars.who_and_when(declared, now), 14, MEDIUM if crisis else REGULAR, color),
        Phrase(declared.reason and f"({declared.reason})", 14, color=color),
    )
    return Strip(bars.banner_color(declared.mode, theme), phrases)


def policy_text(active: ActivePolicy, today: date, theme: Theme, width: float) -> StyledText:
    """Return the policy in force, with its facts, dates and approval."""
    parts, color = bars.policy_status(active, today, theme)
    phrases = [Phrase("  ·  ".join(parts[:-1]), 13, color=color)]
    phrases += [Phrase(wording.sentence_case(last), 13, color=theme.muted) for last in parts[-1:]]
    return StyledText(phrases, width)
