"""Finding a place: how often it is right by way of typing, and the time that each key takes.

DISPATCH_CONSOLE_BENCHMARK_PLACES names a places file to use in place of the made-up county.
"""

import os
import random
import re
import tempfile
from collections import Counter, defaultdict
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import fuzz, process

from console.places.finder import Finder
from console.places.importing.importer import import_places
from console.places.importing.request import ImportRequest
from console.places.place_file import PlaceFile
from tests.benchmarks.made_up_county import write_county
from tests.benchmarks.measure import percentile, report, spread, timed_ms

ADDRESSES, SAMPLES, TYPED_KEY_BY_KEY = 500_000, 500, 25
SIDES = {"n": "north", "s": "south", "e": "east", "w": "west"}
SIDES |= {a + b: f"{SIDES[a]} {SIDES[b]}" for a in "ns" for b in "ew"}
SUFFIXES = {"st": "street", "ave": "avenue", "rd": "road", "dr": "drive", "ln": "lane"}
SUFFIXES |= {"ct": "court", "cir": "circle", "blvd": "boulevard", "pl": "place", "way": "way"}
SUFFIXES |= {"ter": "terrace", "trl": "trail", "hwy": "highway", "sq": "square"}
ORDINALS = {"1st": "first", "2nd": "second", "3rd": "third", "4th": "fourth", "5th": "fifth"}
ORDINALS |= {"9th": "ninth", "10th": "tenth", "12th": "twelfth", "21st": "twenty-first"}


class Truth(NamedTuple):
    house: str
    street: str
    town: str = ""
    apartment: str = ""
    name: str = ""
    cross: str = ""

    def is_place(self, place):
        if self.cross:
            return set(place.address.split(" & ")) == {self.street, self.cross}
        return (place.address, place.town) == (f"{self.house} {self.street}", self.town)

    def is_tied(self, way, text, place):
        """Tell whether another place fits the text as well, so that nothing could choose."""
        if way == "landmark":
            return place.name == self.name
        if place.address == f"{self.house} {self.street}":
            return way != "town"
        own = iter(place.address.lower().split())
        typed = [word for word in re.split(r"[ /@]+", text.lower()) if word not in ("at", "and")]
        return all(any(each.startswith(word) for each in own) for word in typed if word)


def respelled(street, *tables):
    words = street.lower().split()
    for table in tables:
        words = [table.get(word, word) for word in words]
    return " ".join(words)


def without(street, table):
    words = street.lower().split()
    kept = [word for word in words if word not in table]
    named = any(word not in SIDES and word not in SUFFIXES for word in kept)
    return " ".join(kept) if named and kept != words else None


def with_typo(street, rng):
    word = max(re.findall(r"\b[a-z]+", street.lower()), key=len, default="")
    if len(word) < 5:
        return None
    at, key = rng.randrange(len(word) - 1), rng.choice("abcdefghijklmnopqrstuvwxyz")
    head, this, following, tail = word[:at], word[at], word[at + 1], word[at + 2 :]
    middle = rng.choice((following, following + this, key + following, this + key + following))
    typed = head + middle + tail
    return typed != word and street.lower().replace(word, typed, 1)


def half(street):
    found = re.match(r"([nsew] )?[a-z ]{6,}", without(street, SUFFIXES) or "")
    return found and street.lower()[: max(5, len(found[0]) * 2 // 3)]


def typings(truth, rng):
    """Return the ways to type an address. The town is given only where it is the point."""
    house, street, town = truth[:3]
    if truth.cross:
        bare = [without(each, SUFFIXES) or each for each in (street, truth.cross)]
        return {
            "crossing": f"{street} & {truth.cross}",
            "crossing, short": rng.choice((" at ", " and ", "/", " @ ")).join(bare),
        }
    if truth.name:
        return {
            "landmark": truth.name.lower(),
            "name and address": f"{truth.name} {house} {street}",
        }
    apartment = truth.apartment or "4"
    streets = {
        "as on file": street,
        "long words": respelled(street, SIDES, SUFFIXES, ORDINALS),
        "apartment": f"{street}{rng.choice((' apt ', ' #', ', unit ', ' '))}{apartment}",
        "town": town and f"{street}{rng.choice((', ', ' '))}{town}{rng.choice(('', ' KS 67501'))}",
        "remark": f"{street}, {rng.choice(('back door', 'upstairs', 'blue house on the left'))}",
        "no suffix": without(street, SUFFIXES),
        "no direction": without(street, SIDES),
        "typo": with_typo(street, rng),
        "half a name": half(street),
    }
    return {way: f"{house} {typed}" for way, typed in streets.items() if typed}


def truths(places, rng, samples=SAMPLES, wanted=lambda street: True):
    """Return addresses, numbers in ranges, landmarks and crossings, drawn from the file."""
    on = "JOIN street ON street.id = street"
    queries = {
        f"SELECT house, name, town, apartment FROM address {on}": samples,
        f"SELECT house, name, town, '', landmark FROM address {on} WHERE landmark != ''": 50,
        f"SELECT left_from + (left_to - left_from) / 4 * 2, name, town FROM segment {on} "
        "WHERE left_from > 0 AND NOT EXISTS (SELECT 1 FROM address)": samples,
        f"SELECT '', street.name, '', '', '', b.name FROM search_crossing {on} "
        "JOIN street AS b ON b.id = other_street": samples // 2,
    }
    found = []
    with places.reading() as db:
        for query, count in queries.items():
            rows = [row for row in db.execute(query) if wanted(row[1])]
            found += [Truth(*map(str, row)) for row in rng.sample(rows, min(count, len(rows)))]
    return found


def score(finder, cases):
    """Return counts by way of typing, and the texts that were missed or wrongly certain."""
    counts, faults = defaultdict(Counter), []
    for way, text, truth in cases:
        finding = finder.find(text)
        right = [truth.is_place(match.place) for match in finding.matches]
        first = right[:1] == [True]
        # Leaving out the N of N Main St can spell another address to the letter.
        is_another = finding.certain and finding.place.address.lower() == text.lower()
        wrong = finding.certain and not first and not is_another
        counts[way].update(
            typed=1, first=first, offered=any(right), certain=finding.certain and first
        )
        tied = any(right) and not first and truth.is_tied(way, text, finding.matches[0].place)
        counts[way].update(wrong=wrong, another=is_another and not first, tied=tied)
        if not first:
            faults.append((way, text, truth, wrong, finding))
    return counts, faults


def accuracy(finder, cases):
    counts, _ = score(finder, cases)
    total = sum(counts.values(), Counter())
    for way, count in (*counts.items(), ("all", total)):
        columns = ("first", "tied", "offered", "certain")
        shares = (f"{name} {count[name] / count['typed']:.1%}" for name in columns)
        print(f"    {way:17}{count['typed']:5} typed: {', '.join(shares)}, wrong {count['wrong']}")
    first = total["first"] / (total["typed"] - total["tied"])
    tied = f"{total['first'] / total['typed']:.1%} if texts that fit two places count as misses"
    spelled = f"{total['another']} more spelled another address in full"
    return [
        report("right one first", f"{first:.1%}", tied, "98%", first >= 0.98),
        report("wrong one certain", total["wrong"], spelled, "never", not total["wrong"]),
    ]


def speed(places, finder, cases, rng):
    by_way = defaultdict(list)
    for way, text, _ in cases:
        by_way[way].append(text)
    texts = [text for each in by_way.values() for text in rng.choices(each, k=TYPED_KEY_BY_KEY)]
    keys = [text[:size] for text in texts for size in range(1, len(text) + 1)]
    times = [timed_ms(lambda key=key: finder.find(key)) for key in keys]
    with places.reading() as db:
        query = "SELECT lower(house || ' ' || name) FROM address JOIN street ON street.id = street"
        lines = [line for (line,) in db.execute(query)]
    scans = [
        timed_ms(lambda key=key: process.extract(key, lines, scorer=fuzz.ratio, limit=8))
        for key in rng.sample(keys, 40)
    ]
    baseline = f"rapidfuzz scan of {len(lines):,} addresses {spread(scans)}"
    met = percentile(times, 99) <= 4
    return report(f"each of {len(keys):,} keys", spread(times), baseline, "p99 4 ms", met)


def made_up_places(folder):
    county = write_county(folder, ADDRESSES)
    for kind in ("zones", "streets", "addresses"):
        request = ImportRequest(getattr(county, kind), kind)
        import_places(request, folder / "places.db", datetime.now(UTC))
    return folder / "places.db"


def run():
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        given = os.environ.get("DISPATCH_CONSOLE_BENCHMARK_PLACES")
        places = PlaceFile(Path(given) if given else made_up_places(Path(folder)))
        cases = [(*way, each) for each in truths(places, rng) for way in typings(each, rng).items()]
        fast = speed(places, Finder(places), cases, rng)
        return [*accuracy(Finder(places), cases), fast]
