"""From the pool to a fleet case: the front of options, and today's fleet beside it."""

from collections.abc import Sequence

import moocore
import numpy as np

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.decide.strategies import eligible, pick_strategies
from coldroute.model.fleet_case import Aims, FleetCase, Option
from coldroute.model.period import Period
from coldroute.search.front.thinning import SENSES, thin
from coldroute.studies.fleet_case.account import equip
from coldroute.studies.fleet_case.choosing import shortfalls
from coldroute.studies.fleet_case.choosing.choice import Choices, Chooser, carbon_unit
from coldroute.studies.fleet_case.choosing.pool import Entry, Pool
from coldroute.studies.fleet_case.choosing.scores import Floats, Ints, Scores

MOST_OPTIONS = 40

_CARBON_PRICES = np.array([0.0, 0.18, 0.44, 0.88, 2.0, 20.0])  # in carbon units
_FLEETS_A_PRICE = 6
_FLEETS_KEPT = 20


def best_within(objectives: Floats, aims: Aims) -> int:
    """The lowest yearly cost plus carbon at the service floor and under the CO2 target; if
    nothing is under it, the cleanest."""
    rows = eligible(objectives, aims.service_floor)
    cost, _, co2_kg = objectives[rows].T
    most_kg = np.inf if aims.max_yearly_co2_kg is None else aims.max_yearly_co2_kg
    score = cost + co2_kg * aims.carbon_price_per_t / KG_PER_TONNE
    return int(rows[np.lexsort((co2_kg, score, (co2_kg - most_kg).clip(0)))[0]])


def make_case(period: Period, aims: Aims, pool: Pool) -> FleetCase:
    """Choose from the plans found, under this period's prices. It runs no search."""
    days = pool.days
    serving, todays = shortfalls.usable(period, days), shortfalls.usable_today(period, days)
    warnings = []
    own = Chooser(Scores(period, todays), Aims(service_floor=aims.service_floor), np.zeros(1))
    baseline = _cheapest(own, [own.scores.today])
    fleets, values = own.candidates()
    kept = (fleets <= own.scores.today).all(axis=1)
    fleets = fleets[kept][np.argsort(values[kept, 0])[:_FLEETS_A_PRICE]]
    without_buying = _cheapest(own, [own.scores.today, *fleets])
    options = _front(period, aims, serving)
    if not options:
        options = _front(period, aims.replace(max_up_front=None), serving)
        warnings.append(shortfalls.over_budget(period, options))
    objectives = np.array([(o.yearly_cost, o.satisfaction, o.yearly_co2_kg) for o in options])
    return FleetCase(
        period=period,
        baseline=baseline,
        options=tuple(options),
        picks=pick_strategies(objectives, aims.service_floor),
        aims=aims,
        without_buying=without_buying,
        warnings=(*shortfalls.warnings_of(period, days), *warnings),
    )


def _front(period: Period, aims: Aims, days: Sequence[Sequence[Entry]]) -> list[Option]:
    own_price = aims.carbon_price_per_t / KG_PER_TONNE
    prices = np.unique([own_price, *_CARBON_PRICES * carbon_unit(period)])
    chooser = Chooser(Scores(period, days), aims, prices)
    fleets, values = chooser.candidates()
    shortlist = fleets[np.unique(np.argsort(values, axis=0)[:_FLEETS_A_PRICE])]
    found = [chooser.choose(fleet) for fleet in shortlist]
    most = np.inf if aims.max_up_front is None else aims.max_up_front + 1e-6
    ways = [(c, row) for c in found for row in np.flatnonzero(c.up_front <= most)]
    if not ways:
        return []
    objectives = np.array([choices.objectives[row] for choices, row in ways])
    rows = _unbeaten(objectives)
    keep = _worth_keeping(objectives[rows], [tuple(ways[r][0].fleet) for r in rows], aims, prices)
    rows = rows[thin(objectives[rows], MOST_OPTIONS, keep)]
    options = [_option(chooser.scores, *ways[row]) for row in rows]
    exact = np.array([(o.yearly_cost, o.satisfaction, o.yearly_co2_kg) for o in options])
    return sorted((options[row] for row in _unbeaten(exact)), key=lambda o: o.yearly_cost)


def _unbeaten(objectives: Floats) -> Ints:
    # Rounded, since sums of equal plans differ in their last digits.
    return np.flatnonzero(moocore.is_nondominated((objectives * SENSES).round(6)))


def _worth_keeping(
    objectives: Floats, fleets: Sequence[object], aims: Aims, carbon_prices: Floats
) -> set[int]:
    """The strategies' picks, the best at each carbon price, and each fleet at its cheapest."""
    keep = {*pick_strategies(objectives, aims.service_floor).values()}
    keep.add(best_within(objectives, aims))
    rows = eligible(objectives, aims.service_floor)
    cost, _, co2_kg = objectives[rows].T
    keep |= {int(rows[np.argmin(cost + price * co2_kg)]) for price in carbon_prices}
    cheapest: dict[object, int] = {}
    for row in rows[np.argsort(cost)].tolist():
        cheapest.setdefault(fleets[row], row)
    return keep | set(list(cheapest.values())[:_FLEETS_KEPT])


def _cheapest(chooser: Chooser, fleets: Sequence[Ints]) -> Option:
    found = [chooser.choose(fleet) for fleet in fleets]
    ways = [(choices, row) for choices in found for row in range(len(choices.plans))]
    objectives = np.array([choices.objectives[row] for choices, row in ways])
    return _option(chooser.scores, *ways[best_within(objectives, chooser.aims)])


def _option(scores: Scores, choices: Choices, row: int) -> Option:
    chosen = [day.entries[n] for day, n in zip(scores.days, choices.plans[row], strict=True)]
    days, nights = [entry.usage for entry in chosen], [entry.nights for entry in chosen]
    option = equip(scores.period, scores.named(choices.fleet), days, nights)
    assert option, "only plans that can be charged are chosen from"
    return option
