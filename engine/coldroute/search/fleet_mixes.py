"""Fleet mixes: how many trucks of each type a plan uses.

A front is a bundle of strands, one for each mix. The best strands often fill their trucks so
nearly that no chain of small improvements leads to them, so the search tries mixes outright.
"""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from coldroute.search.arena import Arena
from coldroute.search.crew import Found, Weights
from coldroute.search.tours import Tour, joined, loosened, routes_of
from coldroute.search.tuning import T

Mix = tuple[int, ...]

_MOST_TYPES_TRIED = 6


class Mixes:
    def __init__(self, arena: Arena) -> None:
        self.arena, sites = arena, arena.problem.sites[:]
        self._capacity_kg = arena.problem.vehicles["capacity_kg"]
        self._fleet = arena.problem.vehicles["count"]
        self._demand_kg = sites["demand_kg"]
        self._goods_kg = max(sites[name][arena.served].sum() for name in ("demand_kg", "pickup_kg"))
        self._tries: Counter[Mix] = Counter()
        self._strands: dict[Mix, list[int]] = {}

    def of(self, plan: Found) -> Mix:
        return plan.mix(len(self._fleet))

    def survey(self) -> None:
        """Group the archive by mix."""
        self._strands = {}
        for row, plan in enumerate(self.arena.archive.plans):
            self._strands.setdefault(self.of(plan), []).append(row)

    def any_archived(self) -> Mix:
        mixes = list(self._strands)
        odds = np.array([len(rows) for rows in self._strands.values()]) ** T.odds
        return mixes[self.arena.rng.choice(len(mixes), p=odds / odds.sum())]

    def best_of(self, mix: Mix, weights: Weights) -> Found | None:
        archive, rows = self.arena.archive, self._strands.get(mix)
        return archive.plans[rows[int(np.argmin(archive.points[rows] @ weights))]] if rows else None

    def next_to_try(self, weights: Weights) -> tuple[Mix, Tour]:
        """A little-tried mix at or beside an archived one, and a plan to begin from."""
        rng, options = self.arena.rng, []
        for _ in range(T.looks):
            known = self.any_archived()
            for mix in (known, *self._beside(known)):
                slack = np.dot(mix, self._capacity_kg) - self._goods_kg
                spare = slack / self._capacity_kg[np.array(mix) > 0].max()
                options.append((self._tries[mix] + T.slack * spare + rng.random(), mix, known))
        _, mix, known = min(options)
        self._tries[mix] += 1
        plan = self.best_of(mix, weights) or self.best_of(known, weights)
        assert plan is not None
        return mix, self._refitted(plan, mix)

    def failed(self, mix: Mix) -> None:
        self._tries[mix] += T.fail

    def _beside(self, mix: Mix) -> Iterator[Mix]:
        """One truck fewer, with the fewest of another type that could take its place."""
        order = self.arena.rng.permutation(len(mix)).tolist()
        for out in [kind for kind in order if mix[kind]][:_MOST_TYPES_TRIED]:
            fewer = [count - (kind == out) for kind, count in enumerate(mix)]
            short_kg = self._goods_kg - np.dot(fewer, self._capacity_kg)
            if short_kg <= 0 and any(fewer):
                yield tuple(fewer)
            for into in order[:_MOST_TYPES_TRIED]:
                more = max(1, math.ceil(short_kg / self._capacity_kg[into]))
                if into != out and mix[into] + more <= self._fleet[into]:
                    yield tuple(n + more * (kind == into) for kind, n in enumerate(fewer))

    def _refitted(self, plan: Found, mix: Mix) -> Tour:
        """The lightest routes of a surplus type change trucks, or dissolve if none is left."""
        left, homes = list(mix), self.arena.problem.vehicles["home"]
        kept, surplus = [], []
        routes = routes_of(plan.tour)
        loads = [self._demand_kg[route["customer"]].sum() for route in routes]
        for row in np.argsort(-self.arena.rng.uniform(0.8, 1.0, len(routes)) * loads).tolist():
            kind = routes[row]["vehicle"][0]
            (kept if left[kind] else surplus).append(routes[row])
            left[kind] -= bool(left[kind])
        for route in surplus:
            if any(left):
                kind, route = int(np.argmax(left)), route.copy()
                left[kind] -= 1
                route["vehicle"][0] = kind
                if homes[kind] >= 0:
                    route["depot"] = homes[kind]
                kept.append(route)
            else:
                kept.append(loosened(route))
        return joined(kept)
