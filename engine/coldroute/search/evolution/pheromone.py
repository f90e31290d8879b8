"""The pheromone update: arcs that archived plans use attract reinsertion, and the pull fades."""

from collections.abc import Sequence

import numpy as np

from coldroute.search.kernels.moves.screening import ARC_STRIDE
from coldroute.search.kernels.worker import FOLLOWS
from coldroute.search.runtime.thread_pool import Floats, Solution

_EVAPORATION = 0.2


def lay_trail(trail: Floats, plans: Sequence[Solution]) -> None:
    """Move each arc's weight towards the share of these plans that drive it."""
    trail *= 1 - _EVAPORATION
    for plan in plans:
        customers = plan.tour["customer"].astype(np.int64)
        follows = plan.tour["vehicle"] == FOLLOWS
        origins = np.where(follows, np.roll(customers, 1), plan.tour["depot"])
        trail[(origins * ARC_STRIDE + customers) & (len(trail) - 1)] += _EVAPORATION / len(plans)
