"""The headers that agencies give to each kind of column in a response plan."""

import re
from functools import lru_cache

from console.policy.importing.mapping import Field

_FILLER = re.compile(r"\b(?:mpds|emd|amps|proqa|cad|local|name|s)\b|\(.*\)|[^a-z0-9 ]")
_MODE = r"(?: units?)?(?: (?:response|resp))?(?: (?:mode|code|priority|lights))?"
# A header may suit several fields: the cells under it then decide. The best spelling is first.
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
        r"(?:(?:determinant|det|code|call type|event|nature|problem|incident|call) )?"
        r"(?:descriptions?|desc|descriptor|text)",
        r"determinant|nature(?: of call)?|problem|(?:chief )?complaint|definition|title",
    ),
    "plan": (
        r"(?:response |run |dispatch )?plans?|run card",
        r"(?:units? )?(?:responses?|assignments?)|response (?:type|assignment)",
        r"(?:recommended|standard|initial|required|assigned|dispatch) (?:response|assignment)s?",
    ),
    "resources": (
        r"(?:recommended )?(?:resources?|units?|apparatus)"
        r"(?: sent| assigned| dispatched| required| needed| recommended| to send)?|send",
    ),
    "ambulance": (rf"(?:[ab]ls )?(?:ambulances?|amb|medics?|transport){_MODE}",),
    "first_responder": (
        rf"(?:(?:fire )?(?:first|1st) ?respon(?:ders?|se)|non ?medic|emr|m?fr){_MODE}",
        rf"(?:engine|fire){_MODE}",
    ),
    "lights": (
        r"(?:red )?lights?(?:(?: and)? sirens?)?|r?l|(?:(?:response|travel) )?mode(?: of response)?"
        r"|hot(?: or)? cold",
    ),
    "zone": (
        r"(?:(?:response|service|fire|ems|coverage|geographic) )?"
        r"(?:zones?|areas?|districts?|regions?|sectors?|jurisdictions?)(?: (?:type|number|no))?",
        r"urban(?: or)? rural|rural(?: or)? urban",
    ),
    "hours": (
        r"hours?(?: of (?:the )?day| of operation)?|times?(?: of day)?|day night",
        r"shifts?",
    ),
    "days": (r"days?(?: of (?:the )?week)?|weekdays?",),
    "status": (
        r"(?:(?:row|rule|code|plan) )?status|(?:is )?(?:in)?active|enabled|disabled|retired|in use",
    ),
    "note": (),
    "when": (r"only when",),
    "mode": (r"crisis level",),
    "details": (r"response details",),
    "source": (r"place in the policy",),
}
_FURTHER_RESOURCE = re.compile(
    r"(?:unit|resource|apparatus)s?(?: number)? ?\d"
    r"|(?:first|second|third|fourth|fifth|\d(?:st|nd|rd|th)|primary|secondary|tertiary|additional"
    r"|other|extra)(?: due)? (?:unit|resource|apparatus)s?|also send"
)
_LIGHTS = re.compile(r"(?i)light|siren|\br?l ?[&/] ?s\b")


@lru_cache(maxsize=8192)
def rank(field: Field, header: str) -> int:
    """Return 1 if the header is the field's best spelling, more for others, and 0 for none."""
    plain = _plain(header)
    if not plain and header.lower() in ("mpds", "emd"):
        plain = "code"
    ranked = enumerate(_HEADERS[field], 1)
    return next((place for place, spelling in ranked if re.fullmatch(spelling, plain)), 0)


def is_further_resource(header: str) -> bool:
    """Return whether a header counts off a response's parts, as `Unit 2` and `Second unit` do."""
    return bool(_FURTHER_RESOURCE.fullmatch(_plain(header)))


def asks_lights(header: str) -> bool:
    """Return whether a header names lights or sirens, so that Yes and No under it are clear."""
    return bool(_LIGHTS.search(header))


def is_header(text: str, *fields: Field) -> bool:
    """Return whether the text is a header of one of these fields, or of any if none is given."""
    return any(rank(field, text) for field in fields or _HEADERS)


def _plain(header: str) -> str:
    return " ".join(_FILLER.sub(" ", header[:80].lower().replace("#", " number ")).split())
