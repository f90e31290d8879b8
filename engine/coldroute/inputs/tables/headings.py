"""Which fields a heading could name, and in which unit, going by its words."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from coldroute.inputs.cells import units
from coldroute.inputs.cells.dates import WEEKDAYS, weekday_named
from coldroute.inputs.cells.tiers import TIER_WORDS
from coldroute.inputs.cells.words import key_of, keys_of
from coldroute.inputs.tables import heading_words as around
from coldroute.inputs.tables.field import Field
from coldroute.inputs.tables.fields import FIELDS_OF, PICKUP_WORDS
from coldroute.model.errors import InputError

UNUSED = "unused"
CHOSEN = 100  # the rank of a user's own choice
ORIGIN = "origin"

_BRACKETS = re.compile(r"[(\[【]([^)\]】]*)[)\]】]?")
_NAMED_MEASURE = re.compile(r"(?i)(measure|pickup measure|capacity) ?: ?(\S.*)")
_MEASURE_FIELDS = {"measure": "demand_units", "pickup measure": "pickup_units"}
_LONGEST_HEADING = 80
_MOST_STRANGE_WORDS = 3
_PICKUP = keys_of(PICKUP_WORDS)
_TIMES = ("time", "window", "hours")
_MAY_BE_MONEY = ("money", "number", "wage")
_REPEATED = ("window", "window_start", "window_end", "opens", "closes", "hours")

Bag = frozenset[str]
Claim = tuple[Bag, Field, bool]  # a phrase's words, its field, and whether it is weak


@dataclass(frozen=True)
class Meaning:
    """Of two columns with the same `name`, the one with the higher `rank` is read.

    `odd_unit` is what the heading has where a unit belongs, if that is no known unit. `which`
    tells apart the columns of a field that has several: a measure, a weekday, a second window.
    A `weak` heading may well mean something else, and a `loose` one has words that are not known.
    """

    field: Field
    unit: str | None = None
    rank: int = 0
    odd_unit: str = ""
    which: tuple[str, ...] = ()
    weak: bool = False
    loose: bool = False
    per_item: bool = False  # to be multiplied by the number of items

    @property
    def name(self) -> str:
        return ":".join((self.field.name, *self.which))

    @property
    def label(self) -> str:
        if self.field.kind == "measure" and self.which:
            return f"{self.field.label.split()[0]} ({', '.join(self.which)})"
        return f"{self.field.label} ({', '.join(self.which)})" if self.which else self.field.label


@cache
def fields_of(role: str) -> dict[str, Field]:
    return {field.name: field for field in FIELDS_OF[role]}


def recognise(heading: str, role: str) -> Meaning | None:
    """The likeliest meaning of a heading whose every word is known."""
    return next((meaning for meaning in meanings_of(heading, role) if not meaning.loose), None)


@lru_cache(maxsize=4096)
def meanings_of(heading: str, role: str) -> tuple[Meaning, ...]:
    """Every meaning that the words allow, the likeliest first. The cells decide among them."""
    text = unicodedata.normalize("NFKC", heading)
    if not text or len(text) > _LONGEST_HEADING:
        return ()
    remarks = _BRACKETS.findall(text)
    words, remarked = (
        heading_words(t, role) for t in (_BRACKETS.sub(" ", text), " ".join(remarks))
    )
    found = [*_measures(text, words, remarked, role), *_as_written(text, role)]
    # Brackets may hold part of the name, as in "Time window (from)".
    for said, asides in ((words + remarked, []), (words, remarks))[0 if remarks else 1 :]:
        found += _by_words(said, asides, role)
    if (longer := around.spelt_out(text, _known_words(role))) != text:
        found += [replace(meaning, loose=True) for meaning in meanings_of(longer, role)]
    found = [_with_direction(meaning, text) for meaning in found]
    if "date" in fields_of(role) and any(m.name in ("window", "window_end") for m in found):
        found.append(Meaning(fields_of(role)["date"], rank=-4, weak=True, loose=True))
    return tuple(sorted(found, key=lambda meaning: meaning.loose))


def heading_words(text: str, role: str) -> list[str]:
    words = around.without_joining(around.words_in(text))
    return [part for word in words for part in around.parts_of(word, _known_words(role))]


def chosen_meaning(choice: str, heading: str, role: str) -> Meaning | None:
    """What a user's ``field``, ``field:unit``, ``measure:name`` or ``unused`` stands for."""
    name, _, unit = (part.strip() for part in choice.partition(":"))
    if name == UNUSED:
        return None
    fields = fields_of(role)
    name = _MEASURE_FIELDS.get(name, name)
    meaning = Meaning(fields[name]) if name in fields else recognise(name, role)
    if meaning is None:
        raise InputError(f"{name} is not a field. Choose from: {', '.join(fields)}, {UNUSED}.")
    kind = meaning.field.kind
    if kind == "measure" and (volume := units.unit_named("volume", unit)):
        return Meaning(meaning.field, volume, CHOSEN, which=("m3",))
    if kind == "measure" and not meaning.which:
        return Meaning(meaning.field, rank=CHOSEN, which=(measure_named(unit or heading),))
    known = unit if unit in units.units_of(kind) else units.unit_named(kind, unit)
    if unit and not known:
        choices = ", ".join(units.units_of(kind)) or "none, so leave it out"
        raise InputError(f"{unit} is not a unit of {name}. Its units are: {choices}.")
    return Meaning(meaning.field, known or meaning.unit, CHOSEN, which=meaning.which)


def measure_named(text: str) -> str:
    """The usual name of a measure, so that the orders and the fleet spell it alike."""
    keys = (key_of(text), *around.words_in(text))
    known = next(filter(None, map(around.MEASURES.get, keys)), None)
    return known or " ".join(text.replace(":", " ").casefold().split())


@cache
def _vocabulary(role: str) -> tuple[dict[str, list[Claim]], dict[str, list[Claim]]]:
    """The phrases by their keys, and by one of their words."""
    by_key, by_word = defaultdict(list), defaultdict(list)
    for field in FIELDS_OF[role]:
        if field.kind == "measure" or field.name == "quantity":
            continue
        own, weak = f"{field.name},{field.label.replace(',', '')}", keys_of(field.weak)
        for phrase in f"{field.words},{field.weak},{own}".split(","):
            key, words = "", []
            for part in phrase.split():  # many phrases are made of few parts, which are cached
                key += key_of(part)
                words += around.words_in(part)
            if key:
                bag = frozenset(around.without_joining(words) if len(words) > 2 else words)
                by_key[key].append(claim := (bag, fields_of(role)[field.name], key in weak))
                if bag:
                    by_word[min(bag)].append(claim)
    return dict(by_key), dict(by_word)


@cache
def _known_words(role: str) -> Bag:
    own = (claim[0] for claims in _vocabulary(role)[1].values() for claim in claims)
    return around.AROUND.union(*own, TIER_WORDS, units.UNIT_WORDS)


def _as_written(text: str, role: str) -> Iterator[Meaning]:
    words = around.words_in(text)
    for _, field, weak in _vocabulary(role)[0].get(key_of(re.sub(r"#$", "no", text)), ()):
        if field.kind in _MAY_BE_MONEY or not around.MONEY.intersection(words):
            unit = None if field.kind in _TIMES else _unit_at_end(field.kind, words)[0]
            unit = "per min" if field.kind == "wage" and "min" in words else unit
            yield Meaning(field, unit, _rank(field, weak, unit), weak=weak)


def _by_words(words: list[str], remarks: list[str], role: str) -> list[Meaning]:
    """Phrases found among the words, in any order; those that explain the most come first."""
    found = []
    for word in dict.fromkeys(words):
        for bag, field, weak in _vocabulary(role)[1].get(word, ()):
            if bag.issubset(words):
                rest = [other for other in words if other not in bag]
                if meaning := _among(Meaning(field, weak=weak), words, rest, remarks, role):
                    found.append((len(bag - around.NEUTRAL), len(bag), not weak, meaning))
    if "hours" in (fields := fields_of(role)) and len(words) == 1:
        day = weekday_named(words[0])
        found += [(0, 0, False, Meaning(fields["hours"], which=(day,), weak=True))] if day else []
    return [meaning for *_, meaning in sorted(found, key=lambda f: f[:3], reverse=True)]


def _among(
    meaning: Meaning, words: list[str], rest: list[str], remarks: list[str], role: str
) -> Meaning | None:
    """The meaning once the heading's other words are weighed; None if they rule it out."""
    field, kind = meaning.field, meaning.field.kind
    unit, tail = _unit_at_end(kind, words)
    if kind in _TIMES and unit == "h":
        unit = None  # "Opening hours" says nothing of how they are written
    unit = next(filter(None, (units.unit_named(kind, remark) for remark in remarks)), unit)
    rest = [word for word in rest if word not in tail]
    remarked = around.words_in(" ".join(remarks))
    if kind not in (*_MAY_BE_MONEY, "status") and around.MONEY.intersection(rest + remarked):
        return None
    if kind == "mass" and around.ABOUT_TIME.intersection(rest):
        return None
    if field.name == "name" and meaning.weak and "address" in rest:
        return None
    if kind == "window" and meaning.weak and around.ORDERING.intersection(rest):
        return None  # when it was ordered
    which, rest = _which(field, rest, role)
    strange = [word for word in rest if not _is_neutral(word, kind, role)]
    figure = kind in units.FACTORS or kind in (*_MAY_BE_MONEY, *_TIMES, "date")
    ruled_out = around.ASIDE | around.NUMBERING if figure else around.ASIDE
    if role == "customers" and figure:
        ruled_out |= around.CAPACITY
    if kind == "degrees":
        ruled_out -= {"contact"}  # as some systems call a customer
    if len(strange) > _MOST_STRANGE_WORDS or ruled_out.intersection(strange):
        return None
    odd = [remark for remark in remarks if not units.is_remark(remark)]
    odd_unit = odd[0] if odd and not unit and kind in units.FACTORS else ""
    if odd_unit and (meaning.weak or strange):
        return None
    rank = _rank(field, meaning.weak, unit) - 4 * bool(odd_unit) - 8 * bool(strange)
    rank -= bool(rest) + 2 * bool(around.NET.intersection(words + remarked))
    return Meaning(field, unit, rank, odd_unit, which, meaning.weak, bool(strange))


def _rank(field: Field, weak: bool, unit: str | None) -> int:
    return 3 * (not weak) + 4 * bool(unit and field.kind in units.FACTORS)


def _unit_at_end(kind: str, words: list[str]) -> tuple[str | None, list[str]]:
    """The unit that the last words name, or failing that the first, and those words."""
    tails = [words[-size:] for size in range(min(len(words), 6), 0, -1)]
    for tail in (*tails, *([words[:1]] if kind in ("mass", "duration") else [])):
        if unit := units.unit_named(kind, " ".join(tail)):
            return unit, tail
    return None, []


def _is_neutral(word: str, kind: str, role: str) -> bool:
    if word in around.NEUTRAL or word in around.NEUTRAL_ON_SHEET.get(role, ()):
        return True
    if kind in (*_TIMES, "duration"):
        return word in around.ABOUT_TIME or word in around.EARLIER
    if kind in _MAY_BE_MONEY and word in around.MONEY:
        return len(word) <= 4  # a currency, where a longer word names another figure
    return word in around.TOWARDS or (kind != "text" and units.is_remark(word))


def _which(field: Field, rest: list[str], role: str) -> tuple[tuple[str, ...], list[str]]:
    """What tells this column from others of its field, and the words that are then left."""
    named: dict[str, str | None] = {}
    if role != "customers":
        return (), rest
    if field.name in _REPEATED:
        named = {word: around.LATER.get(word) or weekday_named(word) for word in rest}
    elif field.name == "demand":
        named = {word: TIER_WORDS.get(word) for word in rest}
    if field.kind in ("degrees", "place", "time", "window") or field.name == "address":
        named |= {word: ORIGIN for word in rest if word in around.ORIGIN}
    which = sorted(set(filter(None, named.values())), key=lambda part: part not in WEEKDAYS)
    return tuple(which), [word for word in rest if not named.get(word)]


def _measures(text: str, words: list[str], remarked: list[str], role: str) -> Iterator[Meaning]:
    """Pallets, roll cages and the like, as an order's goods or as a truck's room for them."""
    fields = fields_of(role)
    if "capacity_units" not in fields:
        return
    if named := _NAMED_MEASURE.fullmatch(text):
        name = _MEASURE_FIELDS.get(named[1].casefold(), "capacity_units")
        field = fields.get(name, fields["capacity_units"])
        yield Meaning(field, rank=8, which=(named[2].replace(":", " "),))
        return
    said = re.sub(
        r"\b(roll?(?= c[ao])|freezer(?= (?:pl|sp)aces)|loading(?= met)) ",
        r"\1",
        " ".join(words + remarked),
    ).split()
    measures = [around.MEASURES[word] for word in said if word in around.MEASURES]
    if not measures:
        return
    # In "Volume (pallets)" the last word is the unit.
    measure = next((name for name in measures if name != "m3"), "m3")
    unit, tail = _unit_at_end("volume", said) if measure == "m3" else (None, [])
    rest = [word for word in said if word not in around.MEASURES and word not in tail]
    of_truck = role == "fleet" or around.CAPACITY.intersection(rest)
    name = "pickup_units" if _PICKUP.intersection(rest) else "demand_units"
    tiers = [TIER_WORDS[word] for word in rest if word in TIER_WORDS]
    usual = {*around.COUNTING, *around.CAPACITY, *around.PER_ITEM, *_PICKUP, "euro", "eur"}
    usual.update(TIER_WORDS)
    strange = [word for word in rest if word not in usual and not _is_neutral(word, "", role)]
    if units.unit_named("mass", said[-1]) and measure == "m3" and "demand" in fields:
        yield Meaning(fields["demand"], units.unit_named("mass", said[-1]), 4, weak=True)
    elif len(strange) < 2 and not any(word in _known_words(role) for word in strange):
        field = fields["capacity_units" if of_truck else name]
        which = (measure,) if of_truck else (measure, *tiers[:1])
        rank, each = 3 - len(rest) + bool(unit), around.PER_ITEM.intersection(words)
        per_item = bool(each) and measure == "m3" and not of_truck
        yield Meaning(field, unit, rank, which=which, loose=bool(strange), per_item=per_item)


def _with_direction(meaning: Meaning, heading: str) -> Meaning:
    """A priority's heading may say which end of the scale is the top."""
    if meaning.field.kind != "priority":
        return meaning
    top, bottom = (
        "high|top|most|urgent|first|h[öo]ch|haut|alt|hoog|最高",
        "low|least|niedrig|ba[sji]",
    )
    text = heading.casefold()
    if re.search(rf"\b[01]\W*(is |being )?({top})|\b([2-9]|10)\W*({bottom})|lower|rank", text):
        return replace(meaning, unit="low-first", loose=False)
    if re.search(rf"\b[01]\W*(is |being )?({bottom})|\b([2-9]|10)\W*({top})|higher", text):
        return replace(meaning, unit="high-first", loose=False)
    return meaning
