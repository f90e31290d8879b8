"""Finding an address in an OpenStreetMap extract, on this machine."""

import math
import re
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from coldroute.model.errors import ColdRouteError
from coldroute.model.sites import Point
from coldroute.travel.addresses.extract_index import index_of
from coldroute.travel.addresses.extract_towns import Town, Towns
from coldroute.travel.addresses.location import Location, km_apart
from coldroute.travel.addresses.spelling import (
    Address,
    name_key,
    postcodes_agree,
    slips_from,
)
from coldroute.travel.atlas.towns import fold, named
from coldroute.travel.progress import OnProgress

SOURCE = "OpenStreetMap extract"

_ONE_HOUSE_KM = 0.3
_ONE_STREET_KM = 2.5
_NEXT_TOWN_KM = 6.0
_SEARCHED_DEGREES = 0.25  # of latitude, either side of a town
_MOST_SPOTS = 20_000


class Spot(NamedTuple):
    """A house, or with no `number` a stretch of road."""

    street: str
    number: str
    lat: float
    lon: float
    town: str
    postcode: str

    @property
    def point(self) -> Point:
        return self.lat, self.lon


class Extract:
    def __init__(self, path: Path, on_progress: OnProgress) -> None:
        index = index_of(path, on_progress)
        self._database = sqlite3.connect(index)
        try:
            self._towns = Towns(self._database)
            streets = self._database.execute("SELECT * FROM streets")
            self._key_of = {fold(name): key for key, name in streets}
        except sqlite3.DatabaseError:
            self.close()
            index.unlink()
            raise ColdRouteError(
                f"The list of addresses in {path.name} was damaged. Try again: it is made anew."
            ) from None
        self._names, self._keys = list(self._key_of), sorted(set(self._key_of.values()))

    def close(self) -> None:
        self._database.close()

    def find(self, address: Address, near: Point | None) -> Location | None:
        """`near` decides between places that fit equally well."""
        street, town = self._street_and_town(address)
        by_postcode = self._towns.of_postcode(address.postcode)
        if towns := [town] if town else by_postcode:
            found = self._in_towns(address, street, towns, near)
            if town and by_postcode and town not in by_postcode and not found.is_guess:
                other = self._in_towns(address, street, by_postcode, near)
                if other.rank <= found.rank and km_apart(other.point, found.point) > _ONE_HOUSE_KM:
                    return found.doubted(f"Its postcode is that of {by_postcode[0].name}.")
            return found
        unknown = [name for name in address.others if not self._towns.is_region(name)]
        elsewhere = address.town or any(map(named, unknown))  # a town that is off this map
        if elsewhere or not (anywhere := self._on_street(address, street, [], near)):
            return None
        if unknown or address.postcode:
            return anywhere.doubted(f"The map has no {[*unknown, address.postcode][0]}.")
        return anywhere

    def _street_and_town(self, address: Address) -> tuple[str, Town | None]:
        for misspelt in (False, True):
            for street, names in address.readings():
                # Chemin de Lausanne is not in Lausanne.
                if street != address.street and self._spots(name_key(address.street, True), []):
                    break
                for name in names:
                    if town := self._towns.named(name, misspelt):
                        return street, town
        return address.street, None

    def _in_towns(
        self, address: Address, street: str, towns: list[Town], near: Point | None
    ) -> Location:
        if found := self._on_street(address, street, towns, near):
            return found
        centres = [centre for centre, _ in towns[0].centres]
        centre = min(centres, key=lambda centre: km_apart(centre, near or centres[0]))
        beside = self._on_street(address, street, [], centre)
        if beside and km_apart(beside.point, centre) < _NEXT_TOWN_KM:
            why = f"The map has this street near {towns[0].name}, but not in it."
            return beside.replace(doubt="").doubted(why)
        lat, lon = centre
        return Location(lat=lat, lon=lon, precision="town", source=SOURCE, found=towns[0].name)

    def _on_street(
        self, address: Address, street: str, towns: list[Town], near: Point | None
    ) -> Location | None:
        """A street spelt as typed comes first, even where one like it has the house number."""
        for keys, doubt in self._spellings(street):
            spots = [spot for key in keys for spot in self._spots(key, towns)]
            if found := self._best(address, street, spots, towns, near):
                return found.doubted(doubt) if doubt else found
        return None

    def _spellings(self, street: str) -> Iterator[tuple[list[str], str]]:
        if key := name_key(street, bare=True):
            yield [key], ""
            # A slip in "strasse" hides the ending that a key shortens, so whole names count too.
            slips = slips_from(key, self._keys)
            for name, count in slips_from(fold(street), self._names).items():
                slips[self._key_of[name]] = min(count, slips.get(self._key_of[name], count))
            for count in sorted(set(slips.values())):
                yield [key for key in slips if slips[key] == count], ""
        words = street.split()
        for dropped in range(1, len(words)):  # a firm's name, or else another street
            part = " ".join(words[dropped:])
            yield [name_key(part, bare=True)], f"Only “{part}” of its street is on the map."

    def _spots(self, key: str, towns: list[Town]) -> list[Spot]:
        lats = [lat for town in towns for (lat, _), _ in town.centres] or [-90, 90]
        rows = self._database.execute(
            "SELECT street, number, lat, lon, town, postcode FROM spots "
            "WHERE key = ? AND lat BETWEEN ? AND ? LIMIT ?",
            (key, min(lats) - _SEARCHED_DEGREES, max(lats) + _SEARCHED_DEGREES, _MOST_SPOTS),
        )
        return [Spot(*row) for row in rows]

    def _best(
        self,
        address: Address,
        street: str,
        spots: list[Spot],
        towns: list[Town],
        near: Point | None,
    ) -> Location | None:
        def merit(spot: Spot) -> tuple[bool, float, bool, bool, bool]:
            other_town = spot.town and towns and name_key(spot.town) not in (t.key for t in towns)
            other_code = spot.postcode and not postcodes_agree(spot.postcode, address.postcode)
            return (
                not (spot.number and address.number),
                _doors_apart(spot.number, address.number),
                spot.street.casefold() != street.casefold(),
                bool(other_code and address.postcode),
                bool(other_town),
            )

        best: list[Spot] = []
        for spot in sorted(spots, key=merit):
            if best and merit(spot) != merit(best[0]):
                break
            if not towns or any(self._towns.holds(t, spot.point, spot.town) for t in towns):
                best.append(spot)
        if not best:
            return None
        is_house = _doors_apart(best[0].number, address.number) < 1
        middle = tuple(np.median([spot.point for spot in best], axis=0))
        apart_km = max(km_apart(spot.point, best[0].point) for spot in best)
        several = apart_km > (_ONE_HOUSE_KM if is_house else _ONE_STREET_KM)
        if not towns and not is_house:
            several = max(km_apart(spot.point, middle) for spot in spots) > _ONE_STREET_KM
        spot = min(best, key=lambda s: km_apart(s.point, near if several and near else middle))
        town = spot.town or (towns[0].name if towns else "")
        found = Location(
            lat=round(spot.lat, 6),
            lon=round(spot.lon, 6),
            precision="house" if is_house else "street",
            source=SOURCE,
            found=", ".join(filter(None, (f"{spot.street} {spot.number}".strip(), town))),
        )
        return found.doubted("It fits several places on the map.") if several else found


def _doors_apart(one: str, other: str) -> float:
    """Under 1 for 12 and 12a. The other side of the street counts as a little farther."""
    if not (one and other):
        return math.inf
    first, second = (int(re.sub(r"\D", "", number)) for number in (one, other))
    return abs(first - second) + 4 * ((first - second) % 2) + 0.5 * (one != other)
