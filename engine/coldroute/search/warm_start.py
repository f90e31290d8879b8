"""Starting from earlier plans: those that still fit are kept whole, and a few are repaired."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Plan, Unserved
from coldroute.search.coverage import CHEAPEST
from coldroute.search.evolution.survival import reference_points
from coldroute.search.front.thinning import SENSES
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import SearchTask, Solution
from coldroute.search.runtime.tours import Tour

_DIVISIONS = 5  # 21 weightings choose the plans to repair


@dataclass(slots=True)
class Kept(Solution):
    """An earlier plan with its own times, priced under today's scenario."""

    plan: Plan | None = None


class WarmStart:
    def __init__(
        self, context: SearchContext, translator: Translator, earlier: Sequence[Plan]
    ) -> None:
        self.context, self.translator, self.earlier = context, translator, earlier
        self._pricer = Pricer(translator.scenario)

    def fullest_tours(self) -> list[Tour]:
        """One tour for each set of customers that earlier plans served, the largest sets first."""
        by_set = {
            frozenset(entry.customer for entry in plan.unserved): plan for plan in self.earlier
        }
        fullest = sorted(by_set.items(), key=lambda item: len(item[0]))[:4]
        everyone = self.context.everyone.tolist()
        return [self.translator.tour(plan.routes, everyone) for _, plan in fullest]

    def repaired(self) -> list[Solution]:
        """The best earlier plan for each of a spread of weights, made to fit."""
        context = self.context
        if not self.earlier or context.budget.is_interrupted():
            return []
        points = np.array([(p.cost, p.satisfaction, p.co2_kg) for p in self.earlier]) * SENSES
        weightings = [context.weights(genes) for genes in reference_points(_DIVISIONS)]
        chosen = {int(np.argmin(points @ weights)): weights for weights in weightings}
        served = context.served.tolist()
        tasks = [
            SearchTask(
                self.translator.tour(self.earlier[row].routes, served), weights, context.seed()
            )
            for row, weights in chosen.items()
        ]
        return [outcome.best for outcome in context.run(tasks) if not outcome.best.absent]

    def kept(self) -> list[Kept]:
        """The earlier plans that keep every rule and serve the same customers as today's."""
        context, sites = self.context, self.translator.network.sites
        served, share = context.served.tolist(), context.served_share
        out = [Unserved(sites[n].id, "") for n in np.setdiff1d(context.everyone, context.served)]
        kept = []
        for earlier in self.earlier:
            if self._may_fit(earlier):
                detail = self._pricer.plan(earlier.routes, out)
                if not detail.faults:
                    plan = detail.as_plan()
                    point = np.array([plan.cost, share - plan.satisfaction, plan.co2_kg])
                    tour = self.translator.tour(plan.routes, served)
                    kept.append(Kept(tour, CHEAPEST, point, plan=plan))
        return kept

    def _may_fit(self, plan: Plan) -> bool:
        kinds, used = self._pricer.network.vehicle_types, [r.vehicle_type for r in plan.routes]
        if any(name not in kinds or used.count(name) > kinds[name].count for name in set(used)):
            return False
        return all(
            self._pricer.network.knows(r) and not self._pricer.route(r).faults for r in plan.routes
        )
