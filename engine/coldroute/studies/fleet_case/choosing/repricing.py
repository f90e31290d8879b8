"""Whether the plans found for one period hold for another, and what they then cost."""

from dataclasses import replace

from coldroute.edits.prices import at_rate
from coldroute.evaluation.pricing import Pricer
from coldroute.model.fleet import Energy
from coldroute.model.period import Period
from coldroute.model.scenario import Scenario
from coldroute.studies.fleet_case.choosing.pool import Pool
from coldroute.studies.fleet_case.usage import usage_of


def same_work(a: Period, b: Period) -> bool:
    """Whether the plans of one period can be driven in the other: only money may differ."""
    return a is b or _work_of(a) == _work_of(b)


def repriced(pool: Pool, searched: Period, period: Period) -> Pool:
    """The plans under other money. They keep apart what energy and trucks cost; only another
    value of goods, penalty or charger's price has them followed stop by stop again."""
    priced = Pool(len(period.days))
    for number, entries in enumerate(pool.days):
        before, scenario = searched.days[number].scenario, period.days[number].scenario
        usages = [entry.usage for entry in entries]
        if _but_fleet_money(before) != _but_fleet_money(scenario):
            pricer = Pricer(scenario)
            details = (pricer.plan(usage.plan.routes, usage.plan.unserved) for usage in usages)
            usages = [usage_of(scenario, detail, period.efficiency) for detail in details]
        elif before.vehicle_types != scenario.vehicle_types:
            usages = [usage.at_rates_of(scenario) for usage in usages]
        priced.add(number, (replace(e, usage=u) for e, u in zip(entries, usages, strict=True)))
    return priced


def _but_fleet_money(scenario: Scenario) -> Scenario:
    unlisted = {"year": None, "book_value": None}
    kinds = tuple(at_rate(kind, 0).replace(**unlisted) for kind in scenario.vehicle_types)
    changes = {"vehicle_types": kinds, "energy": Energy(), "name": "", "assumptions": ()}
    return scenario.model_copy(update=changes)


def _unpriced(scenario: Scenario) -> Scenario:
    parts = {
        name: tuple(at_rate(part, 0) for part in getattr(scenario, name))
        for name in ("depots", "stations")
    }
    products = {name: at_rate(product, 0) for name, product in scenario.products.items()}
    changes = {"products": products, "service": at_rate(scenario.service, 0), **parts}
    return _but_fleet_money(scenario).model_copy(update=changes)


def _work_of(period: Period) -> object:
    days, kinds = [_unpriced(day.scenario) for day in period.days], period.vehicle_types
    hired = [period.hire_rate(day, kind) is None for day in period.days for kind in kinds]
    offered = [period.trucks[kind.id].buy_at_most for kind in kinds]
    return days, hired, offered, sorted(c.kw for c in period.chargers), period.efficiency
