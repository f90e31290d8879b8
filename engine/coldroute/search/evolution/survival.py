"""Step 6: NSGA-III's survival by fronts and reference points (Deb and Jain, 2014)."""

import moocore
import numpy as np
from numpy.typing import NDArray

from coldroute.search.front.thinning import extremes
from coldroute.search.presets import Preset

Floats = NDArray[np.float64]
Rows = NDArray[np.int64]

_TINY = 1e-6


def reference_points(divisions: int) -> Floats:
    """Das and Dennis's even lattice on the simplex of three objectives."""
    steps = range(divisions + 1)
    return (
        np.array([(a, b, divisions - a - b) for a in steps for b in steps if a + b <= divisions])
        / divisions
    )


class Survival:
    """Keeps its ideal and extreme points from one generation to the next."""

    def __init__(self, preset: Preset, rng: np.random.Generator) -> None:
        self.directions, self.preset, self.rng = reference_points(preset.divisions), preset, rng
        self._ideal = np.full(3, np.inf)
        self._extremes = np.empty((0, 3))

    def select(self, points: Floats, count: int) -> tuple[Rows, Rows]:
        """The rows that survive, and the front of each, from 0.

        An empty niche takes the point nearest its line. With the route search it takes the one
        that dominates most by itself, or one that is best in an objective.
        """
        ranks = np.asarray(moocore.pareto_rank(points), np.int64)
        ranks -= ranks.min()
        scaled = self._scale(points, ranks == 0)
        if len(points) <= count:
            return np.arange(len(points)), ranks
        if not self.preset.niching:
            rows = np.lexsort((self.rng.random(len(points)), ranks))[:count]
            return rows, ranks[rows]
        last = np.sort(ranks)[count - 1]
        niche, distance = self._associate(scaled)
        if self.preset.route_search:
            leading = scaled[ranks == 0]
            distance = -np.maximum(1.1 * leading.max(axis=0) + _TINY - scaled, 0).prod(axis=1)
            distance[extremes(points)] = -np.inf
        sure = np.flatnonzero(ranks < last)
        crowd = np.bincount(niche[sure], minlength=len(self.directions))
        # Filling the emptiest niche again and again takes each niche's members in turn.
        open_rows = np.flatnonzero(ranks == last)
        lot = self.rng.random(len(open_rows))
        by_distance = np.lexsort((distance[open_rows], niche[open_rows]))
        nearest = by_distance[_turns(niche[open_rows][by_distance]) == 0]
        lot[nearest[crowd[niche[open_rows][nearest]] == 0]] = -1
        queue = open_rows[np.lexsort((lot, niche[open_rows]))]
        waits = crowd[niche[queue]] + _turns(niche[queue]) + self.rng.random(len(queue))
        rows = np.concatenate((sure, queue[np.argsort(waits)[: count - len(sure)]]))
        if self.preset.adaptive_references:
            self._move_a_direction(np.bincount(niche[rows], minlength=len(self.directions)))
        return rows, ranks[rows]

    def _scale(self, points: Floats, leading: NDArray[np.bool_]) -> Floats:
        self._ideal = np.minimum(self._ideal, points.min(axis=0))
        candidates = np.vstack((self._extremes, points[leading]))
        shifted = candidates - self._ideal
        worst = np.maximum((points[leading] - self._ideal).max(axis=0), _TINY)
        off_axis = np.where(np.eye(3, dtype=bool), 1.0, 1e6)
        relative = np.where(shifted / worst < 1e-3, 0.0, shifted / worst)
        self._extremes = candidates[(relative * off_axis[:, None]).max(axis=2).argmin(axis=1)]
        widest = np.maximum((points - self._ideal).max(axis=0), _TINY)
        try:
            plane = np.linalg.solve(self._extremes - self._ideal, np.ones(3))
        except np.linalg.LinAlgError:
            plane = np.zeros(3)
        reach = np.minimum(1 / plane, widest) if (plane > 0).all() else worst
        return (points - self._ideal) / np.where(reach > _TINY, reach, widest)

    def _associate(self, scaled: Floats) -> tuple[Rows, Floats]:
        """Each point's nearest reference line, and its squared distance from it."""
        units = self.directions / np.linalg.norm(self.directions, axis=1, keepdims=True)
        distances = (scaled**2).sum(axis=1, keepdims=True) - (scaled @ units.T) ** 2
        return distances.argmin(axis=1), distances.min(axis=1)

    def _move_a_direction(self, crowd: Rows) -> None:
        """Adaptive reference points: an empty niche moves beside the most crowded."""
        empty = np.flatnonzero(crowd == 0)
        if len(empty) and crowd.max() > 1:
            step = self.rng.uniform(-0.5, 0.5, 3) / self.preset.divisions
            beside = self.directions[crowd.argmax()] + step
            beside = np.maximum(beside, _TINY)
            self.directions[self.rng.choice(empty)] = beside / beside.sum()


def _turns(sorted_groups: Rows) -> Rows:
    """Each item's place within its run of equal values."""
    return np.arange(len(sorted_groups)) - np.searchsorted(sorted_groups, sorted_groups)
