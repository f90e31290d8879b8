"""The figures of one solved point, small enough to chart a study without opening its plans."""

from collections import Counter
from pathlib import Path

import numpy as np
import pydantic_core
from pydantic import Field, field_validator

from coldroute.decide.strategies import STRATEGIES, pick_strategies, reaches_floor
from coldroute.evaluation.detail import PlanDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Plan
from coldroute.model.record import Record
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.model.travel import Travel
from coldroute.storage import files
from coldroute.studies.runner.journal import pack, unpack

_OUTCOME, _RESULT = "outcome.json", "result.json"


class Figures(Record):
    """One plan's day. `cost` includes `idle_cost`, which is 0 where idle trucks are free."""

    plan: int
    cost: float
    idle_cost: float
    satisfaction: float
    co2_kg: float
    on_time_share: float
    trucks_used: int
    electric_used: int
    distance_km: float
    electric_km_share: float
    charging_share: float | None = None  # of the electric trucks used, if there are any
    load_factor: float
    diesel_l: float
    # The electric trucks whose fixed cost is part of `cost`, and that part.
    electric_paid: int
    electric_fixed_cost: float


class Costing(Record):
    """A point under one way to count idle trucks. `front` rows are cost, satisfaction, CO2."""

    front: tuple[tuple[float, float, float], ...] = Field(min_length=1)
    strategies: dict[str, Figures]

    @field_validator("strategies")
    @classmethod
    def _is_complete(cls, strategies: dict[str, Figures]) -> dict[str, Figures]:
        if missing := set(STRATEGIES) - set(strategies):
            raise ValueError(f"lacks {min(missing)}; resume the study")
        return strategies


class Outcome(Record):
    """`pooled` counts the solves whose plans were offered to this point; 0 before that step."""

    trucks_available: int
    electric_available: int
    unserved: int
    reaches_floor: bool
    diesel_price: float
    idle_free: Costing
    idle_charged: Costing
    pooled: int = 0

    def costing(self, charge_idle: bool) -> Costing:
        return self.idle_charged if charge_idle else self.idle_free


def outcome_of(result: Result, pooled: int = 0) -> Outcome:
    pricer = Pricer(result.scenario)
    return Outcome(
        trucks_available=result.scenario.trucks,
        electric_available=result.scenario.electric_trucks,
        unserved=len(result.unserved),
        reaches_floor=reaches_floor(result.objectives(), result.service_floor),
        diesel_price=result.scenario.energy.diesel.price,
        idle_free=_costing(result, pricer, charge_idle=False),
        idle_charged=_costing(result, pricer, charge_idle=True),
        pooled=pooled,
    )


def idle_cost(scenario: Scenario, plan: Plan) -> float:
    """The fixed cost of the trucks that the plan leaves in the yard."""
    used = Counter(route.vehicle_type for route in plan.routes)
    return sum(kind.fixed_cost * (kind.count - used[kind.id]) for kind in scenario.vehicle_types)


def _costing(result: Result, pricer: Pricer, *, charge_idle: bool) -> Costing:
    """Strategies are picked again on the charged cost: a truck paid for anyway may as well run."""
    front = result.objectives()
    if charge_idle:
        front[:, 0] += np.array([idle_cost(result.scenario, plan) for plan in result.plans])
    strategies = {}
    for name, index in pick_strategies(front, result.service_floor).items():
        plan = result.plans[index]
        detail = pricer.plan(plan.routes, plan.unserved)
        strategies[name] = _figures(result, index, detail, charge_idle)
    return Costing(front=front.tolist(), strategies=strategies)


def _figures(result: Result, index: int, detail: PlanDetail, charge_idle: bool) -> Figures:
    plan, routes = result.plans[index], detail.routes
    electric = [route for route in routes if route.vehicle.electric]
    paid = [(route.vehicle, 1) for route in electric]
    if charge_idle:
        paid = [(kind, kind.count) for kind in result.scenario.vehicle_types if kind.electric]
    idle = idle_cost(result.scenario, plan) if charge_idle else 0.0
    payload_kg = sum(route.vehicle.capacity_kg for route in routes)
    return Figures(
        plan=index,
        cost=plan.cost + idle,
        idle_cost=idle,
        satisfaction=plan.satisfaction,
        co2_kg=plan.co2_kg,
        on_time_share=detail.on_time_share,
        trucks_used=len(routes),
        electric_used=len(electric),
        distance_km=detail.distance_km,
        electric_km_share=detail.electric_km_share,
        charging_share=sum(r.charges for r in electric) / len(electric) if electric else None,
        load_factor=sum(route.peak_load_kg for route in routes) / payload_kg if routes else 0.0,
        diesel_l=sum(
            r.traction_energy + r.cooling_energy for r in routes if not r.vehicle.electric
        ),
        electric_paid=sum(count for _, count in paid),
        electric_fixed_cost=sum(kind.fixed_cost * count for kind, count in paid),
    )


def pack_point(result: Result, pooled: int = 0) -> bytes:
    """A point's figures and its result, less the roads, which the study keeps once."""
    roadless = pydantic_core.to_json(result, exclude_none=True, exclude={"scenario": {"travel"}})
    return pack({_OUTCOME: files.to_json(outcome_of(result, pooled)), _RESULT: roadless})


def unpack_outcome(source: bytes | Path) -> Outcome:
    return Outcome.parse(files.parse_json(unpack(source, _OUTCOME)))


def unpack_result(source: bytes | Path, travel: Travel) -> Result:
    data = files.parse_json(unpack(source, _RESULT))
    if isinstance(data.get("scenario"), dict):
        data["scenario"]["travel"] = travel
    return Result.parse(data)
