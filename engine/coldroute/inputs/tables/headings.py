"""Which field a heading names, and in which unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from coldroute.inputs.cells.units import FACTORS, is_remark, is_unit, unit_named, units_of
from coldroute.inputs.cells.words import key_of, keys_of
from coldroute.inputs.tables.field import Field
from coldroute.inputs.tables.fields import FIELDS_OF
from coldroute.model.errors import InputError

UNUSED = "unused"

_BRACKETS = re.compile(r"[(\[【]([^)\]】]*)[)\]】]?")
_FILLERS = keys_of(
    "customer, client, delivery, order, stop, location, site, store, address, geo, gps, total,"
    "planned, current, today, todays, s, the, of, depot, charger, station, 1, kunde, kunden"
)
_LONGEST_HEADING = 80
_LONGEST_UNIT_WORDS = 6


@dataclass(frozen=True)
class Meaning:
    """`odd_unit` is what the heading has where a unit belongs, if that is no known unit.

    Of two columns with the same field, the one with the higher `rank` is read.
    """

    field: Field
    unit: str | None = None
    rank: int = 0
    odd_unit: str = ""


def fields_of(role: str) -> dict[str, Field]:
    return {field.name: field for field in FIELDS_OF[role]}


def recognise(heading: str, role: str) -> Meaning | None:
    text = unicodedata.normalize("NFKC", heading)
    if not text or len(text) > _LONGEST_HEADING:
        return None
    for stem, remarks, doubt in _ways_to_read(text):
        if found := _vocabulary(role).get(key_of(stem)):
            field, rank = found
            words = _words(stem)
            tails = [*remarks, *(" ".join(words[-n:]) for n in (3, 2, 1)), *words[-1:]]
            unit = next(filter(None, (unit_named(field.kind, tail) for tail in tails)), None)
            if field.kind in ("time", "window") and not any(map(is_unit, remarks)):
                unit = None  # "Opening hours" says nothing of how they are written
            if field.kind == "wage" and not unit and "min" in words:
                unit = "per min"
            odd = [text for text in remarks if not is_remark(text)]
            odd_unit = odd[0] if odd and not unit and field.kind in FACTORS else ""
            rank += 4 * bool(unit and field.kind in FACTORS) - 4 * bool(odd_unit) - doubt
            return Meaning(field, unit, rank, odd_unit)
    return None


def chosen_meaning(choice: str, role: str) -> Meaning | None:
    """What a user's ``field``, ``field:unit`` or ``unused`` stands for."""
    name, _, unit = (part.strip() for part in choice.partition(":"))
    if name == UNUSED:
        return None
    fields = fields_of(role)
    meaning = Meaning(fields[name]) if name in fields else recognise(name, role)
    if meaning is None:
        raise InputError(f"{name} is not a field. Choose from: {', '.join(fields)}, {UNUSED}.")
    kind = meaning.field.kind
    known = unit if unit in units_of(kind) else unit_named(kind, unit)
    if unit and not known:
        choices = ", ".join(units_of(kind)) or "none, so leave it out"
        raise InputError(f"{unit} is not a unit of {name}. Its units are: {choices}.")
    return Meaning(meaning.field, known or meaning.unit, rank=100)


@cache
def _vocabulary(role: str) -> dict[str, tuple[Field, int]]:
    """The first field to claim a word keeps it."""
    known: dict[str, tuple[Field, int]] = {}
    fields = fields_of(role)
    for field in FIELDS_OF[role]:
        own = f"{field.name},{field.label.replace(',', '')}"
        for words, rank in ((field.weak, 0), (f"{field.words},{own}", 2)):
            for key in keys_of(words):
                known.setdefault(key, (fields[field.name], rank))
    return known


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return re.findall(r"[a-zà-ÿ]+|\d+|[^\W\d_a-zà-ÿ]+", spaced.casefold())


def _ways_to_read(text: str) -> Iterator[tuple[str, list[str], int]]:
    """Ever looser readings: the stem, what was taken off it as a unit, and how loose it is."""
    yield text, [], 0
    remarks = _BRACKETS.findall(text)
    words = _words(_BRACKETS.sub(" ", text))
    for doubt, kept in enumerate((words, *_without_fillers(words))):
        yield " ".join(kept), remarks, min(doubt, 1)
        for size in range(min(_LONGEST_UNIT_WORDS, len(kept) - 1), 0, -1):
            if is_unit(tail := " ".join(kept[-size:])) and tail not in ("date", "time", "number"):
                yield " ".join(kept[:-size]), [tail, *remarks], min(doubt, 1)


def _without_fillers(words: list[str]) -> Iterator[list[str]]:
    words = [word for word in words if word != "1"]  # "Load #1"; a "#2" stays unused
    yield words
    while len(words) > 1 and key_of(words[0]) in _FILLERS:
        words = words[1:]
        yield words
