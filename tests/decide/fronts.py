"""Results whose objectives are written down, so that each answer can be worked out on paper."""

from dataclasses import replace

from coldroute.decide.strategies import pick_strategies
from coldroute.model.result import Result
from tests.model.by_hand import PLAN, SCENARIO


def front(*rows, scenario=SCENARIO, **fields):
    """A result with a plan for each (cost, satisfaction, CO2 in kg)."""
    plans = [replace(PLAN, cost=c, satisfaction=s, co2_kg=kg) for c, s, kg in rows]
    result = Result(scenario=scenario, plans=plans, **fields)
    return result.replace(picks=pick_strategies(result.objectives(), result.service_floor))
