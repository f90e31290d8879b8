"""Offering every plan of a study to every point, so that the answers agree with each other.

Each point takes the best of one common pool. Where one point allows all that another does (looser
hard windows, a larger battery, more trucks), it therefore cannot come out worse.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from coldroute.decide.strategies import pick_strategies
from coldroute.diagnose.unserved import explain_unserved
from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Plan, Route
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.studies.sweep.route_bounds import GiveWay, Sketch, Sketcher

_LEAST_ROOM = 200  # plans that a point may keep, if its own search kept fewer


@dataclass(eq=False)
class _Source:
    """One solve's plans. `uses` lists each plan's routes by their place in `routes`."""

    scenario: Scenario
    plans: list[Plan]
    routes: list[Route]
    uses: list[list[int]]
    trucks: list[Counter[str]]
    left_out: frozenset[str]
    sketches: list[Sketch] | None = None

    def sketched(self, give_way: GiveWay) -> list[Sketch]:
        if self.sketches is None:
            self.sketches = list(map(Sketcher(self.scenario, give_way).draw, self.routes))
        return self.sketches


@dataclass(eq=False)
class _Offer:
    """A plan with its best-case objectives at a point, which are its real ones once `priced`."""

    plan: Plan
    objectives: tuple[float, float, float]
    priced: bool


class Pool:
    """Every plan that a study has found. `give_way` is called before each route is priced."""

    def __init__(self, results: Iterable[Result] = (), give_way: GiveWay = lambda: False) -> None:
        self._sources: list[_Source] = []
        self._give_way = give_way
        for result in results:
            self.add(result)

    def add(self, result: Result) -> Result:
        """Returns an equal result whose plans share their routes, to keep in place of this."""
        numbers: dict[Route, int] = {}
        uses = [[numbers.setdefault(r, len(numbers)) for r in p.routes] for p in result.plans]
        routes = list(numbers)
        plans = [
            replace(plan, routes=tuple(routes[number] for number in used))
            for plan, used in zip(result.plans, uses, strict=True)
        ]
        trucks = [Counter(route.vehicle_type for route in plan.routes) for plan in plans]
        left_out = frozenset(entry.customer for entry in result.unserved)
        self._sources.append(_Source(result.scenario, plans, routes, uses, trucks, left_out))
        return result.model_copy(update={"plans": tuple(plans)})

    def offer_to(self, result: Result) -> Result:
        """`improve` for a result from outside, whose plans do not stay in the pool."""
        improved = self.improve(self.add(result))
        self._sources.pop()
        return improved

    def improve(self, result: Result) -> Result:
        """A result that is in the pool, with the best of all the plans that are feasible for it."""
        sketcher = Sketcher(result.scenario, self._give_way)
        own = frozenset(entry.customer for entry in result.unserved)
        for left_out in self._served_sets(result.scenario, own):
            sources = [source for source in self._sources if source.left_out == left_out]
            offers = [offer for source in sources for offer in _offers(source, sketcher)]
            if plans := _best(offers, sketcher, result):
                break
        unserved = result.unserved
        if left_out != own:
            unserved = explain_unserved(result.scenario, plans[0].routes)
        plans.sort(key=_objectives)
        picks = pick_strategies(np.array(list(map(_objectives, plans))), result.service_floor)
        kept = tuple(replace(plan, unserved=unserved) for plan in plans)
        return result.model_copy(update={"plans": kept, "picks": picks})

    def _served_sets(self, scenario: Scenario, own: frozenset[str]) -> list[frozenset[str]]:
        """Sets left out, best first and the point's own last: serving more comes before all."""
        shares = Pricer(scenario).shares

        def loss(left_out: frozenset[str]) -> tuple[float, int]:
            return round(math.fsum(shares[name] for name in left_out), 12), len(left_out)

        found = dict.fromkeys(source.left_out for source in self._sources)
        return [*sorted((other for other in found if loss(other) < loss(own)), key=loss), own]


def _offers(source: _Source, sketcher: Sketcher) -> list[_Offer]:
    """The source's plans that the point has the trucks for, less those that surely break a rule."""
    owned = Counter({kind.id: kind.count for kind in sketcher.scenario.vehicle_types})
    staffed = [index for index, trucks in enumerate(source.trucks) if trucks <= owned]
    if not staffed or _prices_alike(source.scenario, sketcher.scenario):
        return [_Offer(source.plans[i], _objectives(source.plans[i]), True) for i in staffed]
    sketches = source.sketched(sketcher.give_way)
    bounds = np.array(list(map(sketcher.best_case, sketches))).reshape(-1, 3)
    totals = ((index, bounds[source.uses[index]].sum(axis=0).tolist()) for index in staffed)
    return [
        _Offer(source.plans[index], (cost, satisfaction, co2_kg), False)
        for index, (cost, satisfaction, co2_kg) in totals
        if math.isfinite(cost)
    ]


def _prices_alike(one: Scenario, other: Scenario) -> bool:
    """Whether the two differ in nothing but the numbers of trucks."""

    def uncounted(scenario: Scenario) -> dict[str, object]:
        fleet = [dict(kind) | {"count": 0, "names": ()} for kind in scenario.vehicle_types]
        return dict(scenario) | {"vehicle_types": fleet, "travel": None}

    return uncounted(one) == uncounted(other)


def _best(offers: list[_Offer], sketcher: Sketcher, result: Result) -> list[Plan]:
    """Price only the offers that would be kept, until all that would be kept are priced."""
    most = max(_LEAST_ROOM, len(result.plans))
    while offers:
        objectives = np.array([offer.objectives for offer in offers])
        kept = [offers[row] for row in _kept_rows(objectives, most, result.service_floor)]
        if all(offer.priced for offer in kept):
            return [offer.plan for offer in kept]
        refused = {offer for offer in kept if not offer.priced and not _price(offer, sketcher)}
        offers = [offer for offer in offers if offer not in refused]
    return []


def _kept_rows(objectives: NDArray[np.float64], most: int, floor: float) -> NDArray[np.intp]:
    import moocore

    from coldroute.search.front.thinning import SENSES, thin

    # Rounded, so that the last bits of a sum cannot keep two copies of one plan.
    rows = np.flatnonzero(moocore.is_nondominated((objectives * SENSES).round(6)))
    if len(rows) <= most:
        return rows
    front = objectives[rows]
    extremes = (front * SENSES).argmin(axis=0).tolist()
    return rows[thin(front, most, sorted({*extremes, *pick_strategies(front, floor).values()}))]


def _price(offer: _Offer, sketcher: Sketcher) -> bool:
    """Give an offer its real figures; False if it breaks a rule here."""
    if any(sketcher.price(route).faults for route in offer.plan.routes):
        return False
    offer.plan = sketcher.pricer.plan(offer.plan.routes, offer.plan.unserved).as_plan()
    offer.objectives, offer.priced = _objectives(offer.plan), True
    return True


def _objectives(plan: Plan) -> tuple[float, float, float]:
    return plan.cost, plan.satisfaction, plan.co2_kg
