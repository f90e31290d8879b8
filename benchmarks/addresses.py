"""How well addresses are found once they are respelled as people type them.

    python benchmarks/addresses.py liechtenstein.osm.pbf [--seeds 5] [--nominatim URL]

Each seed draws 200 of the extract's own addresses. With --nominatim that server is asked instead
of the extract. The respellings are a program's, not real people's.
"""

import argparse
import os
import random
import re
import tempfile
import time
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import osmium
from matplotlib.path import Path as Outline

from coldroute.model.sites import Point
from coldroute.travel.addresses.locating import locate
from coldroute.travel.addresses.location import Location, km_apart
from coldroute.travel.addresses.spelling import Address

DRAWN = 200
MUNICIPALITY = "8"
FIRMS = ("Muster AG", "Gasthof Sonne", "Bäckerei Frick")


class House(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    point: Point


@dataclass
class Country:
    houses: list[House]
    outlines: list[tuple[str, Outline]]

    def municipality(self, point: Point) -> str:
        return next((name for name, ring in self.outlines if ring.contains_point(point)), "")


class Score(NamedTuple):
    within_100_m: float
    wrong_town_unflagged: list[str]
    flagged: int
    misses: list[str]


def read_country(extract: Path) -> Country:
    """A house with no town or postcode on the map takes its municipality's."""
    country, tagged = Country([], []), []
    things: Any = osmium.FileProcessor(extract).with_areas()
    for thing in things.with_filter(osmium.filter.KeyFilter("addr:housenumber", "admin_level")):
        tags = dict(thing.tags)
        rings = (
            [[(n.lat, n.lon) for n in r] for r in thing.outer_rings()] if thing.is_area() else []
        )
        if tags.get("admin_level") == MUNICIPALITY and "name" in tags:
            country.outlines += [(tags["name"], Outline(ring)) for ring in rings]
        elif {"addr:street", "addr:housenumber"} <= tags.keys() and (rings or thing.is_node()):
            corners = rings[0] if rings else [(thing.lat, thing.lon)]
            lat, lon = (sum(axis) / len(corners) for axis in zip(*corners, strict=True))
            parts = ("street", "housenumber", "postcode", "city")
            street, number, postcode, town = (tags.get(f"addr:{part}", "") for part in parts)
            tagged.append(House(street, number, postcode, town, (lat, lon)))
    postcodes: dict[str, Counter[str]] = defaultdict(Counter)
    for house in tagged:
        if house.postcode:
            postcodes[house.town][house.postcode] += 1
    for house in tagged:
        if town := (inside := country.municipality(house.point)) and (house.town or inside):
            usual = next((code for code, _ in postcodes[town].most_common(1)), "")
            country.houses.append(house._replace(town=town, postcode=house.postcode or usual))
    return country


def respelled(house: House, chance: random.Random) -> Address:
    def sometimes(share: float) -> bool:
        return chance.random() < share

    street, number, postcode, town, _ = house
    street = re.sub(
        "(s)trasse", chance.choice((r"\1trasse", r"\1tr.", r"\1tr", r"\1traße")), street, flags=re.I
    )
    street = re.sub(r"Sankt |St\. ?", chance.choice(("St. ", "St.", "Sankt ", "St-")), street)
    street = re.sub(r"gasse?$", chance.choice(("gass", "gasse")), street)
    if sometimes(0.2):
        street = re.sub(
            r"(?<=\w)(str|weg)", lambda end: chance.choice(" -") + end[0].title(), street
        )
    if sometimes(0.3):
        street = re.sub(r"^(Im|In der|Am) ", "", street)
    street, town = (
        _with_slip(name, chance) if sometimes(0.15) else name for name in (street, town)
    )
    number = re.sub("[a-z]$", lambda end: chance.choice((" ", "")) + end[0].upper(), number)
    line = chance.choice(
        ("{0} {1}", "{0} {1}", "{0} {1}", "{1} {0}", "{0}, {1}", "{0}{1}", "{0} Nr. {1}")
    )
    line = line.format(street, number)
    if sometimes(0.1):
        line = f"{chance.choice(FIRMS)}, {line}"
    if postcode and sometimes(0.1):
        town = ""
    elif sometimes(0.3):
        postcode = ""
    elif postcode and sometimes(0.3):
        postcode = chance.choice(("FL-", "LI-", "FL ")) + postcode
    parts = [line, postcode, town]
    if sometimes(0.5):
        place = chance.choice(("{1} {2}", "{1} {2}", "{2} {1}", "{1} {2}, Liechtenstein"))
        whole = chance.choice(("{0}, PLACE", "{0}, PLACE", "{0} PLACE", "PLACE, {0}"))
        parts = [whole.replace("PLACE", place).format(*parts)]
    letters = chance.choice((str, _without_accents, _with_e))
    case = chance.choice((str, str, str.lower, str.upper))
    return Address.parse(*(case(letters(part)).strip() for part in parts))


def _with_slip(name: str, chance: random.Random) -> str:
    if len(name) < 5:
        return name
    at = chance.randrange(1, len(name) - 1)
    one, other = name[at], name[at + 1]
    slip = chance.choice((other, other + one, one + one + other, chance.choice("aeinrst") + other))
    return name[:at] + slip + name[at + 2 :]


def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def _with_e(text: str) -> str:
    return unicodedata.normalize("NFD", text).replace("\u0308", "e")


def score(country: Country, seed: int, **source: Any) -> Score:
    """COLDROUTE_DATA_DIR must be an empty folder, or remembered addresses would count."""
    chance = random.Random(seed)
    typed = [(house, respelled(house, chance)) for house in chance.sample(country.houses, DRAWN)]
    found = locate([address for _, address in typed], **source)
    wrong_town, misses, flagged = [], [], 0
    for house, address in typed:
        place: Location | None = found.get(address.key)
        flagged += place is None or place.is_guess
        if place is None or km_apart(place.point, house.point) > 0.1:
            misses.append(f"{address.text!r} for {house[:4]}: {place}")
            elsewhere = place and country.municipality(place.point) != country.municipality(
                house.point
            )
            if place and elsewhere and not place.is_guess:
                wrong_town.append(misses[-1])
    return Score(1 - len(misses) / DRAWN, wrong_town, flagged, misses)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--nominatim")
    parser.add_argument("--misses", action="store_true", help="list them")
    asked = parser.parse_args()
    country = read_country(asked.extract)
    source = {"nominatim": asked.nominatim} if asked.nominatim else {"osm": asked.extract}
    for seed in range(asked.first_seed, asked.first_seed + asked.seeds):
        with tempfile.TemporaryDirectory() as folder:
            os.environ |= {"COLDROUTE_DATA_DIR": folder, "COLDROUTE_CACHE_DIR": folder}
            began = time.process_time()
            got = score(country, seed, **source)
        print(
            f"seed {seed}: {got.within_100_m:.1%} within 100 m, {got.flagged} flagged, "
            f"{len(got.wrong_town_unflagged)} in the wrong town unflagged, "
            f"{time.process_time() - began:.1f} CPU s"
        )
        print(*(got.misses if asked.misses else got.wrong_town_unflagged), sep="\n", end="\n")


if __name__ == "__main__":
    main()
