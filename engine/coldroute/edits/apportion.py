"""Sharing whole trucks out in proportion.

There are two methods. Largest remainder comes closest for one total, but can take a truck from a
type as the total grows. Dealing them one by one never does, so it is for a fleet that grows.
"""

import heapq
import math
from collections.abc import Sequence


def electric_trucks(share: float, trucks: float) -> int:
    """How many of the trucks are electric at this share; halves round up."""
    return math.floor(share * trucks + 0.5 + 1e-9)


def by_largest_remainder(total: int, weights: Sequence[float]) -> list[int]:
    """All-zero weights count equally."""
    weights = weights if any(weights) else [1.0] * len(weights)
    quotas = [total * weight / sum(weights) for weight in weights]
    counts = [math.floor(quota + 1e-9) for quota in quotas]
    by_remainder = sorted(range(len(quotas)), key=lambda i: round(counts[i] - quotas[i], 9))
    for index in by_remainder[: total - sum(counts)]:
        counts[index] += 1
    return counts


def claim(weight: float, held: int) -> float:
    """Sainte-Laguë's quotient: the next truck goes to the highest."""
    return weight / (2 * held + 1)


def one_by_one(total: int, weights: Sequence[float]) -> list[int]:
    counts = [0] * len(weights)
    queue = sorted((-claim(weight, 0), index) for index, weight in enumerate(weights))
    for _ in range(total if queue else 0):
        index = queue[0][1]
        counts[index] += 1
        heapq.heapreplace(queue, (-claim(weights[index], counts[index]), index))
    return counts
