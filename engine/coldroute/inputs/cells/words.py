"""Cells as text, and text as a key that ignores case, accents, spacing and punctuation."""

import datetime as dt
import re
import unicodedata
from functools import lru_cache

Cell = str | float | int | bool | dt.time | dt.date | dt.datetime | dt.timedelta

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\ufeff]")
# Each language's Excel has its own names for errors. An id such as #1001 is none.
_ERROR = re.compile(r"#(N/?[AVBD]|N\.D\.|[¡¿]?[^\W\d_][\w/.]*[!?]|#+|GETTING_DATA)|Err:\d+")
_NOT_OF_A_KEY = re.compile(r"[\W_]+")
_MOST_QUOTED = 40


def text_of(cell: Cell) -> str:
    """The cell as its user sees it, on one line."""
    if isinstance(cell, str):
        if not (cell.isascii() and cell.isprintable()):
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
        return " ".join(cell.split())
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f":{seconds:02d}" if seconds else "")
    if isinstance(cell, dt.time | dt.datetime):
        # A spreadsheet stores 08:30 as a fraction of a day, which may come back as 08:29:59.999.
        moment = cell if isinstance(cell, dt.datetime) else dt.datetime.combine(dt.date.min, cell)
        midnight = dt.datetime.combine(moment.date(), dt.time(), moment.tzinfo)
        day = f"{moment.date()} " if isinstance(cell, dt.datetime) else ""
        return day + text_of(moment - midnight)
    return str(cell)


def is_error(text: str) -> bool:
    """Whether a spreadsheet shows this in place of a value."""
    return text.startswith(("#", "Err:")) and bool(_ERROR.fullmatch(text))


def folded(cell: Cell) -> str:
    """Lower case, with full-width characters and typeset minus signs made plain."""
    return unicodedata.normalize("NFKC", text_of(cell)).casefold().replace("−", "-")


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    return _NOT_OF_A_KEY.sub("", unicodedata.normalize("NFKD", text).casefold())


def keys_of(words: str) -> frozenset[str]:
    """The keys of words separated by commas."""
    return frozenset(filter(None, map(key_of, words.split(","))))


def meanings(**words: str) -> dict[str, str]:
    """For ``frozen="frozen, deep-frozen"``, the name that each word's key stands for."""
    return {key: name for name, listed in words.items() for key in keys_of(listed)}


def quoted(cell: Cell) -> str:
    text = text_of(cell)
    return f"“{text[:_MOST_QUOTED]}{'…' if len(text) > _MOST_QUOTED else ''}”"
