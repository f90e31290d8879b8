"""The four named ways to choose one plan from a front."""

import numpy as np
from numpy.typing import NDArray

STRATEGIES = ("cost-first", "balanced", "green-first", "service-first")

_ROUNDING = 1e-9


def reaches_floor(objectives: NDArray[np.float64], service_floor: float) -> bool:
    """Whether any plan is at or above the floor; if none is, the user must be told."""
    return bool(objectives[:, 1].max() >= service_floor - _ROUNDING)


def eligible(objectives: NDArray[np.float64], service_floor: float) -> NDArray[np.intp]:
    """The plans at or above the floor, or else the most satisfying ones."""
    satisfaction = objectives[:, 1]
    return np.flatnonzero(satisfaction >= min(service_floor, satisfaction.max()) - _ROUNDING)


def pick_strategies(objectives: NDArray[np.float64], service_floor: float) -> dict[str, int]:
    """Each strategy's row in `objectives`, whose columns are cost, satisfaction and CO2."""
    rows = eligible(objectives, service_floor)
    cost, shortfall, co2 = losses = (objectives[rows] * (1, -1, 1)).T
    spans = np.ptp(losses, axis=1, keepdims=True)
    scaled = (losses - losses.min(axis=1, keepdims=True)) / np.where(
        spans > _ROUNDING, spans, np.inf
    )
    scores = (cost, (scaled**2).sum(axis=0), co2, shortfall)
    return {
        name: int(rows[np.lexsort((co2, shortfall, cost, score.round(9)))[0]])
        for name, score in zip(STRATEGIES, scores, strict=True)
    }
