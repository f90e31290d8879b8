"""Quick, rough rounds that show how many trucks a list of orders needs.

Each round starts from the hardest order left and grows by cheapest insertion (Solomon 1987,
heuristic I1). That only proposes: the evaluator decides how much of a round can be driven. The
search is not used, so that reading a file never waits for it to compile.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from coldroute.evaluation.earliest import Trips, earliest, untimed
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.rules import access, breaks, energy, load, shift, time
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.travel.straight import km_between

_NEIGHBOURS = 120
_OPEN_END_MIN = 1e10
_USUAL_SHIFT_MIN = 480.0
_PROPOSALS = 3  # for one round
_TRUCKS_TRIED = 6  # for a further trip

Sites = NDArray[np.intp]
Figures = NDArray[np.float64]


class TrialRounds:
    """Sites are numbered as in the matrices. `trucks` holds each one's type, depot and trips.

    With `short_trips`, a round of a truck that may reload takes half of its shift at most.
    """

    def __init__(self, scenario: Scenario, *, short_trips: bool = False) -> None:
        self.scenario, self.pricer, self.short_trips = scenario, Pricer(scenario), short_trips
        self.sites, customers = scenario.sites, scenario.customers
        self.points = np.array([site.point for site in self.sites])
        self.measures = (load.KG, *scenario.measures)
        bases = ((len(self.sites) - len(customers), 0), (0, 0))
        goods = [[x for m in self.measures for x in load.amounts(c, m)] for c in customers]
        times = [
            (c.service_min, c.ready or 0, time.next_open(c, c.windows.earliest), c.windows.latest)
            for c in customers
        ]
        self.goods = np.pad(goods, bases)
        self.times = np.pad(np.minimum(times, _OPEN_END_MIN), bases)
        self.waiting = np.arange(len(self.sites)) >= bases[0][0]
        depots = np.arange(len(scenario.depots))
        self.km_out = self._legs(depots, np.arange(len(self.sites)))[0].min(axis=0)
        self.trucks: list[tuple[VehicleType, str, Trips]] = []

    def seeds(self, usual: Sequence[VehicleType]) -> Iterator[int]:
        """Orders not yet on a round: those that no `usual` type holds, then the farthest out."""
        held = np.any([(self.goods <= self.room(kind)).all(axis=1) for kind in usual], axis=0)
        for site in np.lexsort((-self.km_out, held)):
            if self.waiting[site]:
                yield int(site)

    def room(self, kind: VehicleType) -> Figures:
        return np.repeat([load.limit(kind, measure) for measure in self.measures], 2)

    def drive(self, seed: int, kinds: Sequence[VehicleType]) -> None:
        """Build a round for the first of these types that can serve the seed alone."""
        self.waiting[seed] = False
        # At the edge of its range a truck could take nobody else.
        for kind in sorted(kinds, key=lambda k: 2 * self.km_out[seed] > _usual_range_km(k)):
            if found := self._round(seed, kind):
                self._assign(kind, *found)
                break

    def _round(self, seed: int, kind: VehicleType) -> tuple[str, list[str]] | None:
        def admits(site: int, depot: int) -> bool:
            customer = self.pricer.network.customers[self.sites[site].id]
            return access.may_serve(kind, customer, self.sites[depot].id)

        def names(stops: list[int]) -> list[str]:
            return [self.sites[site].id for site in sites[stops[1:-1]]]

        def refused(stops: list[int]) -> bool:
            return not self._can_drive(kind, self.sites[depot].id, [names(stops)])

        if not (depots := [n for n in range(len(self.scenario.depots)) if admits(seed, n)]):
            return None
        others = np.flatnonzero(self.waiting)
        away = self._legs(np.array([seed]), np.concatenate((depots, others)))[0][0]
        depot = depots[int(away[: len(depots)].argmin())]
        sites, stops = np.array([depot, seed]), [0, 1, 0]
        if refused(stops):
            return None
        nearest = others[np.argsort(away[len(depots) :], kind="stable")[: 2 * _NEIGHBOURS]]
        sites = np.array([*sites, *[site for site in nearest if admits(site, depot)][:_NEIGHBOURS]])
        proposer = _Proposer(self, sites, *self._legs(sites, sites), kind)
        for _ in range(_PROPOSALS):
            grown = [stops, *proposer.grow(stops)]
            if len(grown) == 1 or not refused(grown[-1]):
                stops = grown[-1]
                break
            first_refused = bisect_left(grown, True, 1, len(grown) - 1, key=refused)
            stops = grown[first_refused - 1]
            proposer.barred.update(set(grown[first_refused]) - set(stops))
        self.waiting[sites[stops]] = False
        return self.sites[depot].id, names(stops)

    def _assign(self, kind: VehicleType, depot: str, trip: list[str]) -> None:
        """As a further trip of a truck that has time for it, or else to a truck of its own."""
        able = [t for t in self.trucks if t[:2] == (kind, depot) and len(t[2]) < kind.max_trips]
        for truck in able[-_TRUCKS_TRIED:]:
            for trips in ([*truck[2], trip], [trip, *truck[2]]):
                if self._can_drive(kind, depot, trips):
                    self.trucks[self.trucks.index(truck)] = kind, depot, trips
                    return
        self.trucks.append((kind, depot, [trip]))

    def _can_drive(self, kind: VehicleType, depot: str, trips: Trips) -> bool:
        return not earliest(self.pricer, untimed(self.pricer, trips, kind.id, depot)).faults

    def _legs(self, origins: Sites, targets: Sites) -> tuple[Figures, Figures]:
        travel = self.scenario.travel
        if travel.distance_km is not None and travel.duration_min is not None:
            cells = np.ix_(origins, targets)
            km, minutes = travel.distance_km[cells], travel.duration_min[cells]
            return np.minimum(km, _OPEN_END_MIN), np.minimum(minutes, 10 * _OPEN_END_MIN)
        km = km_between(self.points[origins], self.points[targets], self.scenario.planar)
        return km * travel.detour, km * travel.detour * 60 / (travel.speed_kmh or 1)


class _Proposer:
    """Likely insertions among a few sites, of which 0 is the depot and 1 the seed."""

    def __init__(
        self, day: TrialRounds, sites: Sites, km: Figures, minutes: Figures, kind: VehicleType
    ) -> None:
        service, self.ready, self.opens, self.closes = day.times[sites].T
        self.km, self.goods, self.room = km, day.goods[sites], day.room(kind)
        self.minutes = minutes + service[:, None]  # from one start of service to the next
        self.range_km, self.barred = _usual_range_km(kind), set[int]()
        depot = day.scenario.depots[sites[0]]
        self.opens[0], self.closes[0] = np.minimum(time.working_hours(kind, depot), _OPEN_END_MIN)
        if (shift_min := shift.limits_min(kind)[0]) < np.inf:
            if halved := day.short_trips and kind.max_trips > 1:
                shift_min /= 2
            start = self._best_start(shift_min, halved)
            self.opens[0] = min(start, time.latest_departure(day.scenario, kind, depot))
            working_min = shift_min - breaks.least_rest_min(kind, 0.0, shift_min)
            self.closes[0] = min(self.closes[0], self.opens[0] + working_min)

    def _best_start(self, shift_min: float, halved: bool) -> float:
        """Pin the shift to the part of the day that suits the seed and the most neighbours."""
        out, back = self.minutes[0, 1:], self.minutes[1:, 0]
        opens = max(self.opens[0], self.ready[1])
        first = np.maximum(self.opens[1:], opens + out) + back - shift_min
        last = self.closes[1:] - out
        starts = np.clip(first, max(first[0], opens), max(last[0], opens))
        middles = (first + np.minimum(last, first + 2 * shift_min)) / 2
        if halved:  # orders of the day's other half have no say
            middle = np.median(middles[abs(middles - middles[0]) <= shift_min])
            return float(np.clip(middle, starts[0], max(last[0], opens)))
        return float(np.clip(np.median(middles), starts.min(), starts.max()))

    def grow(self, stops: list[int]) -> Iterator[list[int]]:
        """The round with one order more each time."""
        new = np.setdiff1d(np.arange(len(self.km)), [*stops, *self.barred])
        while True:
            path = np.array(stops)
            soonest, latest = self._times(path)
            held = (self.goods[new] <= self.room - self.goods[path].sum(axis=0)).all(axis=1)
            new = new[held & (self.ready[new] <= latest[0])]
            before, after = path[:-1, None], path[1:, None]
            start = np.maximum(soonest[:-1, None] + self.minutes[before, new], self.opens[new])
            onward = start + self.minutes[new, after]
            detour = self.km[before, new] + self.km[new, after] - self.km[before, after]
            spare_km = self.range_km - self.km[before, after].sum()
            fits = (start <= self.closes[new]) & (onward <= latest[1:, None]) & (detour <= spare_km)
            if not fits.any():
                return
            delay = np.maximum(onward - soonest[1:, None], 0)
            cost = np.where(fits, detour + 0.1 * delay - 0.5 * self.km[0, new], np.inf)
            gap, chosen = divmod(int(cost.argmin()), len(new))
            stops = [*stops[: gap + 1], int(new[chosen]), *stops[gap + 1 :]]
            new = new[fits.any(axis=0) & (new != new[chosen])]
            yield stops

    def _times(self, path: Sites) -> tuple[Figures, Figures]:
        elapsed = np.concatenate(([0], self.minutes[path[:-1], path[1:]].cumsum()))
        opens = np.maximum(self.opens[path] - elapsed, self.ready[path].max())
        latest = np.minimum.accumulate((self.closes[path] - elapsed)[::-1])[::-1] + elapsed
        return np.maximum.accumulate(opens) + elapsed, latest


def _usual_range_km(kind: VehicleType) -> float:
    """On one charge, half laden, with the doors open for half of a usual shift."""
    if not kind.electric or not (per_km := energy.traction_per_km(kind, kind.capacity_kg / 2)):
        return np.inf
    half_min = _USUAL_SHIFT_MIN / 2
    fridge_kwh = energy.cooling_shut(kind, half_min) + energy.cooling_at_door(kind, half_min)
    return (kind.usable_kwh - fridge_kwh) / per_km
