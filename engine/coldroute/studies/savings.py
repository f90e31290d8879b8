"""A saving against today's plan, split into better routing and the change of fleet or windows."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from coldroute.decide.strategies import pick_strategies
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.today import Saving, price_today
from coldroute.model.plan import Plan
from coldroute.model.result import Controls, Result
from coldroute.search.settings import EFFORT_GENERATIONS, Settings


@dataclass(frozen=True)
class SavingSplit:
    """`routing` and `change` add up to `total`, and all their shares are of today's figures.

    `routing` is what planning anew saves with today's fleet and windows. `changed` names what the
    controls rewrote: ``fleet``, ``windows`` or ``fleet and windows``.
    """

    total: Saving
    routing: Saving
    change: Saving
    changed: str
    same_customers: bool  # whether the plans with and without the change leave out the same ones


def what_changed(result: Result) -> str:
    """What the controls make of today's fleet and windows; empty if they leave both alone."""
    now = result.scenario.customers
    before = result.original.customers or now
    rewritten = {
        "fleet": result.original.vehicle_types is not None,
        "windows": [c.windows for c in before] != [c.windows for c in now],
    }
    return " and ".join(name for name, differs in rewritten.items() if differs)


def can_split(result: Result) -> bool:
    return bool(result.scenario.today and what_changed(result))


def plans_without_controls(
    result: Result, should_stop: Callable[[], bool] = lambda: False
) -> Result:
    """The same day with today's fleet and windows, after a quick to a standard search."""
    from coldroute.solver import solve

    least, most = EFFORT_GENERATIONS["quick"], EFFORT_GENERATIONS["standard"]
    generations = min(max(result.run.generations, least), most)
    settings = Settings(
        generations=generations, seed=result.run.seed, service_floor=result.service_floor
    )
    return solve(result.original_scenario(), Controls(), settings, should_stop=should_stop)


def split_saving(
    result: Result,
    plan: Plan | PlanDetail,
    strategy: str | None = None,
    unchanged: Result | None = None,
) -> SavingSplit | None:
    """None without today's plan, or where the whole saving is better routing.

    `unchanged` is the same day solved with no control set; without it, that is searched for here.
    The plan is set against the one there that the same `strategy` picks, or else its nearest.
    """
    if not can_split(result) or (today := price_today(result)) is None:
        return None
    unchanged = unchanged or plans_without_controls(result)
    total = today.saving(plan)
    counterpart = unchanged.plans[_counterpart(result, plan, strategy, unchanged)]
    routed = (price_today(unchanged) or today).saving(counterpart)
    routing = today.as_saving(routed.cost, routed.penalty, routed.co2_kg)
    change = today.as_saving(
        total.cost - routing.cost, total.penalty - routing.penalty, total.co2_kg - routing.co2_kg
    )
    left_out = [{entry.customer for entry in each.unserved} for each in (result, unchanged)]
    return SavingSplit(total, routing, change, what_changed(result), left_out[0] == left_out[1])


def _counterpart(
    result: Result, plan: Plan | PlanDetail, strategy: str | None, other: Result
) -> int:
    picks = pick_strategies(other.objectives(), result.service_floor)
    if strategy in picks:
        return picks[strategy]
    # Cost and CO2 move with the fleet, so they count by their place in each front's own range.
    own, theirs = result.objectives(), other.objectives()
    spans = [np.maximum(np.ptp(front, axis=0), 1e-9) for front in (own, theirs)]
    place = (np.array([plan.cost, plan.satisfaction, plan.co2_kg]) - own.min(axis=0)) / spans[0]
    gaps = (theirs - theirs.min(axis=0)) / spans[1] - place
    gaps[:, 1] = (theirs[:, 1] - plan.satisfaction) / spans[1][1]
    return int((gaps**2).sum(axis=1).argmin())
