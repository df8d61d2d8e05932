"""The panels that open over a screen: one at a time, never modal, and closed by Esc."""

from functools import partial
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from console.core.modes import Mode
from console.desk.desk import Desk
from console.ui import reference
from console.ui.center.link_monitor import LinkMonitor
from console.ui.kit.dimmer import Dimmer
from console.ui.kit.forms import Form
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance, Compose
from console.ui.kit.scrolling import ScrollingForm, ScrollingPage
from console.ui.lookup_screen import GUTTER, SIDE_WIDTH, LookupScreen
from console.ui.mode_form import ModeForm

if TYPE_CHECKING:
    from console.ui.center.desks_panel import DesksPanel
    from console.ui.places.panel import PlacesPanel

PanelName = Literal[
    "help", "rules", "crisis_rules", "recent", "mode", "settings", "desks", "places"
]
_FORM_HEIGHT = 420  # across the foot of a narrow window
_ANSWER_HEIGHT = 560  # in less room above a form, the answer may be partly covered


class Overlays(QObject):
    """Opens, places and closes the panels. `name` and `widget` are those of the open one."""

    closed = Signal()
    declared = Signal(object, object)
    recalled = Signal(str)
    configured = Signal()
    places_changed = Signal()
    town_wanted = Signal()

    def __init__(
        self, desk: Desk, lookup: LookupScreen, link_monitor: LinkMonitor, window: QWidget
    ) -> None:
        super().__init__(window)
        self.name: PanelName | None = None
        self.widget: QWidget | None = None
        self._desk, self._lookup, self._window = desk, lookup, window
        self._mode_form: ModeForm | None = None
        self._holder: ScrollingForm | None = None  # around the settings form, while it is open
        self._link_monitor = link_monitor
        self._dimmer = Dimmer(window)
        self._dimmer.clicked.connect(self.close)
        self._desks: DesksPanel | None = None
        self._places: PlacesPanel | None = None
        self._layout: tuple[Appearance, Rect, Rect] | None = None

    @property
    def takes_typing(self) -> bool:
        """Whether the open panel keeps typed text, which otherwise closes it."""
        return isinstance(self.widget, Form) and self.name not in ("desks", "places")

    def arrange(self, appearance: Appearance, body: Rect, coverable: Rect) -> None:
        """Place and draw the open panel. Side panels stay within `coverable`."""
        self._layout = (appearance, body, coverable)
        if self.widget is None:
            return
        place = self._place(appearance, body, coverable)
        appearance.place(self._holder or self.widget, place)
        if self._holder:
            self._holder.restyle(appearance)
        # On a wide look-up, a panel takes the place of a whole column, and the answer stays clear.
        appearance.place(self._dimmer, coverable)
        covers_answer = appearance.narrow and place.y - body.y < _ANSWER_HEIGHT
        self._dimmer.setVisible(self._lookup.isHidden() or covers_answer)
        if isinstance(self.widget, Form):
            self.widget.restyle(appearance)
        elif isinstance(self.widget, ScrollingPage):
            compose = self._page_composer(narrow=appearance.narrow)
            self.widget.draw(appearance, compose, appearance.theme.panel, corner=10)

    def toggle(self, name: Literal["help", "recent"]) -> None:
        if self.name == name:
            self.close()
        else:
            self._open(
                name, ScrollingPage("Keys" if name == "help" else "Recent look-ups", self._window)
            )

    def cycle_rules(self) -> None:
        """Show the policy's operating rules, then the crisis plan's, and then close."""
        book = self._desk.policy.book
        if book is None:
            return
        if self.name == "crisis_rules" or (self.name == "rules" and book.crisis is None):
            self.close()
        else:
            name: PanelName = "crisis_rules" if self.name == "rules" else "rules"
            self._open(name, ScrollingPage("Operating rules", self._window))

    def ask_mode(self, mode: Mode, desk: Desk) -> None:
        """Open the form that changes the mode of `desk`, which may be a training desk."""
        if self._mode_form is None:
            self._mode_form = ModeForm(self._window)
            self._mode_form.declared.connect(self.declared)
            self._mode_form.canceled.connect(self.close)
        self._mode_form.ask(desk, mode, training=desk is not self._desk)
        self._open("mode", self._mode_form)

    def open_settings(self, *, from_training: bool = False) -> None:
        from console.ui.setup_form import SetupForm

        if self.name != "settings":
            form = SetupForm(self._desk, self._window, from_training=from_training)
            form.places_wanted.connect(self.toggle_places)
            form.saved.connect(self.configured)
            form.canceled.connect(self.close)
            self._open("settings", form)

    def toggle_desks(self) -> None:
        if self.name == "desks":
            self.close()
            return
        if self._desks is None:
            from console.ui.center.desks_panel import DesksPanel

            self._desks = DesksPanel(self._desk.now, self._link_monitor, self._window)
            self._desks.closed.connect(self.close)
        self._desks.refresh()
        self._open("desks", self._desks)

    def toggle_places(self) -> None:
        if self.name == "places":
            self.close()
            return
        if self._places is None:
            from console.ui.places.panel import PlacesPanel

            self._places = PlacesPanel(self._desk, self._link_monitor, self._window)
            self._places.closed.connect(self.close)
            self._places.changed.connect(self.places_changed)
            self._places.town_wanted.connect(self.town_wanted)
        self._places.refresh()
        self._open("places", self._places)

    def cancel_work(self) -> None:
        """Stop an import, which would keep the program running after its window has closed."""
        if self._places:
            self._places.cancel_import()

    def tick(self) -> None:
        """Update the open panel with changes from other desks."""
        if self._desks and self.name == "desks":
            self._desks.refresh()
        elif self._places and self.name == "places":
            self._places.refresh()
        elif self._mode_form and self.name == "mode":
            self._mode_form.refresh()

    def recall(self, digit: int) -> None:
        """Look up the code of the recent look-up with this number again."""
        recent = self._lookup.entry.recent
        if digit <= len(recent) and (code := recent[digit - 1].lookup.code):
            self.close()
            self.recalled.emit(code.shown)

    def close(self) -> None:
        if self.widget:
            self._remove()
            self.closed.emit()

    def _open(self, name: PanelName, widget: QWidget) -> None:
        self._remove()
        self.name, self.widget = name, widget
        self._holder = ScrollingForm(widget, self._window) if name == "settings" else None
        outer = self._holder or widget
        if self._layout:
            self.arrange(*self._layout)
        outer.show()
        self._dimmer.raise_()
        outer.raise_()
        widget.setFocus()

    def _remove(self) -> None:
        widget = self._holder or self.widget
        self.name = self.widget = self._holder = None
        if widget:
            widget.hide()
            self._dimmer.hide()
            if widget not in (self._mode_form, self._desks, self._places):
                widget.deleteLater()

    def _place(self, appearance: Appearance, body: Rect, coverable: Rect) -> Rect:
        joining = self.name == "desks" and self._link_monitor.status is None
        if self.name in ("settings", "desks", "places") and not joining:
            return body
        is_form = self.name == "mode" or joining
        if appearance.narrow:
            height = min(coverable.h, _FORM_HEIGHT) if is_form else coverable.h
            return coverable._replace(y=coverable.bottom - height, h=height)
        if is_form or self.name == "recent":
            return coverable._replace(w=SIDE_WIDTH)
        left = 0 if self.name == "help" else SIDE_WIDTH + GUTTER
        return coverable._replace(x=coverable.x + left, w=coverable.w - left)

    def _page_composer(self, *, narrow: bool) -> Compose:
        book, now = self._desk.policy.book, self._desk.now()
        if self.name == "recent":
            recent = self._lookup.entry.recent
            return partial(
                reference.compose_recent,
                recent=recent,
                now=now,
                recall=self.recall,
                narrow=narrow,
                close=self.close,
            )
        if self.name == "help" or book is None:
            return partial(reference.compose_help, close=self.close, narrow=narrow)
        bundle = book.crisis if self.name == "crisis_rules" and book.crisis else book.policy
        return partial(
            reference.compose_rules,
            bundle=bundle,
            today=now.date(),
            show_crisis_plan=self.cycle_rules,
            narrow=narrow,
            close=self.close,
        )
