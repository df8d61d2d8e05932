"""Drawing locations at random from a set of places, for practice calls."""

from random import Random
from typing import Final

from console.places.place_file import PlaceFile

_ADDRESS: Final = (
    "SELECT house, name, town FROM address JOIN street ON street.id = street "
    "WHERE address.id >= ? ORDER BY address.id LIMIT 1"
)
_IN_A_RANGE: Final = (
    "SELECT min(left_from, left_to) + abs(left_to - left_from) / 4 * 2, name, town "
    "FROM segment JOIN street ON street.id = street "
    "WHERE segment.id >= ? AND left_from > 0 AND left_to > 0 ORDER BY segment.id LIMIT 1"
)


def sample_locations(places: PlaceFile, random: Random, count: int) -> list[tuple[str, str]]:
    """Return up to `count` addresses with their towns, from the streets' ranges if need be."""
    with places.reading() as db:
        for table, query in (("address", _ADDRESS), ("segment", _IN_A_RANGE)):
            first, last = db.execute(
                f"SELECT (SELECT min(id) FROM {table}), (SELECT max(id) FROM {table})"
            ).fetchone()
            if first is not None and db.execute(query, [first]).fetchone():
                ids = random.sample(range(first, last + 1), min(count, last + 1 - first))
                rows = filter(None, (db.execute(query, [id]).fetchone() for id in ids))
                return [*dict.fromkeys((f"{house} {name}", town) for house, name, town in rows)]
    return []
