"""The addresses that were located before, kept beside the saved work for the next file."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress

from pydantic import ValidationError

from coldroute.storage.workspace.places import folder
from coldroute.travel import cache
from coldroute.travel.addresses.location import Location

SOURCE = "Located before"
FILE_NAME = "addresses.sqlite"


def recall(keys: Iterable[str]) -> dict[str, Location]:
    """A book that cannot be read only means looking again."""
    found = {}
    if (folder() / FILE_NAME).is_file():
        with suppress(sqlite3.Error, OSError, ValidationError), _book() as book:
            for key in keys:
                query = "SELECT location FROM places WHERE key = ?"
                for (text,) in book.execute(query, (cache.digest(key),)):
                    found[key] = Location.model_validate_json(text)
    return found


def keep(locations: Mapping[str, Location]) -> None:
    """Only houses and places set by hand: anything rougher may be bettered next time."""
    rows = [
        (cache.digest(key), location.replace(source=SOURCE).model_dump_json())
        for key, location in locations.items()
        if location.is_exact
    ]
    if rows:
        with suppress(sqlite3.Error, OSError), _book() as book:
            book.executemany("REPLACE INTO places VALUES (?, ?)", rows)


@contextmanager
def _book() -> Iterator[sqlite3.Connection]:
    folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    with closing(sqlite3.connect(folder() / FILE_NAME)) as book, book:
        book.execute("CREATE TABLE IF NOT EXISTS places (key TEXT PRIMARY KEY, location)")
        yield book
