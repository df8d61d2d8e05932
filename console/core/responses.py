"""The responses that a policy can call for: units, how they travel, and referrals."""

from typing import Final, Literal, NamedTuple, get_args

Role = Literal["aed", "first_responder", "ambulance", "other"]
Care = Literal["als", "bls", "als_or_bls"]
Lights = Literal["yes", "no", "not_stated"]
Need = Literal["required", "if_available", "optional", "on_request"]
Referral = Literal[
    "fire",
    "police",
    "poison_control",
    "law_enforcement_request",
    "alternate_care",
    "nurse_line",
    "other",
]
NoteKind = Literal["warning", "note", "rationale", "reading"]

# Units are shown and read out in this order.
ROLES: Final[tuple[Role, ...]] = get_args(Role)


class Note(NamedTuple):
    """A line shown with an answer. The kind `reading` is our interpretation of the source."""

    text: str
    kind: NoteKind = "note"
    source: str = ""


class Unit(NamedTuple):
    """A kind of unit that a response calls for, with its lights and how firmly it is needed."""

    role: Role
    care: Care | None = None
    lights: Lights = "not_stated"
    need: Need = "required"
    name: str = ""  # the agency's own word, for the role `other`
    term: str = ""  # the local word for how it travels, such as "Code 3"
    closest: bool = False
    detail: str = ""
    otherwise: "Unit | str | None" = None  # when none is free: another unit, or what happens

    @property
    def resource(self) -> tuple[Role, Care | None, str]:
        """The kind of unit to send, without its lights and need."""
        return (self.role, self.care, self.name)

    @property
    def gist(self) -> tuple[object, ...]:
        """A value for comparing units. It omits local wording, which does not affect what goes."""
        otherwise = self.otherwise.gist if isinstance(self.otherwise, Unit) else self.otherwise
        return (self.resource, self.lights, self.need, otherwise)

    @property
    def goes(self) -> bool:
        """Whether the dispatcher sends it without being asked and without a choice."""
        return self.need in ("required", "if_available")


class Withheld(NamedTuple):
    """A role that a response deliberately does not send, and the policy's words about that."""

    role: Role
    text: str


class Response(NamedTuple):
    """What to do about a call: the units to send, a referral, or a choice between the two."""

    units: tuple[Unit, ...] = ()
    refer: Referral | None = None
    plan: str | None = None
    refer_detail: str = ""
    refer_otherwise: str = ""
    withheld: tuple[Withheld, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def gist(self) -> tuple[object, ...]:
        """A value that is equal for two responses when a dispatcher would do the same for both."""
        units = tuple(unit.gist for unit in self.units)
        return (units, self.refer, self.plan)

    def unit(self, role: Role) -> Unit | None:
        return next((unit for unit in self.units if unit.role == role), None)
