"""The words that people put at the head of each kind of column."""

import re

from console.policy.importing.mapping import Field

_FILLER = re.compile(r"\b(?:mpds|emd|amps|proqa|cad|local|name|s)\b|\(.*\)|[^a-z0-9 ]")
_MODE = r"(?: units?)?(?: (?:response|resp))?(?: (?:mode|code|priority|lights))?"
# A header may suit several fields: what stands under it then decides. The best spelling is first.
_HEADERS: dict[Field, tuple[str, ...]] = {
    "code": (
        r"(?:(?:full|dispatch|determinant|det|call|type|problem|nature) )?codes?",
        r"determin\w*|det|(?:call|incident|event) types?(?: code)?|type|problem|nature",
    ),
    "card": (r"(?:cards?|protocols?)(?: (?:no|num|number))?", r"(?:chief )?complaint|cc"),
    "level": (
        r"(?:determinant |det |priority |response )?(?:levels?|lvl)",
        r"priority|acuity|determin\w*|det|class\w*|code",
    ),
    "number": (
        r"(?:determinant |det )?(?:numbers?|num|no|nr)|(?:sub ?)?determin\w*|det|descriptor",
        r"code",
    ),
    "suffix": (r"(?:determinant )?(?:suffix(?:es)?|sfx|suf)", r"modifier"),
    "description": (
        r"(?:(?:determinant|det|code|call type|event) )?(?:descriptions?|desc|descriptor|text)",
        r"determinant|nature(?: of call)?|problem|(?:chief )?complaint",
    ),
    "plan": (
        r"(?:response |run |dispatch )?plans?|run card",
        r"(?:units? )?(?:responses?|assignments?)|response (?:type|assignment)",
    ),
    "resources": (r"resources?|units?(?: sent| assigned)?|send|apparatus",),
    "ambulance": (rf"(?:[ab]ls )?(?:ambulances?|amb|medics?|transport){_MODE}",),
    "first_responder": (
        rf"(?:(?:fire )?(?:first|1st) ?respon(?:ders?|se)|non ?medic|emr|m?fr){_MODE}",
        rf"(?:engine|fire){_MODE}",
    ),
    "lights": (
        r"(?:red )?lights?(?:(?: and)? sirens?)?|r?l|(?:(?:response|travel) )?mode(?: of response)?"
        r"|hot(?: or)? cold",
    ),
    "when": (r"only when",),
    "mode": (r"crisis level",),
    "details": (r"response details",),
    "source": (r"place in the policy",),
}
_LIGHTS = re.compile(r"(?i)light|siren|\br?l ?[&/] ?s\b")
_BEARING = re.compile(
    r"(?:[ab]ls|ambulance|medic|engine|truck|ladder|squad|rescue|fire|battalion|chief|supervisor"
    r"|law|police|air|helicopter)(?: units?| level| type| response)?|(?:\w+ )?(?:response|mode)"
    r"|status|(?:in)?active|zone|area|district|conditions?|exceptions?|when|notes?|comments?|remarks"
)


def rank(field: Field, header: str) -> int:
    """1 for a field's best spelling, more for others, 0 for none."""
    plain = _plain(header)
    if not plain and header.lower() in ("mpds", "emd"):
        plain = "code"
    ranked = enumerate(_HEADERS[field], 1)
    return next((place for place, spelling in ranked if re.fullmatch(spelling, plain)), 0)


def asks_lights(header: str) -> bool:
    """Under such a header, Yes and No can mean only one thing."""
    return bool(_LIGHTS.search(header))


def may_bear(header: str) -> bool:
    """Whether a column sounds as if it adds a unit, or limits when its row holds."""
    return bool(_BEARING.fullmatch(_plain(header)) or rank("lights", header))


def _plain(header: str) -> str:
    return " ".join(_FILLER.sub(" ", header[:80].lower().replace("#", " number ")).split())
