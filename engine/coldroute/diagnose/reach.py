"""The least distance and time between a set of depots or chargers and every other site."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coldroute.evaluation.rules import energy
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.travel.straight import km_between, travel_matrices

Way = Literal["out", "back"]
Figures = NDArray[np.float64]


class Leg(NamedTuple):
    """Infinite where no road leads. `minutes` include any stops on the way."""

    km: float
    minutes: float
    driving_min: float


class Reach:
    """Legs out from the nearest of some bases (depots and stations, by number), or back to it.

    In a matrix the way by another site can beat the direct one, or be the only one. With
    `shortcuts` such ways count, so that no plan can do better than these legs.
    """

    def __init__(self, scenario: Scenario, *, shortcuts: bool) -> None:
        self.scenario, self.shortcuts = scenario, shortcuts
        self.bases = (*scenario.depots, *scenario.stations)
        self._legs: dict[tuple[frozenset[int], Way], Figures] = {}
        self._charged: dict[tuple[str, frozenset[int], Way], frozenset[int]] = {}

    def leg(self, bases: frozenset[int], way: Way, site: int) -> Leg:
        return Leg(*self._legs_of(bases, way)[site].tolist())

    def nearest_first(self, bases: frozenset[int], site: int) -> list[int]:
        return sorted(bases, key=self._tables["out"][1][: len(self.bases), site].item)

    def chargers_in_reach(
        self, kind: VehicleType, depots: frozenset[int], way: Way
    ) -> frozenset[int]:
        """The depots, and every charger that hops on a full battery can lead to, or from."""
        key = kind.id, depots, way
        if key not in self._charged:
            chargers = [n for n, base in enumerate(self.bases) if energy.charging_kw(kind, base)]
            reached, wider = frozenset[int](), depots
            while wider != reached:
                reached, km = wider, self._legs_of(wider, way)[:, 0]
                wider = reached.union(n for n in chargers if km[n] <= energy.most_range_km(kind))
            self._charged[key] = reached
        return self._charged[key]

    def _legs_of(self, bases: frozenset[int], way: Way) -> Figures:
        if (bases, way) not in self._legs:
            km, minutes = self._tables[way]
            tables, rows = (km, minutes, minutes), sorted(bases)
            legs = [table[rows].min(axis=0) for table in tables]
            if self.shortcuts:
                stays = np.array([getattr(s, "service_min", 0.0) for s in self.scenario.sites])
                legs = list(map(_by_other_sites, legs, tables, (0 * stays, stays, 0 * stays)))
            self._legs[bases, way] = np.column_stack(legs)
        return self._legs[bases, way]

    @cached_property
    def _tables(self) -> dict[Way, tuple[Figures, Figures]]:
        scenario, travel = self.scenario, self.scenario.travel
        if not travel.estimated:
            km, minutes = travel_matrices(scenario)
            return {"out": (km, minutes), "back": (km.T, minutes.T)}
        # Only the bases' rows: the whole table of a large day takes 400 MB.
        points = np.array([site.point for site in scenario.sites])
        km = travel.detour * km_between(points[: len(self.bases)], points, scenario.planar)
        both = km, km * 60 / (travel.speed_kmh or np.nan)
        return {"out": both, "back": both}


def _by_other_sites(direct: Figures, table: Figures, stays: Figures) -> Figures:
    """Dijkstra's method on a full table, where passing through a site takes `stays` more."""
    best, waiting = direct.copy(), np.ones(len(direct), dtype=bool)
    for _ in range(len(best)):
        nearest = np.where(waiting, best + stays, np.inf).argmin()
        waiting[nearest] = False
        np.minimum(best, best[nearest] + stays[nearest] + table[nearest], out=best)
    return best
