"""A small linear programme over the times of one route."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from coldroute.model.errors import ColdRouteError


class Hinge(NamedTuple):
    """A price for each minute by which `later` less `earlier` exceeds `most_min`.

    Both are numbers of events, or None for midnight.
    """

    later: int | None
    earlier: int | None
    most_min: float
    per_min: float

    def price(self, times: Sequence[float]) -> float:
        later, earlier = (0.0 if at is None else times[at] for at in (self.later, self.earlier))
        return self.per_min * max(0.0, later - earlier - self.most_min)


class Programme:
    """Times at or after midnight that minimise a sum of linear and hinge prices."""

    def __init__(self, size: int) -> None:
        self.per_min = [0.0] * size
        self.pinned: dict[int, float] = {}
        self.hinges: list[Hinge] = []

    def charge_span(self, since: int, until: int, per_min: float) -> None:
        self.per_min[since] -= per_min
        self.per_min[until] += per_min

    def charge_outside(
        self, event: int, opens: float, closes: float, before: float, after: float
    ) -> None:
        self.hinges += Hinge(None, event, -opens, before), Hinge(event, None, closes, after)

    def steepest(self) -> float:
        """The most money that a minute's change of all times could make."""
        return sum(map(abs, self.per_min)) + sum(h.per_min for h in _live(self.hinges))

    def price(self, times: Sequence[float]) -> float:
        return float(np.dot(self.per_min, times)) + sum(h.price(times) for h in self.hinges)

    def solve(self, more: Iterable[Hinge]) -> list[float]:
        # `milp` is HiGHS without the checks of `linprog`, which take longer than solving does.
        from scipy.optimize import milp
        from scipy.sparse import csc_array

        hinges = _live([*self.hinges, *more])
        size, count = len(self.per_min), len(hinges)
        entries = [
            (sign, row, column)
            for row, hinge in enumerate(hinges)
            for column, sign in ((hinge.later, 1.0), (hinge.earlier, -1.0), (size + row, -1.0))
            if column is not None
        ]
        signs, *cells = zip(*entries, strict=True)
        matrix = csc_array((signs, np.array(cells, dtype=np.int32)), shape=(count, size + count))
        least, most = np.zeros(size + count), np.full(size + count, np.inf)
        for event, time in self.pinned.items():
            least[event] = most[event] = time
        solved = milp(
            [*self.per_min, *(hinge.per_min for hinge in hinges)],
            constraints=(matrix, -np.inf, [hinge.most_min for hinge in hinges]),
            bounds=(least, most),
        )
        if solved.x is None:
            raise ColdRouteError(
                "This route cannot be timed: its prices or times are too far apart in size. "
                "Check them for a wrong unit."
            )
        return [max(0.0, round(float(time), 7)) for time in solved.x[:size]]


def _live(hinges: Iterable[Hinge]) -> list[Hinge]:
    return [hinge for hinge in hinges if hinge.per_min > 0 and math.isfinite(hinge.most_min)]
