"""The strategies side by side, after Table 8 of Guan et al. (2026)."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.decide.strategies import STRATEGIES, pick_strategies
from coldroute.evaluation.detail import PlanDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.manual.today import price_today
from coldroute.model.errors import InputError
from coldroute.model.result import Result

WORKING_DAYS = 250
MOST_WORKING_DAYS = 366
TODAY, EDITED, CHOSEN = "today", "edited", "chosen"

Unit = Literal["money", "share", "kg", "tonnes", "km", "minutes", "count"]


@dataclass(frozen=True)
class Option:
    """One plan. `name` is a strategy, `TODAY`, `EDITED` or `CHOSEN`; `index` is into `plans`."""

    name: str
    detail: PlanDetail
    index: int | None = None


@dataclass(frozen=True)
class Criterion:
    """One measure, with a value per column. `better` is the sign of a change for the better."""

    label: str
    unit: Unit
    better: Literal[-1, 0, 1]
    values: tuple[float, ...]
    differences: tuple[float, ...]  # each value less the baseline's


@dataclass(frozen=True)
class Matrix:
    """`baseline` is the column that differences refer to."""

    columns: tuple[Option, ...]
    rows: tuple[Criterion, ...]
    baseline: int
    working_days: int
    currency: str


def strategy_picks(result: Result) -> dict[str, int]:
    """Each strategy's plan, in the usual order, also for a file that lacks some."""
    picks = pick_strategies(result.objectives(), result.service_floor) | result.picks
    return {name: picks[name] for name in STRATEGIES}


def plan_name(result: Result, index: int) -> str:
    """The strategy that picks this plan, with balanced first, or else `CHOSEN`."""
    names = [name for name, picked in strategy_picks(result).items() if picked == index]
    return "balanced" if "balanced" in names else next(iter(names), CHOSEN)


def check_working_days(working_days: int) -> None:
    if not 1 <= working_days <= MOST_WORKING_DAYS:
        raise InputError(f"Working days must be from 1 to 366 a year, not {working_days}.")


def decision_matrix(
    result: Result,
    working_days: int = WORKING_DAYS,
    *,
    selected: int | None = None,
    baseline: str | None = None,
    pricer: Pricer | None = None,
) -> Matrix:
    """Today's plan if there is one, the strategies, `selected` if none picks it, and the edit.

    The baseline is today's plan, or else the balanced one, unless another column is named.
    A `pricer` that has seen the result's routes before saves pricing them again.
    """
    check_working_days(working_days)
    pricer = pricer or Pricer(result.scenario)
    picks = strategy_picks(result)
    if selected is not None and selected not in picks.values():
        picks[CHOSEN] = selected
    columns = [
        Option(name, pricer.plan(result.plans[index].routes, result.plans[index].unserved), index)
        for name, index in picks.items()
    ]
    if today := price_today(result):
        columns.insert(0, Option(TODAY, today.detail))
    if edited := result.edited:
        columns.append(Option(EDITED, pricer.plan(edited.routes, edited.unserved)))
    names = [column.name for column in columns]
    base = names.index(next(name for name in (baseline, TODAY, "balanced") if name in names))

    rows = []
    for label, (unit, better, measure) in _measures(columns, working_days).items():
        values = tuple(float(measure(column.detail)) for column in columns)
        rows.append(Criterion(label, unit, better, values, tuple(v - values[base] for v in values)))
    return Matrix(tuple(columns), tuple(rows), base, working_days, result.scenario.currency)


_Measure = tuple[Unit, Literal[-1, 0, 1], Callable[[PlanDetail], float]]


def _measures(columns: list[Option], days: int) -> Mapping[str, _Measure]:
    def trucks_of(kind: str) -> _Measure:
        return "count", 0, lambda plan: Counter(r.vehicle.id for r in plan.routes)[kind]

    kinds = sorted({route.vehicle.id for column in columns for route in column.detail.routes})
    measures: dict[str, _Measure] = {
        "Cost per day": ("money", -1, lambda plan: plan.cost),
        "Cost per year": ("money", -1, lambda plan: plan.cost * days),
        "CO₂ per day": ("kg", -1, lambda plan: plan.co2_kg),
        "CO₂ per year": ("tonnes", -1, lambda plan: plan.co2_kg * days / KG_PER_TONNE),
        "Satisfaction": ("share", 1, lambda plan: plan.satisfaction),
        "On time": ("share", 1, lambda plan: plan.on_time_share),
        "Worst lateness": ("minutes", -1, lambda plan: plan.worst_late_min),
        "Distance per day": ("km", 0, lambda plan: plan.distance_km),
        "Electric share of km": ("share", 0, lambda plan: plan.electric_km_share),
        "Trucks used": ("count", 0, lambda plan: len(plan.routes)),
        **{f"Trucks: {kind}": trucks_of(kind) for kind in kinds},
    }
    if any(column.detail.unserved for column in columns):
        measures["Customers unserved"] = ("count", -1, lambda plan: len(plan.unserved))
    if any(column.detail.faults for column in columns):
        measures["Broken rules"] = ("count", -1, lambda plan: len(plan.faults))
    return measures
