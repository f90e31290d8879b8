"""Splitting a large plan into districts of neighbouring routes that can be searched apart."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Floats, Solution
from coldroute.search.runtime.tours import Tour, joined, routes_of, vehicles_of

_FEWEST_ROUTES = 3  # in a district, or there is little to exchange


def split(
    context: SearchContext, tour: Tour, count: int, places: Floats
) -> list[tuple[Tour, NDArray[Any]]]:
    """Each district's routes, and its trucks of each type: its own and a share of the spare."""
    fleet = context.problem.vehicles["count"]
    count = min(count, len(vehicles_of(tour)) // _FEWEST_ROUTES)
    if count <= 1:
        return [(tour, fleet)]
    routes = routes_of(tour)
    centres = np.array([places[route["customer"]].mean(axis=0) for route in routes])
    sizes = np.array([len(route) for route in routes])
    groups = _bisect(context.rng, np.arange(len(routes)), centres, sizes, count)
    spare = fleet - np.bincount(vehicles_of(tour), minlength=len(fleet))
    lots = context.rng.integers(count, size=len(fleet))
    districts = []
    for number, group in enumerate(groups):
        part = joined(routes[row] for row in group)
        own = np.bincount(vehicles_of(part), minlength=len(fleet))
        districts.append((part, own + (spare + (lots + number) % count) // count))
    return districts


def merge(parts: Sequence[Solution]) -> Solution:
    point = np.sum([part.point for part in parts], axis=0)
    return Solution(joined(part.tour for part in parts), parts[0].weights, point)


def _bisect(
    rng: np.random.Generator, rows: NDArray[Any], centres: Floats, sizes: NDArray[Any], count: int
) -> list[NDArray[Any]]:
    """Cut along a random line, so that each split has new borders."""
    if count == 1:
        return [rows]
    rows = rows[np.argsort(centres[rows] @ rng.normal(size=2), kind="stable")]
    left = count // 2 if count % 2 or count == 2 else count // 2 + int(rng.integers(-1, 2))
    running = np.cumsum(sizes[rows])
    cut = int(np.abs(running - running[-1] * left / count).argmin()) + 1
    cut = min(max(cut, left), len(rows) - (count - left))
    return [
        *_bisect(rng, rows[:cut], centres, sizes, left),
        *_bisect(rng, rows[cut:], centres, sizes, count - left),
    ]
