"""Answers from road servers, kept on disk. A cache that cannot be used only costs time."""

import hashlib
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import platformdirs

KEPT_FOR_S = 7 * 24 * 3600
MOST_BYTES = 500 * 1024**2


def roads_folder() -> Path:
    root = os.environ.get("COLDROUTE_CACHE_DIR") or platformdirs.user_cache_dir("coldroute")
    return Path(root).absolute() / "roads"


def make_roads_folder() -> Path:
    """Only its owner may read the folder: it holds customers' locations and server addresses."""
    folder = roads_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def recall(keys: Iterable[str]) -> dict[str, bytes]:
    """The answers that are kept under any of these keys and are still fresh."""
    found: dict[str, bytes] = {}
    query = "SELECT key, answer FROM answers WHERE key = ? AND time > ?"
    with suppress(sqlite3.Error, OSError), _database() as database:
        for key in keys:
            found.update(database.execute(query, (key, time.time() - KEPT_FOR_S)))
    return found


def keep(answers: Mapping[str, bytes]) -> None:
    """Store answers, and drop the old ones and any that overflow the size limit."""
    if not answers:
        return
    now = time.time()
    rows = [(key, now, len(answer), answer) for key, answer in answers.items()]
    with suppress(sqlite3.Error, OSError), _database() as database:
        database.executemany("REPLACE INTO answers VALUES (?, ?, ?, ?)", rows)
        database.execute(
            "DELETE FROM answers WHERE time < ? OR key IN (SELECT key FROM "
            "(SELECT key, sum(size) OVER (ORDER BY time DESC, key) AS total FROM answers) "
            "WHERE total > ?)",
            (now - KEPT_FOR_S, MOST_BYTES),
        )


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    path = make_roads_folder() / "answers.sqlite"
    try:
        with closing(sqlite3.connect(path)) as database, database:
            database.execute(
                "CREATE TABLE IF NOT EXISTS answers (key TEXT PRIMARY KEY, time, size, answer)"
            )
            yield database
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            path.unlink(missing_ok=True)
        raise
