"""Choosing a plan by limits: the cheapest, cleanest or most satisfying one that keeps them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coldroute.decide.strategies import eligible
from coldroute.model.record import Amount, Record, Share
from coldroute.model.result import Objective, Result

KG_PER_TONNE = 1000

_ROUNDING = 1e-9


class Limits(Record):
    """What a plan must keep, and what to make best among those that do. None is no limit.

    Without `min_satisfaction` the service floor holds, as it does for the strategies.
    `cost_margin` is a share above the lowest cost of the plans that satisfy enough.
    The carbon price only ranks plans when the goal is cost; it is never added to their figures.
    """

    goal: Objective = "cost"
    min_satisfaction: Share | None = None
    cost_margin: Amount | None = None
    max_co2_kg: Amount | None = None
    carbon_price_per_t: Amount = 0.0


@dataclass(frozen=True)
class Choice:
    """The outcome of limits. `best` is None when no plan keeps them all."""

    limits: Limits
    within: NDArray[np.bool_]
    best: int | None
    max_cost: float | None
    # The least CO2 that the other limits allow, which is what to say when a cap is out of reach.
    least_co2_kg: float | None


def choose(result: Result, limits: Limits) -> Choice:
    """Apply the limits to every plan of a result; ties go to the cheaper plan."""
    objectives = result.objectives()
    cost, satisfaction, co2_kg = objectives.T
    if limits.min_satisfaction is None:
        within = np.isin(np.arange(len(cost)), eligible(objectives, result.service_floor))
    else:
        within = satisfaction >= limits.min_satisfaction - _ROUNDING
    if not within.any():
        return Choice(limits, within, None, None, None)
    max_cost = None
    if limits.cost_margin is not None:
        max_cost = float(cost[within].min() * (1 + limits.cost_margin))
        within &= cost <= max_cost + _ROUNDING
    least_co2_kg = float(co2_kg[within].min())
    if limits.max_co2_kg is not None:
        within &= co2_kg <= limits.max_co2_kg + _ROUNDING
    score = {
        "cost": cost + co2_kg / KG_PER_TONNE * limits.carbon_price_per_t,
        "satisfaction": -satisfaction,
        "co2": co2_kg,
    }[limits.goal]
    ranked = np.lexsort((co2_kg, -satisfaction, cost, score.round(9), ~within))
    best = int(ranked[0]) if within.any() else None
    return Choice(limits, within, best, max_cost, least_co2_kg)
