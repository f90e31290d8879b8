"""The towns of an indexed extract, and whether a point lies in one."""

import sqlite3
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from coldroute.model.sites import Point
from coldroute.travel.addresses.extract_index import REACH_KM
from coldroute.travel.addresses.location import km_apart
from coldroute.travel.addresses.spelling import name_key, postcodes_agree, slips_from
from coldroute.travel.atlas import towns as atlas
from coldroute.travel.straight import km_between

_MUNICIPAL_LEVEL = 7  # OpenStreetMap's admin_level: lower ones are counties, states and countries
_OWN_PLACES = ("city", "town", "village")


@dataclass
class Town:
    """Every place of one name: their `centres`, each with its kind, and their boundaries."""

    key: str
    name: str
    centres: list[tuple[Point, str]] = field(default_factory=list)
    rings: list[Any] | None = None


class Towns:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._towns: dict[str, Town] = {}
        own_places = []
        for key, name, kind, *point in database.execute("SELECT * FROM settlements"):
            self._towns.setdefault(key, Town(key, name)).centres.append(((*point,), kind))
            if kind in _OWN_PLACES:
                own_places.append(point)
        self._own_places = np.array(own_places).reshape(-1, 2)
        self._regions = set()
        for key, level, ring in database.execute(
            "SELECT key, max(level), ring FROM areas GROUP BY 1"
        ):
            if key not in self._towns and level >= _MUNICIPAL_LEVEL:
                lat, lon = np.frombuffer(ring).reshape(-1, 2).mean(axis=0).tolist()
                self._towns[key] = Town(key, key.title(), [((lat, lon), "town")])
            elif key not in self._towns:
                self._regions.add(key)
        self._by_postcode: dict[str, Counter[str]] = defaultdict(Counter)
        for postcode, name, houses, *point in database.execute("SELECT * FROM postcodes"):
            key = name_key(name)
            if key and key not in self._towns and houses >= 10:  # fewer may be a mapper's slip
                self._towns[key] = Town(key, name, [((*point,), "hamlet")])
            if key in self._towns:
                self._by_postcode[postcode][key] += houses
        self._keys = list(self._towns)

    def named(self, name: str, misspelt: bool = False) -> Town | None:
        """With `misspelt`, the town that is a slip away, unless the name is another real one."""
        if not misspelt:
            return self._towns.get(name_key(name))
        for key in list(slips_from(name_key(name), self._keys))[:1]:
            centre = self._towns[key].centres[0][0]
            if not any(3 < km_apart(centre, (t.lat, t.lon)) < 100 for t in atlas.named(name)):
                return self._towns[key]
        return None

    def is_region(self, name: str) -> bool:
        return name_key(name) in self._regions

    def of_postcode(self, postcode: str) -> list[Town]:
        """The towns that use a postcode for more than the odd house, the main one first."""
        houses: Counter[str] = Counter()
        for known, counts in self._by_postcode.items() if postcode else ():
            if postcodes_agree(known, postcode):
                houses += counts
        return [self._towns[k] for k, n in houses.most_common() if n >= 0.05 * houses.total()]

    def holds(self, town: Town, point: Point, tagged: str) -> bool:
        """`tagged` is the town that the map gives for the house at this point, if any."""
        if name_key(tagged) == town.key:
            return True
        if sum(ring.contains_point(point) for ring in self._rings(town)) % 2:
            return True
        for centre, kind in town.centres:
            if km_apart(centre, point) > REACH_KM[kind] or self._is_bounded(town, centre):
                continue
            if kind not in _OWN_PLACES:
                return True
            nearest = km_between(np.array([point]), self._own_places, planar=False).argmin()
            if tuple(self._own_places[nearest]) == centre:
                return True
        return False

    def _is_bounded(self, town: Town, centre: Point) -> bool:
        return any(ring.contains_point(centre) for ring in self._rings(town))

    def _rings(self, town: Town) -> list[Any]:
        """Of a town and a county that share a name, the town's."""
        from matplotlib.path import Path

        if town.rings is None:
            query = "SELECT level, ring FROM areas WHERE key = ?"
            rows = self._database.execute(query, (town.key,)).fetchall()
            level = min(_MUNICIPAL_LEVEL, max((level for level, _ in rows), default=0))
            levels = [own for own, _ in rows if own >= level]
            town.rings = [
                Path(np.frombuffer(ring).reshape(-1, 2)) for own, ring in rows if own == min(levels)
            ]
        return town.rings
