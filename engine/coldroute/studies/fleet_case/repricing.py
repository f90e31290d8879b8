"""Whether the plans found for one period hold for another, and what they then cost."""

from dataclasses import replace

from coldroute.edits.prices import at_rate
from coldroute.evaluation.pricing import Pricer
from coldroute.model.fleet import Energy
from coldroute.model.period import Period
from coldroute.model.scenario import Scenario
from coldroute.studies.fleet_case.pool import Pool
from coldroute.studies.fleet_case.usage import usage_of


def same_work(a: Period, b: Period) -> bool:
    """Whether the plans of one period can be driven in the other: only money may differ."""
    return a is b or _work_of(a) == _work_of(b)


def repriced(pool: Pool, searched: Period, period: Period) -> Pool:
    """The plans under other money. They keep energy apart, so its prices need no work here."""
    pairs = list(zip(searched.days, period.days, strict=True))
    if all(_but_energy(old.scenario) == _but_energy(new.scenario) for old, new in pairs):
        return pool
    priced = Pool(len(pairs))
    for number, (day, entries) in enumerate(zip(period.days, pool.days, strict=True)):
        pricer = Pricer(day.scenario)
        for entry in entries:
            detail = pricer.plan(entry.usage.plan.routes, entry.usage.plan.unserved)
            usage = usage_of(day.scenario, detail, period.efficiency)
            priced.add(number, [replace(entry, usage=usage)])
    return priced


def _but_energy(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"energy": Energy(), "name": "", "assumptions": ()})


def _unpriced(scenario: Scenario) -> Scenario:
    parts = {
        name: tuple(at_rate(part, 0) for part in getattr(scenario, name))
        for name in ("vehicle_types", "depots", "stations")
    }
    products = {name: at_rate(product, 0) for name, product in scenario.products.items()}
    changes = {"products": products, "service": at_rate(scenario.service, 0), **parts}
    return _but_energy(scenario).model_copy(update=changes)


def _work_of(period: Period) -> object:
    days, kinds = [_unpriced(day.scenario) for day in period.days], period.vehicle_types
    hired = [period.hire_rate(day, kind) is None for day in period.days for kind in kinds]
    offered = [period.trucks[kind.id].buy_at_most for kind in kinds]
    return days, hired, offered, sorted(c.kw for c in period.chargers), period.efficiency
