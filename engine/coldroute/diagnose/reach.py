"""The least distance and time between a set of depots or chargers and every other site."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.travel.straight import straight_matrix_km, travel_matrices

Way = Literal["out", "back"]
Figures = NDArray[np.float64]

_SITES_AT_ONCE = 256


class Legs(NamedTuple):
    """One figure per site, in matrix order; infinite where no road leads."""

    km: Figures
    minutes: Figures


class Reach:
    """Legs out from the nearest of some bases (depots and stations, by number), or back to it.

    In a matrix the way by another site can beat the direct one, or be the only one. With
    `shortcuts` such ways count, so that no plan can do better than these legs.
    """

    def __init__(self, scenario: Scenario, *, shortcuts: bool) -> None:
        self.scenario, self.shortcuts = scenario, shortcuts
        self.bases = (*scenario.depots, *scenario.stations)
        self._legs: dict[tuple[frozenset[int], Way], Legs] = {}
        self._charged: dict[tuple[str, frozenset[int], Way], frozenset[int]] = {}

    def legs(self, bases: frozenset[int], way: Way) -> Legs:
        if (bases, way) not in self._legs:
            km, minutes = self._tables[way]
            rows = sorted(bases)
            legs = Legs(km[rows].min(axis=0), minutes[rows].min(axis=0))
            if self.shortcuts and not self.scenario.travel.estimated:
                stays = np.array([getattr(s, "service_min", 0.0) for s in self.scenario.sites])
                legs = Legs(
                    _by_other_sites(legs.km, km, np.zeros_like(stays)),
                    _by_other_sites(legs.minutes, minutes, stays),
                )
            self._legs[bases, way] = legs
        return self._legs[bases, way]

    def legs_by_chargers(self, kind: VehicleType, depots: frozenset[int], way: Way) -> Legs:
        """The legs from the last charge, or to the next, that hops from `depots` can lead to."""
        key = kind.id, depots, way
        if key not in self._charged:
            per_km = min(kind.energy_empty_per_km, kind.energy_laden_per_km)
            hop_km = (kind.usable_kwh + 1e-3) / max(per_km, 1e-12)
            chargers = [n for n, base in enumerate(self.bases) if base.charge_kw]
            reached, wider = frozenset[int](), depots
            while wider != reached:
                reached, km = wider, self.legs(wider, way).km
                if kind.max_charge_kw != 0:
                    wider = reached.union(n for n in chargers if km[n] <= hop_km)
            self._charged[key] = reached
        return self.legs(self._charged[key], way)

    @cached_property
    def _tables(self) -> dict[Way, tuple[Figures, Figures]]:
        travel = self.scenario.travel
        if not travel.estimated:
            km, minutes = travel_matrices(self.scenario)
            return {"out": (km, minutes), "back": (km.T, minutes.T)}
        # Only the bases' rows: the whole table of a large day takes 400 MB.
        sites, count = self.scenario.sites, len(self.bases)
        step = max(_SITES_AT_ONCE, count)
        km = travel.detour * np.hstack(
            [
                straight_matrix_km([*self.bases, *sites[first : first + step]])[:count, count:]
                for first in range(0, len(sites), step)
            ]
        )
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
