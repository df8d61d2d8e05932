"""The commands that only report: the whole room, and one call."""

from console.core.modes import mode_name
from console.core.wording import sentence_case
from console.desk.clashes import find_clashes
from console.desk.commands.planning import CommandContext, CommandPlan
from console.desk.outage import marks, words
from console.desk.outage.call_facts import CallFacts
from console.desk.outage.queue import GROUPS, QueueEntry, response_change


def status(context: CommandContext, text: str) -> CommandPlan:
    """Report the mode, the clashes, the open calls and the units."""
    desk, board, now, queue = context.desk, context.board, context.now, context.queue()
    clashes = list(find_clashes(board, desk.mode, desk.policy_context.news))
    lines = [f"{mode_name(desk.mode.current.mode)}. Open calls: {len(queue.calls)}."]
    lines[0] += f" {words.free_count(board)}." if board.units else ""
    if suggestion := context.level_suggestion():
        lines.append(suggestion.line)
    lines += [f"CLASH: {clash.text}" for clash in clashes]
    lines += [call_line(context, entry) for entry in queue.entries]
    lines += [words.unit_line(unit, board, now) for unit in board.units.values()]
    entries, limits = queue.by_number.items(), desk.settings.overdue
    reply: dict[str, object] = {
        "mode": desk.mode.current.mode,
        "suggested_level": suggestion and suggestion._asdict(),
        "calls": [*queue.by_number],
        **{group: [entry.call.number for entry in queue.groups[group]] for group in GROUPS},
        "conflicts": [clash.as_json() for clash in clashes],
        "overdue": [call.number for call in queue.calls if queue.overdue(call, now, limits)],
        "changed": [number for number, each in entries if each.changed],
        "callbacks_due": [number for number, each in entries if marks.is_callback_due(each, now)],
        "units": [words.unit_data(unit, board) for unit in board.units.values()],
    }
    return CommandPlan("\n".join(lines), reply=reply)


def call_line(context: CommandContext, entry: QueueEntry) -> str:
    """Return an open call on one line, with its marks."""
    call, now = entry.call, context.now
    found = marks.marks(entry, context.queue(), now, context.desk.settings.overdue)
    texts = ["OWED"] * bool(entry.owed and not call.waiting) + [mark.text for mark in found]
    group = GROUPS[entry.group].lower()
    parts = (call.label, call.shown, now.timer(call.received), group, call.location)
    return "  ".join(filter(None, (*parts, f"[{'; '.join(texts)}]" * bool(texts))))


def show(context: CommandContext, text: str) -> CommandPlan:
    """Report one call, with its hazards, its needs and its history."""
    call = context.call(text, closed_too=True)
    advice, entry = context.advice_for(call), context.queue().by_number.get(call.number)
    proposals, has_places = context.proposals(call), context.desk.places.current is not None
    ranking, book = proposals.ranking, context.desk.policy.book
    hold = entry.hold if entry else None
    lines = [
        f"{call.number}  {call.shown}  {words.progress(call)}  {call.location}".strip(),
        f"{words.place_line(call.place)}." if call.place else "",
        "The location is unverified." if has_places and call.location and not call.place else "",
        words.hazard_line(call),
        sentence_case(words.details_line(call)),
        f"{sentence_case(advice.summary)}." if advice else "",
        CallFacts(call.facts, call.fact_sources).words(book.facts) if book else "",
        response_change(call, advice) if entry else "",
    ]
    if entry and hold:
        lines.append(f"{hold.words}. Call back at {marks.callback_time(entry, context.now)}.")
    lines += [words.need_line(need, ranking) for need in proposals.needs]
    lines += [proposals.basis_words] * has_places + proposals.diversion_lines()
    lines += [words.entry_line(line, context.now.at) for line in call.history]
    reply: dict[str, object] = {
        "response": advice and advice.to_data(),
        "needs": [
            words.need_data(need, ranking)
            | {"closer": [each.sign for each in proposals.closer(need)]}
            for need in proposals.needs
        ],
        "place": call.place and call.place.as_json(),
        "fact_sources": call.fact_sources,
        "hazards": call.hazards,
        "notes": call.notes,
        "merged_into": call.merged_into or None,
    }
    message = "\n".join(filter(None, lines))
    return CommandPlan(message, call=call.number, reply=reply, selects=True)
