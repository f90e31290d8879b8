"""Splitting a large plan into districts of neighbouring routes that can be searched apart."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.search.kernels.problem import HORIZON, Problem
from coldroute.search.runtime.thread_pool import Floats, Outcome, SearchTask, Solution, ThreadPool
from coldroute.search.runtime.tours import Tour, joined, route_numbers, route_starts, trucks_of

_FEWEST_ROUTES = 3  # in a district, or there is little to exchange
_LANDMARKS = 6


def most_districts(tour: Tour) -> int:
    return max(1, len(route_starts(tour)) // _FEWEST_ROUTES)


def districts_of(
    problem: Problem, tour: Tour, count: int, rng: np.random.Generator
) -> NDArray[np.intp]:
    """Each route's district, from 0, of at most `count`. Each split has new borders."""
    starts = route_starts(tour)
    labels, count = np.zeros(len(starts), np.intp), min(count, most_districts(tour))
    if count > 1:
        # Distances from a few customers place the routes, on roads as well as on a plane.
        landmarks, sizes = (
            rng.choice(tour["customer"], _LANDMARKS),
            np.bincount(route_numbers(tour)),
        )
        apart = np.minimum(problem.km[:][np.ix_(landmarks, tour["customer"])], HORIZON)
        centres = (np.add.reduceat(apart, starts, axis=1) / sizes).T
        for label, rows in enumerate(_bisect(rng, np.arange(len(starts)), centres, sizes, count)):
            labels[rows] = label
    return labels


def parts_of(tour: Tour, labels: NDArray[np.intp]) -> list[Tour]:
    by_call = labels[route_numbers(tour)]
    return [tour.compress(by_call == label) for label in range(labels.max() + 1)]


def side_by_side(
    problem: Problem, tour: Tour, count: int, rng: np.random.Generator
) -> list[tuple[Tour, NDArray[Any]]]:
    """Each district's routes, and its trucks of each type: its own and a share of the spare."""
    fleet = problem.vehicles["count"]
    parts = parts_of(tour, districts_of(problem, tour, count, rng))
    spare, count = fleet - trucks_of(tour, len(fleet)), len(parts)
    lots = rng.integers(count, size=len(fleet))
    return [
        (part, trucks_of(part, len(fleet)) + (spare + (lots + number) % count) // count)
        for number, part in enumerate(parts)
    ]


def merged(parts: Sequence[Solution]) -> Solution:
    point = np.sum([part.point for part in parts], axis=0)
    return Solution(joined(part.tour for part in parts), parts[0].weights, point)


def search_in_turn(pool: ThreadPool, task: SearchTask, count: int) -> Outcome:
    """Share a task's work among districts, each keeping its best. The tour keeps every rule."""
    if count == 1:
        return pool.search(task)
    rng, fleet = np.random.default_rng(task.seed), pool.problem.vehicles["count"]
    labels = districts_of(pool.problem, task.tour, count, rng)
    bills = pool.write_out(task.tour, task.weights)[0]
    if not labels.any() or (bills["last"] < 0).any():
        return pool.search(task)
    points = np.column_stack([bills[name] for name in ("cost", "loss", "co2_kg")])
    parts, plan = parts_of(task.tour, labels), Solution(task.tour, task.weights, points.sum(axis=0))
    whole = Outcome(plan, plan, 0)
    for label, part in enumerate(parts):
        others = joined((*parts[:label], *parts[label + 1 :]))
        outcome = pool.search(
            replace(
                task,
                tour=part,
                seed=int(rng.integers(2**62)),
                work=task.work * len(part) // len(task.tour),
                trucks=fleet - trucks_of(others, len(fleet)),
                rest=whole.best.point - points[labels == label].sum(axis=0),
            )
        )
        whole.steps += outcome.steps
        if not outcome.best.absent:
            parts[label], whole.best, whole.last = outcome.best.tour, outcome.best, outcome.best
            whole.finds += outcome.finds
            for found in (outcome.best, *outcome.finds):
                found.tour = joined((others, found.tour))
    return whole


def _bisect(
    rng: np.random.Generator,
    rows: NDArray[np.intp],
    centres: Floats,
    sizes: NDArray[np.intp],
    count: int,
) -> list[NDArray[np.intp]]:
    if count == 1:
        return [rows]
    direction = rng.normal(size=_LANDMARKS)
    rows = rows[np.argsort(centres[rows] @ (direction - direction.mean()), kind="stable")]
    left = count // 2 if count % 2 or count == 2 else count // 2 + int(rng.integers(-1, 2))
    running = np.cumsum(sizes[rows])
    cut = int(np.abs(running - running[-1] * left / count).argmin()) + 1
    cut = min(max(cut, left), len(rows) - (count - left))
    return [
        *_bisect(rng, rows[:cut], centres, sizes, left),
        *_bisect(rng, rows[cut:], centres, sizes, count - left),
    ]
