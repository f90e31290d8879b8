"""Step 1: a short particle swarm makes the first population."""

from collections.abc import Callable

import numpy as np

from coldroute.search.evolution.genomes import WEIGHT_GENES, Individual
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Floats

_INERTIA, _PULL, _TOP_SPEED = 0.7, 1.5, 0.2


def fly(
    context: SearchContext,
    positions: Floats,
    evaluate: Callable[[Floats], list[Individual]],
    flights: int,
) -> list[Individual]:
    """Each particle's personal best, by the sum of the scaled objectives under its own weights."""
    bests = evaluate(positions)
    speeds = np.zeros_like(positions)
    for _ in range(flights):
        if len(bests) < len(positions) or context.budget.is_interrupted():
            break
        leader = min(bests, key=lambda best: _fitness(context, best, np.ones(WEIGHT_GENES)))
        own = np.array([best.genome for best in bests])
        draws = context.rng.random((2, *positions.shape))
        pull = draws[0] * (own - positions) + draws[1] * (leader.genome - positions)
        pull[:, :WEIGHT_GENES] = 0  # or the whole swarm would gather at one place on the front
        speeds = np.clip(_INERTIA * speeds + _PULL * pull, -_TOP_SPEED, _TOP_SPEED)
        positions = np.clip(positions + speeds, 0, 1)
        for number, moved in enumerate(evaluate(positions)):
            genes = moved.genome[:WEIGHT_GENES]
            bests[number] = min(bests[number], moved, key=lambda one: _fitness(context, one, genes))
    return bests


def _fitness(context: SearchContext, individual: Individual, genes: Floats) -> tuple[int, float]:
    return individual.plan.absent, float(individual.plan.point @ context.weights(genes))
