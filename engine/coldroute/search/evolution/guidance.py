"""Two extras that the paper names and does not define: pheromone, and elite route guidance."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from coldroute.search.kernels.worker import FOLLOWS
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Weights
from coldroute.search.runtime.tours import Tour, joined, route_numbers, routes_of, taken_out

_EVAPORATION, _TRAIL_PLANS, _WEAKEST_ARCS = 0.2, 8, 4
_FADED = 0.01
_RIVALS = 8  # the elite plan is the best of so many from the archive


class Pheromone:
    """Arcs gain weight from archived plans, and lose it with time."""

    def __init__(self, context: SearchContext) -> None:
        self.context, self._trail = context, defaultdict[tuple[int, int], float](float)

    def update(self) -> None:
        left = {arc: w * (1 - _EVAPORATION) for arc, w in self._trail.items() if w > _FADED}
        self._trail, plans = defaultdict(float, left), self.context.archive.plans
        for row in self.context.rng.integers(len(plans), size=_TRAIL_PLANS):
            for arc in _arcs(plans[row].tour):
                self._trail[arc] += _EVAPORATION / _TRAIL_PLANS

    def off_the_trail(self, tour: Tour) -> NDArray[np.int32]:
        """The customers reached by the tour's weakest arcs, for a child to place again."""
        weights = np.array([self._trail.get(arc, 0.0) for arc in _arcs(tour)])
        weakest = np.lexsort((self.context.rng.random(len(tour)), weights))[:_WEAKEST_ARCS]
        return tour["customer"][weakest]


def _arcs(tour: Tour) -> list[tuple[int, int]]:
    origins = np.where(tour["vehicle"] == FOLLOWS, np.roll(tour["customer"], 1), tour["depot"])
    return list(zip(origins.tolist(), tour["customer"].tolist(), strict=True))


def elite_route(context: SearchContext, weights: Weights) -> Tour:
    """A route of an archived plan that does well under these weights."""
    archive, rng = context.archive, context.rng
    rivals = rng.integers(len(archive.plans), size=_RIVALS)
    routes = routes_of(archive.plans[rivals[np.argmin(archive.points[rivals] @ weights)]].tour)
    return routes[int(rng.integers(len(routes)))]


def with_route(tour: Tour, elite: Tour) -> Tour:
    """The tour with this route in place of the one most like it, whose other customers go loose."""
    numbers = route_numbers(tour)
    shared = np.isin(tour["customer"], elite["customer"])
    displaced = tour["customer"][(numbers == np.bincount(numbers[shared]).argmax()) & ~shared]
    rest = taken_out(tour, np.concatenate((displaced, elite["customer"])))
    return joined((elite, rest[: len(tour) - len(elite)]))
