"""Cutting a front down to the plans that hold most of its hypervolume."""

from collections.abc import Iterable

import moocore
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

MOST_PLANS = 300
SENSES = np.array([1.0, -1.0, 1.0])  # turns cost, satisfaction and CO2 into three losses
_REFERENCE = 1.1


def thin(objectives: Floats, most: int, keep: Iterable[int] = ()) -> NDArray[np.intp]:
    """The rows to keep of a front whose columns are cost, satisfaction and CO2."""
    return thin_losses(objectives * SENSES, most, keep)


def thin_roughly(losses: Floats, most: int) -> NDArray[np.intp]:
    """In one pass, for an archive that is far finer than the result will be."""
    worth = moocore.hv_contributions(scaled(losses), ref=[_REFERENCE] * 3)
    worth[extremes(losses)] = np.inf
    return np.sort(np.argsort(-worth, kind="stable")[:most])


def thin_losses(losses: Floats, most: int, keep: Iterable[int] = ()) -> NDArray[np.intp]:
    """Drop the points that add least. The extremes and the rows in `keep` always stay."""
    rows = np.arange(len(losses))
    if len(rows) <= most:
        return rows
    places, safe = scaled(losses), np.zeros(len(rows), bool)
    safe[[*keep, *extremes(losses)]] = True
    while (excess := len(rows) - max(most, int(safe.sum()))) > 0:
        worth = moocore.hv_contributions(places[rows], ref=[_REFERENCE] * 3)
        poorest = np.argsort(np.where(safe[rows], np.inf, worth), kind="stable")[: 1 + excess // 6]
        rows = np.delete(rows, _apart(places[rows], poorest))
    return rows


def extremes(losses: Floats) -> list[int]:
    """The best row in each objective; ties go to the cheaper, then the more satisfying."""
    return [int(np.lexsort((*losses.T[::-1], column))[0]) for column in losses.T]


def scaled(losses: Floats) -> Floats:
    spans = np.ptp(losses, axis=0)
    return (losses - losses.min(axis=0)) / np.where(spans > 0, spans, 1.0)


def _apart(points: Floats, poorest: NDArray[np.intp]) -> NDArray[np.intp]:
    """Spare a point whose close neighbour goes too: each may add little only beside the other."""
    gaps = sum(np.abs(column[poorest, None] - column) for column in points.T)
    close = np.argpartition(gaps, min(3, len(points) - 1), axis=1)[:, :4]
    going: list[int] = []
    spared: set[int] = set()
    for row, neighbours in zip(poorest.tolist(), close.tolist(), strict=True):
        if row not in spared:
            going.append(row)
            spared.update(neighbours)
    return np.array(going)
