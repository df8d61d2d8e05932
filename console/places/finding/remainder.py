"""Reading what follows a street or a landmark: an apartment, a town, a state and remarks."""

from collections.abc import Collection, Sequence
from typing import Final, NamedTuple

from rapidfuzz.distance import OSA

from console.places.address_line import (
    apartment_end,
    apartment_key,
    apartment_name,
    bare_apartment,
    without_state,
)
from console.places.address_words import (
    Word,
    is_common_suffix,
    is_direction,
    is_suffix,
    listed,
    name_key,
    usual_text,
)
from console.places.finding.houses import buildings_at
from console.places.finding.roads import named_roads, street_words
from console.places.finding.search import Distinction, Fit, Search

_LONGEST_TOWN: Final = 4  # words
_UNEXPLAINED: Final = 1.5
_OTHER_TOWN: Final = 1.2


class Remainder(NamedTuple):
    apartment: str = ""
    towns: frozenset[str] = frozenset()  # several, if the town is half typed
    doubt: float = 0  # the cost of the words that are not understood

    def judge(
        self, search: Search, fit: Fit, town: str, distinction: Distinction
    ) -> tuple[Fit, float]:
        """Return a place's fit and added cost, now that its town can be compared."""
        if search.label and distinction.text and distinction.label != search.label:
            return Fit.LOOSE, self.doubt + _OTHER_TOWN
        if self.towns and name_key(town) not in self.towns:
            return (Fit.LOOSE, self.doubt + _OTHER_TOWN) if town else (max(fit, Fit.RIVAL), 0.3)
        return (Fit.LOOSE if self.doubt else fit), self.doubt


def read_remainder(
    search: Search, start: int, *, closed: bool = True, apartments: Collection[str] = ()
) -> Remainder:
    """Read the words from `start`. After an open street such as `Oak`, they may be more of it."""
    words, apartment, doubt = search.words, "", 0.0
    towns: frozenset[str] = frozenset()
    at = start
    while at < len(words):
        stop = next((n for n in range(at + 1, len(words)) if words[n].after_pause), len(words))
        part, plain = words[at:stop], words[at].plain
        apart = words[at].after_pause or at > start
        on_file = at + _apartment_on_file(search, part, apartments)
        marked = apartment_end(words, at)
        if not towns and (size := _town_size(search, part)):
            towns, at = frozenset([usual_text(part[:size])]), at + size
        elif not apartment and (end := max(on_file, marked)) > at:
            apartment, at = apartment_name(search.text, words[at:end]), end
        elif _is_state(words[at:], bool(towns)) or (
            at + 1 == len(words) and plain in listed("apartments")
        ):
            break
        elif not apartment and (size := bare_apartment(without_state(part) or part)):
            apartment, at = apartment_name(search.text, part[:size]), at + size
            # A letter may be a direction, or begin a longer street or a town.
            if not ((closed or apart) and any(map(str.isdecimal, apartment)) and "/" not in plain):
                doubt += 0.9
        elif (closed or apart) and _is_remark(part, bool(towns)):
            inside = (n for n in range(at + 1, stop) if _resumes(search, n, stop))
            doubt += 0.9 * any(_leads_away(search, n, stop) for n in range(at, stop - 1))
            at = next(inside, stop)
        elif not towns and (towns := _towns_like(search, without_state(part))):
            doubt, at = doubt + 0.4, stop
        elif plain == "in" and _town_size(search, part[1:]):
            at += 1
        else:
            inside = (n for n in range(at + 1, stop) if _resumes(search, n, stop))
            end = next(inside, stop)
            # An unknown town is likelier than a street with words to spare.
            doubt += 0.5 if words[at].after_pause else _UNEXPLAINED + 0.3 * (end - at)
            at = end
    return Remainder(apartment, towns, doubt)


def _apartment_on_file(search: Search, part: Sequence[Word], apartments: Collection[str]) -> int:
    sizes = range(min(len(part), 6), 0, -1) if apartments else ()
    typed = ((size, search.text[part[0].start : part[size - 1].end]) for size in sizes)
    return next((size for size, text in typed if apartment_key(text) in apartments), 0)


def _town_size(search: Search, part: Sequence[Word]) -> int:
    sizes = range(min(len(part), _LONGEST_TOWN), 0, -1)
    size = next((size for size in sizes if usual_text(part[:size]) in search.towns), 0)
    # Salinas Rd is not Salinas, though the Ct of Easton CT is a state.
    goes_on = 0 < size < len(part) and is_suffix(part[size].usual)
    return 0 if goes_on and part[size].plain not in listed("states") else size


def _resumes(search: Search, at: int, stop: int) -> bool:
    """Tell whether an apartment or a town begins at a word, in the midst of others."""
    words = search.words
    if words[at].plain in listed("apartments") and bare_apartment(words[at + 1 : stop]):
        return True
    return bool(_town_size(search, words[at:stop]))


def _is_state(words: Sequence[Word], after_town: bool) -> bool:
    if len(words) > 4:
        return False
    if after_town:
        unfinished_zip = len(words) > 1 and words[-1].plain.isdecimal()
        states = (words, words[:-1]) if unfinished_zip else (words,)
        return any(len(without_state([words[0], *state])) == 1 for state in states)
    # With no comma or ZIP code, the Co of Belmont Co may begin Cottage.
    return not without_state(words) and (words[0].after_pause or words[-1].plain.isdecimal())


def _is_remark(part: Sequence[Word], after_town: bool) -> bool:
    remarks = listed("remarks")
    if not part[0].after_pause:
        return (
            part[0].plain in remarks
            or part[0].usual in ("and", "at")
            or (part[0].plain == "in" and len(part) > 1 and part[1].plain in remarks)
        )
    if len(part) == 1 and is_direction(part[0].usual):
        return False
    is_sentence = len(without_state(part)) > _LONGEST_TOWN
    known = [word.plain in remarks for word in part]
    # Front Royal and Garden City are towns, though each begins as a remark might.
    may_be_town = len(part) == 2 and not known[1] and part[0].plain not in listed("nearby")
    return after_town or is_sentence or (any(known) and not may_be_town)


def _leads_away(search: Search, at: int, stop: int) -> bool:
    """Tell whether another address, or a distance to travel, begins at a word of a remark."""
    word, following = search.words[at], search.words[at + 1 : stop]
    if following[0].plain in listed("distances"):
        return True
    if not word.plain.isdecimal():
        return False
    if any(is_common_suffix(each.usual) for each in following[1:3]):
        return True
    roads = {lead.road for lead in named_roads(search, at + 1, street_words(search, at + 1, stop))}
    return bool(roads and len(word.plain) < 9 and buildings_at(search, roads, int(word.plain), ""))


def _towns_like(search: Search, part: Sequence[Word]) -> frozenset[str]:
    """Return the towns that the words begin, or else those that they misspell."""
    if not part or len(part) > _LONGEST_TOWN:
        return frozenset()
    forms = (usual_text(part), " ".join(word.plain for word in part))
    if len(forms[1]) <= 4 and not part[0].after_pause and is_suffix(part[0].usual):
        return frozenset()
    begun = frozenset(town for town in search.towns if town.startswith(forms))
    slips = len(forms[0]) // 5
    return begun or frozenset(
        town for town in search.towns if OSA.distance(town, forms[0], score_cutoff=slips) <= slips
    )
