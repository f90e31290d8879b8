"""Routes for customers whom no truck can serve alone, but one can in company.

Over one-way or missing roads the only way to a customer may lead through others, and goods that
are ready after a fixed departure can only go on a later trip.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from coldroute.search.kernels.problem import EPS, NONE, Problem
from coldroute.search.runtime.thread_pool import ThreadPool, Weights
from coldroute.search.runtime.tours import Tour, trips_tour

_PARTNERS = 8
_MOST_TRIED = 400  # routes for one customer


def routes_in_company(pool: ThreadPool, customer: int, weights: Weights) -> Iterator[Tour]:
    """Short routes through this customer that keep every rule."""
    for tour in islice(_candidates(pool.problem, customer), _MOST_TRIED):
        bills, _ = pool.write_out(tour, weights)
        if bills["last"][0] >= 0:
            yield tour


def _candidates(problem: Problem, customer: int) -> Iterator[Tour]:
    vehicles, goods = problem.vehicles, (problem.deliveries[:], problem.pickups[:])
    admitted = problem.admits[:][problem.sites["access"][customer]]
    fits = (problem.capacity[:] >= np.maximum(*(g[customer] for g in goods)) - EPS).all(axis=1)
    near = [n for n in problem.companions[:][customer].tolist() if n != customer][:_PARTNERS]
    rounds: dict[int, list[list[int]]] = {}
    for vehicle in np.flatnonzero(admitted & fits & (vehicles["count"] > 0)).tolist():
        home = int(vehicles["home"][vehicle])
        for depot in range(problem.rules.depots) if home == NONE else (home,):
            if depot not in rounds:
                rounds[depot] = list(_quickest_rounds(problem, depot, customer))
            for order in rounds[depot]:
                yield trips_tour([order], vehicle, depot)
            for partner in near:
                yield trips_tour([[partner, customer]], vehicle, depot)
                yield trips_tour([[customer, partner]], vehicle, depot)
                if vehicles["most_trips"][vehicle] > 1:
                    yield trips_tour([[partner], [customer]], vehicle, depot)


def _quickest_rounds(problem: Problem, depot: int, customer: int) -> Iterator[list[int]]:
    """The quickest way out and then back through other customers, and the same, back first."""
    minutes = problem.minutes[:]
    for roads, step in ((minutes, 1), (minutes.T, -1)):
        out = _quickest_way(problem, roads, depot, customer, ())
        back = None if out is None else _quickest_way(problem, roads, customer, depot, out)
        if out is not None and back is not None and (out or back):
            yield [*out, customer, *back][::step]


def _quickest_way(
    problem: Problem, minutes: np.ndarray, origin: int, goal: int, barred: Sequence[int]
) -> list[int] | None:
    """The customers on the way, by Dijkstra's method on the full matrix; None if there is none."""
    service_min = problem.sites["service_min"]
    still_open = np.arange(len(minutes)) >= problem.rules.first_customer
    still_open[[origin, *barred]], still_open[goal] = False, True
    reached, came_from = minutes[origin].copy(), np.full(len(minutes), origin)
    while True:
        here = int(np.where(still_open, reached, np.inf).argmin())
        if not (still_open[here] and np.isfinite(reached[here])):
            return None
        if here == goal:
            break
        still_open[here] = False
        onward = reached[here] + service_min[here] + minutes[here]
        better = still_open & (onward < reached)
        reached[better], came_from[better] = onward[better], here
    way = []
    while (here := int(came_from[here])) != origin:
        way.append(here)
    return way[::-1]
