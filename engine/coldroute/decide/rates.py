"""What less CO2 and more satisfaction cost: the two rates of Guan et al. (2026), section 4.3.3.

Both start at the cost-first plan and use only the plans at or above the service floor, so that
neither can look cheap by letting customers down.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.decide.strategies import eligible
from coldroute.model.result import Result

# A curve turns steep only where the rate beyond a point is this many times the rate up to it.
STEEP_RATIO = 2.0

# Gains below a gram of CO2 or a thousandth of a point are rounding, and would give absurd rates.
_LEAST_GAIN_T = 1e-6
_LEAST_GAIN_POINTS = 1e-3


@dataclass(frozen=True)
class Step:
    """The move from plan `start` to plan `end`. `gain` is in tonnes avoided or points won."""

    start: int
    end: int
    gain: float
    extra_cost: float
    extra_co2_kg: float

    @property
    def rate(self) -> float:
        """Money per tonne or per point."""
        return self.extra_cost / self.gain


@dataclass(frozen=True)
class Curve:
    """The least that each amount of gain costs.

    `plans` holds, cheapest first, every plan that gains more than all cheaper ones. `steps`
    follows their lower convex hull, so its rates only rise. `gentle` runs from the first plan to
    where the curve turns steep, or to the last plan if it never does; `steep` is the rest.
    """

    plans: tuple[int, ...]
    steps: tuple[Step, ...]
    gentle: Step | None
    steep: Step | None

    @property
    def hull(self) -> list[int]:
        """The plans at the ends of the steps."""
        return [self.plans[0], *(step.end for step in self.steps)]

    @property
    def knee(self) -> int | None:
        """The plan at which the curve turns steep."""
        return self.steep.start if self.steep else None


def carbon_curve(result: Result) -> Curve:
    """The cost of each tonne of CO2 avoided."""
    return _curve(result, -result.objectives()[:, 2] / KG_PER_TONNE, _LEAST_GAIN_T)


def service_curve(result: Result) -> Curve:
    """The cost of each point of satisfaction, and what it does to CO2."""
    return _curve(result, result.objectives()[:, 1] * 100, _LEAST_GAIN_POINTS)


def _curve(result: Result, gain: NDArray[np.float64], least_gain: float) -> Curve:
    objectives = result.objectives()
    cost, _, co2_kg = objectives.T

    def step(start: int, end: int) -> Step:
        return Step(start, end, *(float(of[end] - of[start]) for of in (gain, cost, co2_kg)))

    rows = eligible(objectives, result.service_floor)
    plans: list[int] = []
    for row in rows[np.lexsort((-gain[rows], cost[rows]))].tolist():
        if not plans or gain[row] > gain[plans[-1]] + least_gain:
            plans.append(row)
    hull: list[int] = []
    for row in plans:
        while len(hull) > 1 and step(hull[-2], hull[-1]).rate >= step(hull[-1], row).rate:
            hull.pop()
        hull.append(row)
    steps = tuple(step(start, end) for start, end in pairwise(hull))
    if not steps:
        return Curve(tuple(plans), steps, None, None)

    whole = step(hull[0], hull[-1])
    # The point furthest below the chord is where the steps start to cost more than the average.
    knee = next((s.start for s in steps[1:] if s.rate > whole.rate), None)
    if knee is not None:
        gentle, steep = step(hull[0], knee), step(knee, hull[-1])
        if steep.rate >= STEEP_RATIO * gentle.rate:
            return Curve(tuple(plans), steps, gentle, steep)
    return Curve(tuple(plans), steps, whole, None)
