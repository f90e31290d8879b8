"""The archive by fleet mix: how many trucks of each type a plan uses.

Each mix has its own part of the front. Weighted sums reach only the parts on its convex hull, so
the search also improves each mix's plans by themselves.
"""

import numpy as np

from coldroute.search.front.archive import Archive
from coldroute.search.runtime.thread_pool import Solution, Weights

_SIZE_POWER = 0.3  # a new mix of a few plans is drawn nearly as often as a full one


class FleetMixes:
    def __init__(self, archive: Archive) -> None:
        groups: dict[bytes, list[int]] = {}
        for row, plan in enumerate(archive.plans):
            groups.setdefault(plan.mix(), []).append(row)
        self._archive, self._rows = archive, list(groups.values())
        self._odds = np.cumsum([len(rows) ** _SIZE_POWER for rows in self._rows])

    def draw(self, rng: np.random.Generator, weights: Weights) -> Solution:
        """The best plan for these weights on a random mix."""
        rows = self._rows[int(np.searchsorted(self._odds, rng.random() * self._odds[-1]))]
        return self._archive.plans[rows[int(np.argmin(self._archive.points[rows] @ weights))]]
