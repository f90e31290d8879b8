"""Quick, rough rounds that show how many trucks a list of orders needs.

Each round starts from the hardest order left and takes the cheapest insertions that keep to the
payload, the windows, the shift and one charge (Solomon 1987, heuristic I1).
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.travel.straight import km_between

_NEIGHBOURS = 120
_OPEN_END_MIN = 1e10
_USUAL_SHIFT_H = 8.0

Sites = NDArray[np.intp]
Figures = NDArray[np.float64]


class TrialRounds:
    """Sites are numbered as in the matrices."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.points = np.array([site.point for site in scenario.sites])
        self.first = len(scenario.depots) + len(scenario.stations)
        figures = [(0.0, 0.0, 0.0, *site.hours) for site in (*scenario.depots, *scenario.stations)]
        for customer in scenario.customers:
            earliest, *_, latest = customer.windows
            work = (customer.demand_kg, customer.pickup_kg, customer.service_min)
            figures.append((*work, earliest, latest))
        columns = np.minimum(np.array(figures).T, _OPEN_END_MIN)
        self.demand, self.pickup, self.service, self.opens, self.closes = columns
        self.waiting = np.arange(len(figures)) >= self.first
        self.admitting = {
            kind.id: np.array(
                [False] * self.first + [c.admits(kind.id) for c in scenario.customers]
            )
            for kind in scenario.vehicle_types
        }

    def seeds(self, usual_kg: float) -> Iterator[int]:
        """Orders not yet on a round: those above `usual_kg` first, then the farthest out."""
        depots = np.arange(len(self.scenario.depots))
        km = self._legs(depots, np.arange(len(self.points)))[0].min(axis=0)
        heavy = np.maximum(self.demand, self.pickup) > usual_kg
        for site in np.lexsort((-km, ~heavy)):
            if self.waiting[site]:
                yield int(site)

    def drive(self, seed: int, kinds: Sequence[VehicleType]) -> VehicleType | None:
        """Build a round for the first of these types that can serve the seed alone."""
        self.waiting[seed] = False
        for kind in kinds:
            fits = max(self.demand[seed], self.pickup[seed]) <= kind.capacity_kg
            if fits and self.admitting[kind.id][seed] and self._fill(seed, kind):
                return kind
        return None

    def _legs(self, origins: Sites, targets: Sites) -> tuple[Figures, Figures]:
        travel = self.scenario.travel
        if travel.distance_km is not None and travel.duration_min is not None:
            cells = np.ix_(origins, targets)
            km, minutes = travel.distance_km[cells], travel.duration_min[cells]
            return np.minimum(km, _OPEN_END_MIN), np.minimum(minutes, 10 * _OPEN_END_MIN)
        km = km_between(self.points[origins], self.points[targets], self.scenario.planar)
        return km * travel.detour, km * travel.detour * 60 / (travel.speed_kmh or 1)

    def _fill(self, seed: int, kind: VehicleType) -> bool:
        depots = [n for n, d in enumerate(self.scenario.depots) if kind.depot in (None, d.id)]
        others = np.flatnonzero(self.waiting & self.admitting[kind.id])
        away = self._legs(np.array([seed]), np.concatenate((depots, others)))[0][0]
        depot = depots[int(away[: len(depots)].argmin())]
        ends = np.array([depot, seed])
        if self._legs(ends, ends)[0].sum() > _range_km(kind):  # saves the large matrix below
            return False
        near = others[np.argsort(away[len(depots) :], kind="stable")[:_NEIGHBOURS]]
        sites = np.concatenate(([depot, seed], near))
        trial = _Round(self, sites, *self._legs(sites, sites), kind)
        if not trial.is_feasible():
            return False
        while trial.grow():
            pass
        self.waiting[sites[trial.stops]] = False
        return True


class _Round:
    """One round over a few sites, of which 0 is its depot and 1 its seed."""

    def __init__(
        self, day: TrialRounds, sites: Sites, km: Figures, minutes: Figures, kind: VehicleType
    ) -> None:
        self.km, self.kind = km, kind
        self.minutes = minutes + day.service[sites, None]  # from one start of service to the next
        self.goods = np.column_stack((day.demand[sites], day.pickup[sites]))
        self.opens, self.closes = day.opens[sites], day.closes[sites]
        self.stops = [0, 1, 0]
        self.open_to = np.arange(2, len(sites))
        self.spare_kg = kind.capacity_kg - self.goods[1]
        self.spare_km = _range_km(kind) - km[0, 1] - km[1, 0]
        if kind.max_shift_min is not None:
            self._place_shift(kind.max_shift_min, day.scenario.rules.departure == "fixed")

    def _place_shift(self, shift_min: float, fixed: bool) -> None:
        """Pin the shift to the part of the day that suits the seed and the most neighbours."""
        out, back = self.minutes[0, 1:], self.minutes[1:, 0]
        first = np.maximum(self.opens[1:], self.opens[0] + out) + back - shift_min
        last = self.closes[1:] - out
        starts = np.clip(first, max(first[0], self.opens[0]), max(last[0], self.opens[0]))
        middles = (first + np.minimum(last, first + 2 * shift_min)) / 2
        start = float(np.clip(np.median(middles), starts.min(), starts.max()))
        self.opens[0] = self.opens[0] if fixed else start
        self.closes[0] = min(self.closes[0], self.opens[0] + shift_min)

    def is_feasible(self) -> bool:
        earliest, latest = self._times(np.array(self.stops))
        return self.spare_km >= 0 and bool((earliest <= latest + 1e-6).all())

    def _times(self, stops: Sites) -> tuple[Figures, Figures]:
        elapsed = np.concatenate(([0], self.minutes[stops[:-1], stops[1:]].cumsum()))
        earliest = np.maximum.accumulate(self.opens[stops] - elapsed) + elapsed
        latest = np.minimum.accumulate((self.closes[stops] - elapsed)[::-1])[::-1] + elapsed
        return earliest, latest

    def grow(self) -> bool:
        new = self.open_to[(self.goods[self.open_to] <= self.spare_kg).all(axis=1)]
        stops = np.array(self.stops)
        earliest, latest = self._times(stops)
        before, after = stops[:-1, None], stops[1:, None]
        start = np.maximum(earliest[:-1, None] + self.minutes[before, new], self.opens[new])
        onward = start + self.minutes[new, after]
        detour = self.km[before, new] + self.km[new, after] - self.km[before, after]
        fits = (
            (start <= self.closes[new]) & (onward <= latest[1:, None]) & (detour <= self.spare_km)
        )
        if not fits.any():
            return False
        delay = np.maximum(onward - earliest[1:, None], 0)
        cost = np.where(fits, detour + 0.1 * delay - 0.5 * self.km[0, new], np.inf)
        gap, chosen = divmod(int(cost.argmin()), len(new))
        self.stops.insert(gap + 1, int(new[chosen]))
        self.spare_kg = self.spare_kg - self.goods[new[chosen]]
        self.spare_km -= detour[gap, chosen]
        self.open_to = new[fits.any(axis=0) & (new != new[chosen])]
        return True


def _range_km(kind: VehicleType) -> float:
    """On one charge, half laden, with the fridge running for a usual shift."""
    per_km = (kind.energy_empty_per_km + kind.energy_laden_per_km) / 2
    if not kind.electric or not kind.battery_kwh or not per_km:
        return np.inf
    fridge_kwh = (kind.cooling_closed_per_h + kind.cooling_open_per_h) / 2 * _USUAL_SHIFT_H
    return (kind.battery_kwh * (1 - kind.reserve) - fridge_kwh) / per_km
