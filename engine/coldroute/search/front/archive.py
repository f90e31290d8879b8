"""Every plan found so far that no other beats."""

from collections.abc import Sequence

import moocore
import numpy as np

from coldroute.search.front.thinning import thin_roughly
from coldroute.search.runtime.thread_pool import Floats, Solution, Weights


class Archive:
    def __init__(self, most: int) -> None:
        self.most = most
        self.plans: list[Solution] = []
        self.points: Floats = np.empty((0, 3))

    def add(self, offered: Sequence[Solution]) -> None:
        complete = [plan for plan in offered if not plan.absent]
        if not complete:
            return
        plans = self.plans + complete
        points = np.vstack((self.points, [plan.point for plan in complete]))
        rows = np.flatnonzero(moocore.is_nondominated(rounded(points)))
        if len(rows) > 1.1 * self.most:
            rows = rows[thin_roughly(points[rows], self.most)]
        self.plans, self.points = [plans[row] for row in rows], points[rows]

    def best_for(self, weights: Weights) -> Solution:
        return self.plans[int(np.argmin(self.points @ weights))]


def rounded(points: Floats) -> Floats:
    """Without the last digits, in which equal plans differ by the order of their sums."""
    return np.round(points, 7)
