"""Crossover of whole routes: set partitioning over two plans.

Routes that share a customer are linked. Each linked group serves the same customers in both plans,
so a child can take each group from whichever parent drives it better, and needs no repair.
"""

from collections import defaultdict

import numpy as np

from coldroute.search.kernels.problem import EPS
from coldroute.search.runtime.thread_pool import ThreadPool, Weights
from coldroute.search.runtime.tours import Tour, joined, route_numbers, vehicles_of


def best_of_both(pool: ThreadPool, mother: Tour, father: Tour, weights: Weights) -> Tour:
    """Both serve the same customers. Where the father has nothing better, `mother` comes back."""
    hers, his = route_numbers(mother), route_numbers(father)
    own = int(hers[-1]) + 1  # his routes are numbered after hers
    links = hers[np.argsort(mother["customer"])], own + his[np.argsort(father["customer"])]
    groups = _groups(set(zip(*(side.tolist() for side in links), strict=True)))
    if len(groups) == 1:
        return mother
    scores = np.concatenate(
        [pool.write_out(t, weights)[0]["score"].copy() for t in (mother, father)]
    )
    scores = np.minimum(scores, 1e30)  # under these weights a route may not charge in time
    vehicles = np.concatenate((vehicles_of(mother), vehicles_of(father)))
    fleet, driven = pool.problem.vehicles["count"], np.arange(len(scores)) < own
    changes = np.where(driven, -scores, scores)
    for change, group in sorted((changes[group].sum(), group) for group in groups):
        if change > -EPS:
            break
        driven[group] ^= True
        if (np.bincount(vehicles[driven], minlength=len(fleet)) > fleet).any():
            driven[group] ^= True
    if driven[:own].all():
        return mother
    return joined((mother.compress(driven[hers]), father.compress(driven[own + his])))


def _groups(links: set[tuple[int, int]]) -> list[list[int]]:
    """The connected parts of a small graph; SciPy's would take longer to be set up."""
    neighbours = defaultdict(list)
    for first, second in sorted(links):
        neighbours[first].append(second)
        neighbours[second].append(first)
    groups = []
    while neighbours:
        group = [next(iter(neighbours))]
        for route in group:
            group += [other for other in neighbours.pop(route) if other not in group]
        groups.append(group)
    return groups
