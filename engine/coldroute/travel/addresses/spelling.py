"""Addresses as people type them: their parts, and keys under which spellings compare equal."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from coldroute.travel.atlas.towns import fold

_LONGEST_TEXT = 300
_MOST_TOWN_WORDS = 4


def _short_forms(groups: str) -> dict[str, str]:
    return {word: words[0] for words in map(str.split, groups.split(",")) for word in words}


# Words are shortened, since "St" cannot be lengthened without knowing a saint from a street.
_SHORT = _short_forms(
    "st street saint sainte ste sankt sant sint san santa, rd road, ln lane,"
    "dr drive doktor doctor, hwy highway, cl close, cres crescent, prof professor,"
    "av ave avenue avenida avda avinguda, bd blvd boulevard, ct court, sq square, ter terrace,"
    "c calle carrer, ctra carretera, pl place plaza placa piazza pza, ch chemin, rte route,"
    "burg burgemeester, n north, s south, e east, w west, u und and et, v van von via"
)
_ENDINGS = (
    (re.compile(r"stra(ss?e|at)$"), "str"),
    (re.compile(r"gasse?$"), "g"),
    (re.compile(r"platz$|plein$"), "pl"),
    (re.compile(r"laan$"), "ln"),
)
_DISPENSABLE = re.compile(
    "am|an|auf|beim?|c|d|da|de|del|della|dels|de[mnrs]|di|do|du|el|im|in|l|la|les?|the|zu[mr]"
)
# Parts that say where in a building, or that are no place at all.
_INDOORS = re.compile(
    r"\([^)]*\)|\bc/o\b[^,]*(?=,)|\b\d+\s*(\.|st|nd|rd|th)?\s*(og|stock|etage|floor)\b\.?"
    r"|\b(postfach|p\.?\s?o\.? box|postbus|apt|apartment|flat|unit|suite|floor|top|whg|bus)\b"
    r"\.?\s*#?\d+\w?\b|\bpostfach\b|\b(nr|no|n°|nº)\b\.?(?=\s*\d)",
    re.IGNORECASE,
)
_POSTCODE = re.compile(
    r"\b(?:(?i:[a-z]{1,2}\d[a-z\d]? \d[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d|ad ?\d{3})"
    r"|(?i:[a-z]{1,3}-|fl ?|li(?=\d)|ch(?=\d))?(?P<digits>\d{4} ?[A-Z]{2}|\d{4,6}(?:-\d{3,4})?"
    r"|\d\d-\d{3}))\b"
)
_NUMBER = re.compile(
    r"(?<!\d)(\d{1,5})(?!\d|st\b|nd\b|rd\b|th\b)(?:\s?(bis|ter|[a-z])\b(?!['’]))?"
    r"(?:\s?[-/+]\s?\d+[a-z]?\b)*",
    re.IGNORECASE,
)


class Reading(NamedTuple):
    """One way to take an address. Any of `towns` may be a firm, a district or a country."""

    street: str
    towns: tuple[str, ...]


@dataclass(frozen=True)
class Address:
    """`text` is the whole address. `town` is set only if it had a column of its own."""

    text: str
    street: str = ""
    number: str = ""
    postcode: str = ""
    town: str = ""
    others: tuple[str, ...] = ()
    before: str = ""  # the street, if what follows the number is the town: High Street, 8 Vaduz
    owner: str = ""  # tells apart customers whose addresses have no house number

    @classmethod
    def parse(cls, line: str, postcode: str = "", town: str = "", country: str = "") -> "Address":
        text = ", ".join(filter(None, (line, f"{postcode} {town}".strip(), country)))
        line = _INDOORS.sub(" ", unicodedata.normalize("NFKC", line[:_LONGEST_TEXT]))
        in_town, town = _without_postcode(_INDOORS.sub(" ", town[:_LONGEST_TEXT]))
        given = _without_postcode(postcode.upper()[:20])[0] or postcode
        in_line, line = _without_postcode(line, given or in_town)
        street, number, others, before = _street_and_rest(line)
        postcode = given or in_town or in_line
        return cls(text, street, number, postcode, town.strip(" ,"), others, before)

    def of(self, owner: str) -> "Address":
        return self if self.number else replace(self, owner=owner)

    @property
    def key(self) -> str:
        return address_key(f"{self.text} {self.owner}")

    def readings(self) -> Iterator[Reading]:
        """The plain reading, then those for a town that no comma or number sets apart."""
        towns = (self.town,) if self.town else self.others
        starts = (" ".join(t.split()[:n]) for t in towns for n in range(_MOST_TOWN_WORDS, 0, -1))
        halves = (half for town in towns for half in re.split("[-/]", town))
        yield Reading(self.street, tuple(dict.fromkeys((*towns, *starts, *halves))))
        if self.before and not self.town:
            yield Reading(self.before, (self.street,))
        words = [] if self.town else self.street.split()
        for size in range(min(_MOST_TOWN_WORDS, len(words)), 0, -1):
            if size < len(words) or not self.number:
                yield Reading(" ".join(words[:-size]), (" ".join(words[-size:]),))
                yield Reading(" ".join(words[size:]), (" ".join(words[:size]),))


@lru_cache(maxsize=100_000)
def address_key(text: str) -> str:
    """Equal for two texts that differ only in case, accents, punctuation or short forms."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(map(_short, _words(text))))


@lru_cache(maxsize=100_000)
def name_key(name: str, bare: bool = False) -> str:
    """The key of a street or a town. A `bare` one also drops articles and prepositions."""
    words = [_short(word) for word in _words(name)]
    return "".join([w for w in words if not (bare and _DISPENSABLE.fullmatch(w))] or words)


def number_key(number: str) -> str:
    found = _NUMBER.search(number)
    return f"{int(found[1])}{(found[2] or '').lower()}" if found else ""


def postcodes_agree(one: str, other: str) -> bool:
    """One may be the coarser: 5611 for 5611 EK."""
    one, other = fold(one), fold(other)
    return bool(one and other) and (one.startswith(other) or other.startswith(one))


def slips_from(key: str, known: Sequence[str]) -> dict[str, int]:
    """The keys within a slip or two of the hand, nearest first, and how many slips it takes."""
    most = 0 if len(key) < 4 else 1 if len(key) < 12 else 2
    near = process.extract(key, known, scorer=OSA.distance, score_cutoff=most, limit=20)
    return {name: int(slips) for name, slips, _ in near}


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[^\W\d])(?=\d)", " ", unicodedata.normalize("NFKC", text))
    return [fold(word) for word in re.findall(r"[^\W_]+", spaced)]


def _short(word: str) -> str:
    word = _SHORT.get(word, word)
    for ending, short in _ENDINGS:
        word = ending.sub(short, word)
    return re.sub(r"(?<=[aou])e", "", word)  # ä, typed as ae or as a


def _without_postcode(text: str, known: str = "") -> tuple[str, str]:
    """The last postcode in a text, and the text with a comma in its place."""
    for found in reversed(list(_POSTCODE.finditer(text))):
        code, rest = found["digits"] or found[0], f"{text[: found.start()]},{text[found.end() :]}"
        # 1600 Main Street, Springfield has a house number and no postcode.
        is_house = found.start() == 0 and "," in text and not re.search(r"\d", rest)
        if postcodes_agree(code, known) if known else not is_house:
            return code, rest
    return "", text


def _street_and_rest(line: str) -> tuple[str, str, tuple[str, ...], str]:
    """The street is the words next to the house number, on whichever side they stand."""
    parts = [part.strip(" .-") for part in re.split(r"[,;\n]| - ", line) if fold(part)]
    for place, part in enumerate(parts):
        if numbers := list(_NUMBER.finditer(part)):
            found = numbers[0] if numbers[0].start() == 0 else numbers[-1]
            sides = [side.strip(" .-/") for side in (part[: found.start()], part[found.end() :])]
            nearest_first = [*sides, *parts[:place][-1:], *parts[place + 1 :], *parts[:place][:-1]]
            street, *rest = [words for words in nearest_first if fold(words)] or [""]
            rest.sort(key=lambda words: words in parts[:place])  # a firm's name comes first
            return street, number_key(found[0]), tuple(rest), parts[place - 1] if place else ""
    return parts[0] if parts else "", "", tuple(parts[1:]), ""
