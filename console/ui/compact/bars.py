"""The banners above the compact view's look-up, and the two lines below it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from console.core.modes import STANDARD, mode_name
from console.desk.desk import Desk
from console.desk.times import when
from console.ui import bars
from console.ui.answer.details import why_label
from console.ui.compact.placement import USUAL_SIZE
from console.ui.header_footer import HeaderFooter
from console.ui.keys import Commands, key_for
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.parts import clipped, link
from console.ui.kit.strips import Strip, StripButton, compose_strips, strips_height
from console.ui.kit.styled_text import Phrase
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.lookup_screen import LookupScreen

_SIDE = 10
_FOOTER_HEIGHT = 46
_LEAST_LOOKUP_HEIGHT = 230  # the box, and two units with their conditions
_COPIED_WARNING_HEIGHT = 48
_MOST_FAULTS = 3


class CompactBars:
    """Shows in little room what the full window's header and footer show."""

    def __init__(
        self,
        desk: Desk,
        full: HeaderFooter,
        commands: Commands,
        lookup: Callable[[], LookupScreen],
        parent: QWidget,
    ) -> None:
        self._desk, self._full, self._commands = desk, full, commands
        self._lookup, self._parent = lookup, parent
        self.banners = PageView("Mode in force, and alerts", parent)
        self.footer = PageView("Policy in force, and open calls", parent)
        self.coverable = Rect(0, 0, 0, 0)  # the mode form needs all but the first banner
        self.copied_in_training = False  # a code was copied in the CAD, so a live call waits
        self._top = 0

    @property
    def least_height(self) -> int:
        """The window's height that leaves room for an answer under the banners."""
        warning = _COPIED_WARNING_HEIGHT if self._lookup().entry.passed_over else 0
        return self._top + warning + _LEAST_LOOKUP_HEIGHT + _FOOTER_HEIGHT

    def hide(self) -> None:
        self.banners.hide()
        self.footer.hide()

    def lay_out(self, appearance: Appearance) -> Rect:
        """Place and draw the banners and the footer, and return the area for the look-up."""
        area = appearance.area(self._parent)
        strips = self._strips(appearance.theme, area.w)
        top, first = strips_height(strips, area.w), strips[0].height(area.w)
        self.coverable = Rect(0, first, area.w, area.h - first)
        floor = area.h - _FOOTER_HEIGHT
        self._top = top
        appearance.place(self.banners, area._replace(h=top))
        appearance.place(self.footer, Rect(0, floor, area.w, _FOOTER_HEIGHT))
        self.draw(appearance)
        self.banners.show()
        self.footer.show()
        return Rect(_SIDE, top + 6, area.w - 2 * _SIDE, floor - top - 8)

    def draw(self, appearance: Appearance) -> None:
        strips = self._strips(appearance.theme, appearance.area(self._parent).w)
        self.banners.draw(appearance, partial(compose_strips, strips=strips), strips[-1].fill)
        self.draw_footer(appearance)

    def draw_footer(self, appearance: Appearance) -> None:
        theme, lookup = appearance.theme, self._lookup()
        links = (lookup.is_copied, why_label(lookup.lookup))
        shows = (self._full.counts, links, self._training, self._policy_words())
        ground = theme.panel if self._training else theme.window
        self.footer.draw(appearance, self._compose_footer, ground, shows=shows)

    @property
    def _training(self) -> bool:
        return self._lookup().desk is not self._desk

    def _strips(self, theme: Theme, width: float) -> list[Strip]:
        """Return the banners. The more there are, the less each one says."""
        full, ink = self._full, theme.on_trouble
        strips = self._training_strips(theme) if self._training else []
        strips += self._mode_strips(theme)
        troubles = [(alert.head, alert.text) for alert in full.alerts_in_view()]
        faults = full.fault_lines()
        troubles += [("", line) for line in faults[:_MOST_FAULTS]]
        if more := len(faults[_MOST_FAULTS:]):
            troubles.append((f"{more} more", faults[_MOST_FAULTS]))
        is_roomy = len(troubles) + len(strips) <= 3
        for head, text in troubles:
            is_last_fault = bool(faults) and (head, text) == troubles[-1]
            dismiss = [StripButton("×", full.dismiss, name="Dismiss")] * (
                is_last_fault and full.is_dismissable
            )
            room = Strip("", (), dismiss).room(width)
            left = room - typography.width(head, 14, BOLD) - 12 * bool(head)
            left = max(left + room * 0.76, room) if is_roomy else left
            words = Phrase(clipped(text, 13, MEDIUM, left), 13, MEDIUM, ink)
            click = (f"Read in the full window: {head} {text}", self._commands["compact"])
            strips.append(
                Strip(theme.trouble, [Phrase(head, 14, BOLD, ink), words], dismiss, click)
            )
        return strips + full.suggested.strips(theme, with_reason=False)

    def _training_strips(self, theme: Theme) -> list[Strip]:
        ink, mode = theme.on_training, self._lookup().desk.mode.current.mode
        back = StripButton("Back to live", self._commands["live"], key_for("live"))
        words = [
            Phrase("TRAINING", 18, BOLD, ink),
            Phrase("Nothing here is live", 13, MEDIUM, ink),
            Phrase(f"Training mode: {mode_name(mode)}", 14, BOLD, ink),
        ]
        strips = [Strip(theme.training, words, [back])]
        if self.copied_in_training:
            warning = "The copied code is NOT answered here. Go back to live."
            strips.append(Strip(theme.caution, [Phrase(warning, 14, BOLD, theme.on_bright)]))
        return strips

    def _mode_strips(self, theme: Theme) -> list[Strip]:
        declared, now = self._desk.mode.current, self._desk.now()
        crisis = declared.mode != STANDARD
        ink = theme.on_bright if crisis else theme.muted
        name = f"CRISIS LEVEL {declared.mode}" if crisis else "Standard operation"
        size = 13 if self._training else 17 if crisis else 15
        words = Phrase(self._full.live_prefix + name, size, BOLD if crisis else MEDIUM, ink)
        aside = None
        if declared.review and declared.review <= now:
            aside = Phrase(f"REVIEW OVERDUE {when(declared.review, now)}", 14, BOLD, ink)
        elif declared.review:
            aside = Phrase(f"review {when(declared.review, now)}", min(size, 14), MEDIUM, ink)
        ground = bars.banner_color(declared.mode, theme) if crisis else theme.panel
        return [Strip(ground, [words], aside=aside), *self._full.news_strips(theme)]

    def _compose_footer(self, page: Page) -> None:
        theme, lookup = page.theme, self._lookup()
        upper, lower = page.rect.inset(_SIDE + 2, 1).rows(2, 0)
        taken = self._draw_counts(page, upper)
        words, is_warning = self._policy_words()
        words = clipped(words, 13, REGULAR, upper.w - taken - 12)
        page.line(upper, words, 13, color=theme.change if is_warning else theme.muted)
        commands = self._commands
        right = lower.right + 8
        for label, command in (
            ("Full window" if page.width >= USUAL_SIZE.width() else "Full", "compact"),
            (why_label(lookup.lookup), "why"),
            ("Copied" if lookup.is_copied else "Copy", "copy"),
        ):
            right = link(page, right, lower, label, key_for(command), commands[command])

    def _policy_words(self) -> tuple[str, bool]:
        """Return the policy's name with anything that is wrong with it, and whether anything is."""
        book, today = self._lookup().desk.policy.book, self._desk.now().date()
        if book is None:
            return "", False
        policy = book.policy
        if policy.approval and policy.approval.verdict == "void":
            return f"APPROVAL VOID: {policy.name}", True
        if policy.effective and policy.effective > today:
            return f"NOT YET IN EFFECT: {policy.name}", True
        if policy.review and policy.review < today:
            return f"{policy.name}, review due", True
        return policy.name, False

    def _draw_counts(self, page: Page, row: Rect) -> float:
        """Draw the live board's open and overdue calls, and return the width of the words."""
        counts, theme = self._full.counts, page.theme
        if not (counts and counts.open):
            return 0
        calls = f"{counts.open} {'live ' * self._training}call{'s' * (counts.open > 1)} open"
        words = ", ".join([calls, *bars.board_alarms(counts)])
        color = theme.bad if counts.overdue else theme.change if counts.changed else theme.muted
        taken = page.line(row, words, 13, BOLD, color, "right")
        show_board = partial(self._commands["screen"], 2)
        page.hotspot(row._replace(x=row.right - taken - 6, w=taken + 12), words, show_board)
        return taken
