"""Which days stand for the year, and the harder days that a fleet can be made to face."""

import numpy as np

from coldroute.defaults.ownership import BATTERY_LOSS_A_YEAR
from coldroute.edits.weather import with_weather
from coldroute.model.errors import InputError
from coldroute.model.fleet_case import Terms, Zone
from coldroute.model.period import Day, Period
from coldroute.model.scenario import Scenario
from coldroute.studies.fleet_case.choosing.scores import Floats
from coldroute.travel.straight import km_between

USUAL_MOST_DAYS = 7


def goods_kg(day: Day) -> float:
    return sum(customer.goods_kg for customer in day.scenario.customers)


def peak_of(period: Period) -> Day:
    """The day with the most goods, and among equals the most customers."""
    return max(period.days, key=lambda day: (goods_kg(day), len(day.scenario.customers)))


def km_from_depots(scenario: Scenario) -> Floats:
    """By customer and depot, in a straight line."""
    customers, depots = (
        np.array([site.point for site in sites]) for sites in (scenario.customers, scenario.depots)
    )
    return km_between(customers, depots, scenario.planar)


def representative(period: Period, most: int) -> Period:
    """At most so many days, each taking the weight of those most like it. Test days stay too.

    Days are alike in goods, customers and distance. The peak stands only for itself, since a fleet
    must carry it but should not be priced as if it came often.
    """
    paid = [day for day in period.days if day.days_a_year]
    if len(paid) <= most:
        return period
    peak = peak_of(period.model_copy(update={"days": tuple(paid)}))
    others = [day for day in paid if day is not peak]
    groups = {peak.name: [peak]}
    if most == 1:
        groups[peak.name] = paid
    else:
        for day, medoid in zip(others, _medoids(others, most - 1), strict=True):
            groups.setdefault(others[medoid].name, []).append(day)
    days = [
        day.replace(
            days_a_year=min(366, sum(each.days_a_year for each in groups[day.name])),
            stands_for=[each.name for each in groups[day.name]],
        )
        if day.days_a_year
        else day
        for day in period.days
        if day.name in groups or not day.days_a_year
    ]
    note = (
        f"{len(groups)} of the {len(paid)} days stand for the year: {', '.join(groups)}. "
        f"{peak.name} is the peak."
    )
    return period.replace(days=days, notes=(*period.notes, note))


def _medoids(days: list[Day], count: int) -> list[int]:
    """For each day, the one of `count` days that stands for it (greedy, then swaps)."""
    features = np.array(
        [
            (goods_kg(d), len(d.scenario.customers), km_from_depots(d.scenario).min(axis=1).sum())
            for d in days
        ]
    )
    features /= np.maximum(features.mean(axis=0), 1e-9)
    weights = np.array([day.days_a_year for day in days])
    gaps = ((features[:, None] - features) ** 2).sum(axis=2) * weights[:, None]

    def best_beside(kept: list[int]) -> int:
        nearest = gaps[:, kept].min(axis=1, initial=np.inf)
        errors = np.minimum(nearest[:, None], gaps).sum(axis=0)
        errors[kept] = np.inf
        return int(errors.argmin())

    chosen: list[int] = []
    for _ in range(count):
        chosen.append(best_beside(chosen))
    for _ in range(3 * count):
        chosen = [*chosen[1:], best_beside(chosen[1:])]
    nearest = [chosen[column] for column in gaps[:, chosen].argmin(axis=1)]
    return [day if day in chosen else medoid for day, medoid in enumerate(nearest)]


def with_days_a_year(period: Period, days_a_year: float) -> Period:
    ratio = days_a_year / period.days_a_year
    days = [day.replace(days_a_year=min(366, day.days_a_year * ratio)) for day in period.days]
    return period.replace(days=days)


def with_winter_test(period: Period, terms: Terms) -> Period:
    """Add the peak in winter with aged batteries: a day that costs nothing but must be served."""
    peak, left = peak_of(period), 1 - BATTERY_LOSS_A_YEAR * terms.battery_age_years
    winter = with_weather(peak.scenario, "winter")
    kinds = [
        kind.replace(battery_kwh=kind.battery_kwh * left) if kind.battery_kwh else kind
        for kind in winter.vehicle_types
    ]
    test = Day(
        name=f"{peak.name} in winter (test)",
        days_a_year=0,
        scenario=winter.replace(vehicle_types=kinds),
        no_hire=None if terms.winter_hire else True,
    )
    note = (
        f"Every fleet must also serve {peak.name} in winter, with batteries {1 - left:.0%} smaller "
        f"after {terms.battery_age_years:g} years"
        f"{'; it may hire trucks for that day' if terms.winter_hire else ', and no hired trucks'}."
    )
    days = [day for day in period.days if day.name != test.name]
    return period.replace(days=(*days, test), notes=(*period.notes, note))


def with_zone(period: Period, zone: Zone) -> Period:
    """Close the zone's customers to diesel trucks, on every day."""
    days, inside_ids = [], set()
    for day in period.days:
        scenario = day.scenario
        centre = zone.centre[::-1] if scenario.planar else zone.centre  # north first, as sites are
        points = np.array([customer.point for customer in scenario.customers])
        inside = km_between(points, np.array([centre]), scenario.planar)[:, 0] <= zone.radius_km
        customers = [
            customer.replace(electric_only=True) if is_inside else customer
            for customer, is_inside in zip(scenario.customers, inside, strict=True)
        ]
        inside_ids |= {scenario.customers[row].point for row in np.flatnonzero(inside)}
        days.append(day.replace(scenario=scenario.replace(customers=customers)))
    if not inside_ids:
        raise InputError("No customer lies in the zero-emission zone. Move its centre or widen it.")
    note = (
        f"A zero-emission zone of {zone.radius_km:g} km is in force on every day, and closes "
        f"{len(inside_ids):,} of the addresses to diesel trucks. Routes may still pass through it."
    )
    return period.replace(days=days, notes=(*period.notes, note))
