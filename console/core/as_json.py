"""Converts a look-up to JSON. Other programs rely on these keys, so never remove one."""

from console.core import briefing, wording
from console.core.answer import Answer, Question
from console.core.lookup import Lookup
from console.core.responses import Unit
from console.core.scripts import lookup_script

Json = dict[str, object]


def lookup_json(lookup: Lookup) -> Json:
    """Return the object that `lookup --json` prints."""
    answer, guidance = lookup.answer, lookup.guidance
    response = answer.response
    return {
        "input": lookup.text,
        "code": None,
        "policy": lookup.book.policy.id,
        "mode": lookup.mode,
        **answer_json(answer),
        "card_name": lookup.card_name or None,
        "local": lookup.local,
        "facts": lookup.book.settled(lookup.facts),
        "not_sent": [withheld._asdict() for withheld in response.withheld] if response else [],
        "fallbacks": wording.fallback_lines(response) if response else [],
        "notes": [note._asdict() for note in briefing.notes(lookup)],
        "rests_on": [str(code) for code in answer.rests_on],
        "changes": [change._asdict() for change in briefing.changes(lookup)],
        "guidance": guidance
        and {
            "policy_rows": [_guidance_json(choice.answer) for choice in lookup.determinants],
            "generic": _guidance_json(guidance),
        },
        "suggestions": [{"code": str(code), "why": why} for code, why in lookup.suggestions],
        "cards": [{"card": card, "name": lookup.book.deck.name(card)} for card, _ in lookup.cards],
        "read_out": briefing.read_out(lookup),
        "script": lookup_script(lookup) or None,
    }


def answer_json(answer: Answer) -> Json:
    response = answer.response
    return {
        "code": str(answer.code) if answer.code else None,
        "status": answer.status,
        "refer": response.refer if response else None,
        "plan": response.plan if response else None,
        "units": [unit_json(unit) for unit in answer.units],
        "source": wording.source_line(answer),
        "description": answer.description or None,
        "summary": wording.answer_phrase(answer),
        "question": _question_json(answer.question) if answer.question else None,
    }


def unit_json(unit: Unit) -> Json:
    data: Json = {"role": unit.role, "care": unit.care, "lights": unit.lights, "need": unit.need}
    if unit.name:
        data["name"] = unit.name
    if isinstance(unit.otherwise, Unit):
        data["otherwise"] = unit_json(unit.otherwise)
    elif unit.otherwise:
        data["otherwise"] = {"text": unit.otherwise}
    return data


def _question_json(question: Question) -> Json:
    return {
        "subject": question.subject,
        "fact": question.fact.name if question.fact else None,
        "text": wording.question_text(question),
        "go_now": [unit_json(unit) for unit in question.go_now],
        "choices": [
            {
                "value": choice.value,
                "label": wording.choice_label(question, choice),
                "key": question.key(choice),
                **answer_json(choice.answer),
            }
            for choice in question.choices
        ],
    }


def _guidance_json(answer: Answer) -> Json:
    return {
        "code": str(answer.code),
        "description": answer.description or None,
        "summary": wording.answer_phrase(answer),
        "source": wording.source_line(answer),
    }
