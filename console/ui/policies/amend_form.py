"""The controls that describe one amendment."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from console.core import wording
from console.core.bundle import Bundle
from console.core.modes import STANDARD, mode_name
from console.core.responses import Role
from console.desk.policies.amending import TypedAmendment
from console.policy.amendments import Amendment
from console.ui.kit.choices import Dropdown
from console.ui.kit.forms import Label, field
from console.ui.policies.step import SpacedWidget

_LIGHTS = {str(key): wording.sentence_case(words) for key, words in wording.LIGHTS_WORDS.items()}
_NEEDS = {str(key): (words or "always").capitalize() for key, words in wording.NEED_WORDS.items()}
_REFERRALS = {str(key): words.capitalize() for key, words in wording.REFERRAL_WORDS.items()}
_UNITS: dict[Role, dict[str, str]] = {
    "ambulance": {str(care): f"{name} ambulance" for care, name in wording.CARE_NAMES.items()}
    | {"-": "Ambulance, level not stated"},
    "first_responder": {"-": "First responder"},
    "aed": {"-": "AED unit"},
}


class _UnitRow:
    """The drop-downs for one role: what is sent, with what lights, and when."""

    def __init__(self, role: Role) -> None:
        name = wording.ROLE_NAMES[role]
        self.role, title = role, wording.sentence_case(name)
        self.sent = Dropdown(title, {"": f"No {name}"} | _UNITS[role])
        self.lights = Dropdown(f"{title}, lights", {"": "Choose its lights…"} | _LIGHTS)
        self.need = Dropdown(f"{title}, when sent", _NEEDS)
        self.sent.currentIndexChanged.connect(self._enable)
        self._enable()

    @property
    def unit(self) -> dict[str, str]:
        care = {} if self.sent.value == "-" else {"care": self.sent.value}
        return {"role": self.role, "lights": self.lights.value, "need": self.need.value} | care

    def _enable(self) -> None:
        for box in (self.lights, self.need):
            box.setEnabled(bool(self.sent.value))


class AmendForm(SpacedWidget):
    """The form for adding or editing an amendment."""

    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.codes = field("Codes", "Such as 17-B-1, 17-B or *-A")
        self.level, self.when = Dropdown("Mode", {}), Dropdown("Only when", {})
        self.units = [_UnitRow(role) for role in _UNITS]
        self.refer = Dropdown("Referral", {"": "No referral"} | _REFERRALS)
        self.plan, self.reason = field("Plan's name", "Optional"), field("Reason", "Optional")
        self._conditions: dict[str, dict[str, str]] = {}
        top = ((self.codes, 2), (self.level, 1), (self.when, 2))
        bottom = ((self.refer, 1), (self.plan, 1), (self.reason, 1))
        self.setLayout(
            self.column(
                self.row(*((self.captioned(box), share) for box, share in top)),
                self.column(
                    Label("SEND", "caption"),
                    *(
                        self.row((row.sent, 1), (row.lights, 1), (row.need, 1))
                        for row in self.units
                    ),
                    gap=4,
                ),
                self.row(*((self.captioned(box), share) for box, share in bottom)),
            )
        )
        for box in self.findChildren(QLineEdit):
            box.textEdited.connect(self.edited)
        for dropdown in self.findChildren(Dropdown):
            dropdown.activated.connect(self.edited)

    @property
    def typed(self) -> TypedAmendment:
        return TypedAmendment(
            codes=self.codes.text(),
            mode=self.level.value,
            when=self._conditions[self.when.value],
            units=[row.unit for row in self.units if row.sent.value],
            refer=self.refer.value,
            plan=self.plan.text().strip(),
            reason=self.reason.text().strip(),
        )

    def start(self, bundle: Bundle, amendment: Amendment | None) -> None:
        """Fill the form from an amendment, or empty it for a new one."""
        conditions: dict[str, dict[str, str]] = {"On every call": {}}
        for name, fact in bundle.facts.items():
            label = wording.sentence_case(fact.label)
            conditions |= {f"{label}: {words}": {name: key} for key, words in fact.values.items()}
        current = amendment.when if amendment else {}
        if current not in conditions.values():
            conditions[", ".join(map("=".join, current.items()))] = current
        self._conditions = conditions
        chosen = next(words for words, when in conditions.items() if when == current)
        self.when.offer({words: words for words in conditions}, chosen)
        modes = {str(mode): mode_name(mode) for mode in bundle.tables}
        self.level.offer(modes, amendment.mode if amendment else STANDARD)
        self.codes.setText(amendment.codes if amendment else "")
        self.reason.setText(amendment.reason if amendment else "")
        response = amendment.response if amendment else None
        self.refer.pick((response and response.refer) or "")
        self.plan.setText((response and response.plan) or "")
        units = {unit.role: unit for unit in reversed(response.units)} if response else {}
        for row in self.units:
            unit = units.get(row.role)
            row.sent.pick(unit.care or "-" if unit else "")
            row.lights.pick(unit.lights if unit else "")
            row.need.pick(unit.need if unit else "")
