"""A scenario as arrays for the kernels."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.model.scenario import Scenario
from coldroute.search.jit.bundle import blank
from coldroute.search.kernels.problem import HORIZON, NONE, Problem, Rules, Site, Vehicle
from coldroute.search.runtime.plain_days import is_plain
from coldroute.travel.straight import travel_matrices

Records = NDArray[Any]

_NEIGHBOURS = 100
_NEAR_CHARGERS = 5
_ROWS_AT_ONCE = 128  # keeps the temporaries small beside the matrices
_THOROUGH_CUSTOMERS = 20
_CLIFF_MIN = 30.0  # where satisfaction drops at once, steer as if it fell over this long


def encode(scenario: Scenario) -> Problem:
    km, minutes = (np.ascontiguousarray(m, np.float64) for m in travel_matrices(scenario))
    if np.array_equal(km, minutes):
        minutes = km  # half as much to hold in the processor's cache
    first = len(scenario.depots) + len(scenario.stations)
    sites, vehicles = blank(Site, len(km)), _vehicles(scenario)
    _fill_chargers(sites[:first], scenario)
    _fill_customers(sites[first:], scenario)
    depots = len(scenario.depots)
    sites["start_depot"] = km[:depots].argmin(axis=0)
    sites["end_depot"] = km[:, :depots].argmin(axis=1)
    chargers = np.flatnonzero(sites["charge_kw"] > 0).astype(np.int32)
    customers = np.arange(first, len(km), dtype=np.int32)
    arrays = {
        "sites": sites,
        "vehicles": vehicles,
        "km": km,
        "minutes": minutes,
        "admits": _admissions(sites[first:], scenario),
        "decay_open_per_min": _door_decay(sites[first:], scenario),
        "neighbours": _nearest(km, customers, _NEIGHBOURS),
        "chargers": chargers,
        "chargers_near": _nearest(km, chargers, _NEAR_CHARGERS),
    }
    return Problem(rules=_rules(scenario, arrays), **arrays)


def _limit(value: float | None) -> float:
    return HORIZON if value is None else min(value, HORIZON)


def _fill(table: Records, **columns: Any) -> None:
    for name, values in columns.items():
        table[name] = values


def _vehicles(scenario: Scenario) -> Records:
    depots = {depot.id: number for number, depot in enumerate(scenario.depots)}
    table = blank(Vehicle, len(scenario.vehicle_types))
    for number, kind in enumerate(scenario.vehicle_types):
        tariff = scenario.energy.of(kind.power)
        _fill(
            table[number : number + 1],
            capacity_kg=kind.capacity_kg,
            max_shift_min=_limit(kind.max_shift_min),
            fixed_cost=kind.fixed_cost,
            cost_per_km=kind.cost_per_km,
            cost_per_min=kind.cost_per_min,
            energy_per_km=kind.energy_empty_per_km,
            energy_per_kg_km=(kind.energy_laden_per_km - kind.energy_empty_per_km)
            / kind.capacity_kg,
            cooling_closed_per_min=kind.cooling_closed_per_h / 60,
            cooling_open_per_min=kind.cooling_open_per_h / 60,
            cooling_per_door=kind.cooling_per_door,
            energy_price=tariff.price,
            energy_co2_kg=tariff.co2_kg,
            usable_kwh=(kind.battery_kwh or 0.0) * (1 - kind.reserve),
            max_charge_kw=_limit(kind.max_charge_kw),
            count=min(kind.count, len(scenario.customers)),
            home=depots[kind.depot] if kind.depot else NONE,
            electric=kind.electric,
        )
    return table


def _fill_chargers(table: Records, scenario: Scenario) -> None:
    chargers = (*scenario.depots, *scenario.stations)
    price = scenario.energy.electric.price
    _fill(
        table,
        opens=[site.hours[0] for site in chargers],
        closes=[_limit(site.hours[1]) for site in chargers],
        service_min=[site.setup_min for site in chargers],
        charge_kw=[site.charge_kw for site in chargers],
        premium=[max(0.0, (site.price_per_kwh or 0.0) - price) for site in chargers],
    )


def _fill_customers(table: Records, scenario: Scenario) -> None:
    customers, service = scenario.customers, scenario.service
    earliest, start, end, latest = np.array([c.windows for c in customers]).T
    products = [scenario.product_of(c) for c in customers]
    share, soft = np.array(scenario.satisfaction_shares()), scenario.rules.windows == "soft"
    early_min = start - earliest
    late_min = np.where(np.isfinite(end), latest - np.minimum(end, HORIZON), math.inf)
    _fill(
        table,
        opens=0.0 if soft else earliest,
        closes=HORIZON if soft else np.minimum(latest, HORIZON),
        service_min=[c.service_min for c in customers],
        demand_kg=[c.demand_kg for c in customers],
        pickup_kg=[c.pickup_kg for c in customers],
        earliest=earliest,
        window_start=start,
        window_end=np.minimum(end, HORIZON),
        latest=np.minimum(latest, HORIZON),
        share=share,
        # Between the slope at the window's edge and the slope of the whole fall.
        early_loss=share * service.alpha**0.5 / np.where(early_min > 1e-3, early_min, _CLIFF_MIN),
        late_loss=share * service.beta**0.5 / np.where(late_min > 1e-3, late_min, _CLIFF_MIN),
        value_per_kg=[product.value_per_kg for product in products],
        decay_closed_per_min=[product.decay_closed_per_h / 60 for product in products],
        cooling_factor=[product.cooling_factor for product in products],
    )


def _admissions(table: Records, scenario: Scenario) -> Records:
    """One row for each distinct list of admitted types."""
    rows: dict[tuple[str, ...] | None, int] = {None: 0}
    table["access"] = [rows.setdefault(c.vehicle_types, len(rows)) for c in scenario.customers]
    kinds = [kind.id for kind in scenario.vehicle_types]
    return np.array([[row is None or kind in row for kind in kinds] for row in rows])


def _door_decay(table: Records, scenario: Scenario) -> Records:
    """Products that spoil alike through open doors count as one."""
    rates = {0.0: 0}
    table["product"] = [
        rates.setdefault(scenario.product_of(c).decay_open_per_h / 60, len(rates))
        for c in scenario.customers
    ]
    return np.array(list(rates))


def _nearest(km: Records, targets: Records, most: int) -> Records:
    """For each site, its nearest targets there and back."""
    most = min(most, len(targets))
    nearest = np.zeros((len(km), most), np.int32)
    for first in range(0, len(km) if most else 0, _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        apart = (km[rows] + km[:, rows].T)[:, targets]
        few = np.argpartition(apart, most - 1, axis=1)[:, :most]
        order = np.argsort(np.take_along_axis(apart, few, axis=1), axis=1, kind="stable")
        nearest[rows] = targets[np.take_along_axis(few, order, axis=1)]
    return nearest


def _rules(scenario: Scenario, arrays: dict[str, Records]) -> Records:
    km, minutes, vehicles, sites = (arrays[n] for n in ("km", "minutes", "vehicles", "sites"))
    depots, first = len(scenario.depots), len(scenario.depots) + len(scenario.stations)
    customers, chargers = sites[first:], sites[arrays["chargers"]]
    soft = scenario.rules.windows == "soft"
    to_nearest = scenario.rules.return_to == "nearest" and depots > 1
    same_hours = len({depot.hours for depot in scenario.depots}) == 1
    quickest = minutes[:depots].min(axis=0) == minutes[sites["start_depot"], np.arange(len(km))]
    timed = soft or _any(
        vehicles["cost_per_min"],
        vehicles["cooling_closed_per_min"],
        customers["decay_closed_per_min"],
        customers["earliest"] < customers["window_start"],
        customers["latest"] > customers["window_end"],
    )
    rules = blank(Rules)
    _fill(
        rules,
        depots=depots,
        first_customer=first,
        neighbours=arrays["neighbours"].shape[1],
        near_chargers=arrays["chargers_near"].shape[1],
        soft=soft,
        fixed_departure=scenario.rules.departure == "fixed",
        to_nearest=to_nearest,
        from_nearest=to_nearest and same_hours and quickest[first:].all(),
        symmetric=scenario.travel.distance_km is None
        or (np.array_equal(km, km.T) and np.array_equal(minutes, minutes.T)),
        pickups=_any(customers["pickup_kg"]),
        shifts=timed or _any(vehicles["max_shift_min"] < HORIZON),
        timed=timed,
        plain=not timed and is_plain(scenario),
        thorough=len(customers) <= _THOROUGH_CUSTOMERS,
        usual_charge_kw=chargers["charge_kw"].mean() if len(chargers) else 1.0,
        usual_premium=chargers["premium"].mean() if len(chargers) else 0.0,
        **dict(scenario.service),
    )
    return rules


def _any(*columns: Records) -> bool:
    return any(column.any() for column in columns)
