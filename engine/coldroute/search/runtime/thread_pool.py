"""Threads that run kernel tasks. A task's outcome does not depend on which thread ran it."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from coldroute.search.jit.bundle import blank
from coldroute.search.kernels.problem import Problem
from coldroute.search.kernels.tasks import SEARCH, WRITE_OUT, perform
from coldroute.search.kernels.tours import BEST_SEEN, CURRENT, FIRST_FIND
from coldroute.search.kernels.worker import NEVER_ABSENT, Point, Worker
from coldroute.search.runtime.scratch import new_worker
from coldroute.search.runtime.tours import Tour, copied, put

Floats = NDArray[np.float64]
Weights = tuple[float, float, float]  # on cost, lost satisfaction and CO2
T = TypeVar("T")

MOST_FRONT_POINTS = 4096
# The customers that a step removes on average, and the most in one string. Short strings suit
# many brief searches, and long ones a single deep search.
SHORT_STRINGS, LONG_STRINGS = (7.0, 5.0), (12.0, 15.0)
_POLL_S = 0.02
_LAG_PER_CUSTOMER = 0.2  # in heats: a walker at that heat stays within this of the best


@dataclass(slots=True)
class SearchTask:
    """Build a tour's routes, repairing them, then anneal for so much `work`."""

    tour: Tour
    weights: Weights
    seed: int
    work: int = 0
    heats: tuple[float, float] = (1.0, 1.0)
    strings: tuple[float, float] = SHORT_STRINGS
    trucks: NDArray[Any] | None = None  # of each type, where not the whole fleet
    wants_finds: bool = False
    rest: Sequence[float] | Floats = (0.0, 0.0, 0.0)  # the point of the plan's other routes
    most_routes: int = 2**30
    absence_prices: Floats | None = None  # by site; None forbids leaving anyone out
    insistence: float = 0.0
    mates: Sequence[Tour] = ()  # whose better routes it takes first


@dataclass(slots=True)
class Solution:
    """A plan. Its times and charges follow from its tour and the weights."""

    tour: Tour
    weights: Weights
    point: Floats  # cost, lost satisfaction, CO2
    absent: int = 0
    barren: int = 0  # its children that added nothing to the archive

    @property
    def score(self) -> float:
        return float(self.point @ self.weights)

    def is_far_behind(self, best: "Solution", weights: Weights, heat: float) -> bool:
        behind = float((self.point - best.point) @ weights)
        return bool(self.absent) or behind > _LAG_PER_CUSTOMER * heat * len(self.tour)


@dataclass(slots=True)
class Outcome:
    last: Solution
    best: Solution
    steps: int
    finds: list[Solution] = field(default_factory=list)
    absence_prices: Floats | None = None


class ThreadPool:
    def __init__(self, problem: Problem, threads: int) -> None:
        self.problem, self.threads = problem, threads
        self._halt, self._front = blank(int, 1), blank(Point, MOST_FRONT_POINTS)
        self._front_size, self._grain = 0, (0.0, 0.0, 0.0)
        self._own = threading.local()
        self._executor = ThreadPoolExecutor(threads, "coldroute-search")

    def close(self) -> None:
        self._halt[0] = 1
        self._executor.shutdown(cancel_futures=True)

    def show_front(self, points: Floats, grain: Floats) -> None:
        """Tell later tasks what a find must beat, and by how much."""
        self._front_size, self._grain = min(len(points), MOST_FRONT_POINTS), tuple(grain)
        self._front.view(np.float64)[: 3 * self._front_size] = points[: self._front_size].ravel()

    def run(self, tasks: Sequence[SearchTask], is_over: Callable[[], bool]) -> list[Outcome]:
        return self.perform([partial(self.search, task) for task in tasks], is_over)

    def perform(self, jobs: Sequence[Callable[[], T]], is_over: Callable[[], bool]) -> list[T]:
        """Outcomes in order. Once `is_over`, kernels end at once; jobs not begun are dropped."""
        outcomes: dict[int, T] = {}
        waiting = iter(enumerate(jobs))
        asking = threading.Lock()  # `is_over` blocks while the search gives way to a shorter one

        def work() -> None:
            for number, job in waiting:
                with asking:
                    is_wanted = number == 0 or not self._halt[0]
                if is_wanted:
                    outcomes[number] = job()

        running = [self._executor.submit(work) for _ in range(min(self.threads, len(jobs)))]
        while wait(running, _POLL_S).not_done:
            with asking:
                self._halt[0] |= is_over()
        for future in running:
            future.result()
        self._halt[0] = 0
        return [outcomes[n] for n in range(min(set(range(len(jobs) + 1)) - set(outcomes)))]

    def write_out(self, tour: Tour, weights: Weights) -> tuple[Any, Any]:
        """Each route's bill, and every route's `lines` of stops and breaks, one after another."""
        worker = self._prepare(WRITE_OUT, SearchTask(tour, weights, seed=0))
        perform(self.problem, worker)
        bills = worker.bills[: worker.state.written]
        written = bills, worker.entries[: int(bills["lines"].sum())]
        firsts = np.flatnonzero(tour["vehicle"] >= 0)
        if len(bills) == len(firsts):
            return written
        parts = (
            [part.copy() for part in written],
            self.write_out(tour[firsts[len(bills)] :], weights),
        )
        bills, entries = (
            np.concatenate(pair, dtype=pair[0].dtype) for pair in zip(*parts, strict=True)
        )
        return bills, entries

    def _prepare(self, kind: int, task: SearchTask) -> Worker:
        if not hasattr(self._own, "worker"):
            shared = {"halt": self._halt, "front": self._front}
            self._own.worker = new_worker(self.problem, **shared)
        worker, calls = self._own.worker, len(task.tour)
        worker.assign(
            "task",
            kind=kind,
            calls=calls,
            mates=len(task.mates),
            seed=task.seed,
            work=task.work,
            cost_weight=task.weights[0],
            loss_weight=task.weights[1],
            co2_weight=task.weights[2],
            first_heat=task.heats[0],
            last_heat=task.heats[1],
            insistence=task.insistence,
            most_routes=task.most_routes,
            weights_key=hash(task.weights),
            wants_finds=task.wants_finds,
            front_size=self._front_size,
            cost_grain=self._grain[0],
            loss_grain=self._grain[1],
            co2_grain=self._grain[2],
            mean_removed=task.strings[0],
            longest_string=task.strings[1],
        )
        put(worker.tours, [task.tour])  # the first row is the current plan
        put(worker.mates, task.mates)
        worker.assign("rest", cost=task.rest[0], loss=task.rest[1], co2_kg=task.rest[2])
        worker.rates["spare"] = (
            self.problem.vehicles["count"] if task.trucks is None else task.trucks
        )
        prices = task.absence_prices
        worker.absence_price[:] = NEVER_ABSENT if prices is None else prices
        return worker

    def search(self, task: SearchTask) -> Outcome:
        """On the calling thread, as a job does."""
        worker = self._prepare(SEARCH, task)
        perform(self.problem, worker)
        state, rows = worker.state, FIRST_FIND + worker.state.finds
        points = worker.points[:rows].view(np.float64).reshape(rows, 3).copy()
        tours: Any = worker.tours
        plans = [
            Solution(copied(tours[row, : len(task.tour)]), task.weights, points[row])
            for row in range(rows)
        ]
        plans[CURRENT].absent, plans[BEST_SEEN].absent = int(state.absent), int(state.best_absent)
        prices = None if task.absence_prices is None else worker.absence_price[:].copy()
        return Outcome(
            plans[CURRENT], plans[BEST_SEEN], int(state.steps), plans[FIRST_FIND:], prices
        )
