"""Starting from earlier plans: the kernel times and repairs them, and those that fit stay whole."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Plan, Route, Unserved
from coldroute.search.coverage import CHEAPEST
from coldroute.search.evolution.survival import reference_points
from coldroute.search.front.thinning import SENSES, scaled
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import Floats, Outcome, SearchTask, Solution, Weights
from coldroute.search.runtime.tours import Tour

_DIVISIONS = 8  # 45 weightings, of which each plan is given the one that suits it best
_MOST_CARRIED, _CARRIED_FOR_ONE_GOAL = 400, 4
_FULLEST_TRIED = 4
# Shares of a time limit. Plain pricing is slow, so it gets long only while the day is unchanged.
_PRICING_ANY, _PRICING_UNCHANGED, _CARRYING = 0.02, 0.7, 0.2


@dataclass(slots=True)
class Kept(Solution):
    """An earlier plan with its own times, priced under today's scenario."""

    plan: Plan | None = None


class WarmStart:
    """`earlier` may hold several fronts, the likeliest to fit first."""

    def __init__(
        self, context: SearchContext, translator: Translator, earlier: Sequence[Plan]
    ) -> None:
        self.context, self.translator, self.earlier = context, translator, earlier
        self._kinds = {kind.id: kind for kind in translator.scenario.vehicle_types}
        self._kept_rows: set[int] = set()

    def fullest_tours(self) -> list[Tour]:
        """One tour for each set of customers that earlier plans served, the largest sets first."""
        by_set = {
            frozenset(entry.customer for entry in plan.unserved): plan
            for plan in reversed(self.earlier)
        }
        fullest = sorted(by_set.items(), key=lambda item: len(item[0]))[:_FULLEST_TRIED]
        return [self._tour(plan, self.context.everyone.tolist()) for _, plan in fullest]

    def kept(self) -> list[Kept]:
        """The earlier plans that keep every rule and serve the same customers as today's."""
        if not self.earlier:
            return []
        context, sites = self.context, self.translator.network.sites
        served, share = context.served.tolist(), context.served_share
        out = [Unserved(sites[n].id, "") for n in np.setdiff1d(context.everyone, context.served)]
        pricer, kept, unchanged = Pricer(self.translator.scenario), [], True
        is_late, is_very_late = map(context.budget.alarm, (_PRICING_ANY, _PRICING_UNCHANGED))
        for row, earlier in enumerate(self.earlier):
            if row and (is_very_late() if unchanged else is_late()):
                break
            detail = pricer.plan(earlier.routes, out) if self._may_fit(pricer, earlier) else None
            if detail is None or detail.faults:
                unchanged = False
                continue
            plan = detail.as_plan()
            unchanged &= np.allclose(_figures(plan), _figures(earlier), rtol=1e-6)
            point = np.array([plan.cost, share - plan.satisfaction, plan.co2_kg])
            kept.append(Kept(self._tour(plan, served), CHEAPEST, point, plan=plan))
            self._kept_rows.add(row)
        return kept

    def carried(self, goal: Weights | None) -> list[Solution]:
        """Earlier plans, timed anew and repaired: a spread of them, or the best for one goal."""
        context = self.context
        if not self.earlier or context.budget.is_interrupted():
            return []
        points = np.array([_figures(plan) for plan in self.earlier]) * SENSES
        if goal:
            chosen = [(row, goal) for row in np.argsort(points @ goal)[:_CARRIED_FOR_ONE_GOAL]]
        else:
            genes, places = reference_points(_DIVISIONS), scaled(points)
            scores = places @ genes.T
            suiting = (scores - scores.min(axis=0)).argmin(axis=1)
            rows = [row for row in _spread(places, _MOST_CARRIED) if row not in self._kept_rows]
            chosen = [(row, context.weights(genes[suiting[row]])) for row in rows]
        served = context.served.tolist()

        def carry(row: int, weights: Weights, seed: int) -> Outcome:
            tour = self._tour(self.earlier[row], served)
            return context.pool.search(SearchTask(tour, weights, seed))

        jobs = [partial(carry, row, weights, context.seed()) for row, weights in chosen]
        outcomes = context.pool.perform(jobs, context.budget.alarm(_CARRYING))
        return [outcome.best for outcome in outcomes if not outcome.best.absent]

    def _tour(self, plan: Plan, customers: Sequence[int]) -> Tour:
        return self.translator.tour(self._on_todays_trucks(plan.routes), customers)

    def _on_todays_trucks(self, routes: Sequence[Route]) -> list[Route]:
        """Where a type has too few trucks now, its shortest routes pass to the largest spare."""
        spare = Counter({name: kind.count for name, kind in self._kinds.items()})
        placed, left = list[Route](), list[Route]()
        for route in sorted(routes, key=lambda route: -len(route.stops)):
            (placed if spare[route.vehicle_type] > 0 else left).append(route)
            spare[route.vehicle_type] -= 1
        largest = sorted(spare.elements(), key=lambda name: -self._kinds[name].capacity_kg)
        return placed + [replace(r, vehicle_type=n) for r, n in zip(left, largest, strict=False)]

    def _may_fit(self, pricer: Pricer, plan: Plan) -> bool:
        used = Counter(route.vehicle_type for route in plan.routes)
        if any(name not in self._kinds or n > self._kinds[name].count for name, n in used.items()):
            return False
        return all(pricer.network.knows(r) and not pricer.route(r).faults for r in plan.routes)


def _figures(plan: Plan) -> tuple[float, float, float]:
    return plan.cost, plan.satisfaction, plan.co2_kg


def _spread(places: Floats, most: int) -> list[int]:
    """Rows in an order such that, wherever time runs out, those before cover the front."""
    rows, apart = [int(places.sum(axis=1).argmin())], np.full(len(places), math.inf)
    while len(rows) < min(most, len(places)):
        apart = np.minimum(apart, np.abs(places - places[rows[-1]]) @ np.ones(3))
        apart[rows[-1]] = -1
        rows.append(int(apart.argmax()))
    return rows
