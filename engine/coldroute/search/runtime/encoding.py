"""A scenario as arrays for the kernels."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.model.scenario import Scenario
from coldroute.search.jit.bundle import blank
from coldroute.search.kernels.problem import HORIZON, Problem, Rules, Site, Tables, Vehicle
from coldroute.search.kernels.rules import aboard, access, breaks, energy, load, shift, time
from coldroute.search.runtime.plain_days import is_plain
from coldroute.travel.straight import travel_matrices

Records = NDArray[Any]

RULES = (access, load, time, shift, breaks, aboard, energy)
FULL_PATIENCE = 200  # timings of one route, where there is time to try nearly all

_USUAL_PATIENCE = 2
_NEIGHBOURS = 100
_WAIT_WEIGHT = 0.2
_NEAR_CHARGERS = 5
_ROWS_AT_ONCE = 128  # keeps the temporaries small beside the matrices
_THOROUGH_CUSTOMERS = 20
_CLIFF_MIN = 30.0  # where satisfaction drops at once, steer as if it fell over this long


def encode(scenario: Scenario) -> Problem:
    km, minutes = (np.ascontiguousarray(m, np.float64) for m in travel_matrices(scenario))
    if np.array_equal(km, minutes):
        minutes = km  # half as much to hold in the processor's cache
    first, sites = len(scenario.depots) + len(scenario.stations), blank(Site, len(km))
    vehicles = blank(Vehicle, len(scenario.vehicle_types))
    tables = Tables(blank(Rules), sites, sites[first:], vehicles, {"km": km, "minutes": minutes})
    for rule in RULES:
        rule.describe(scenario, tables)
    _price_vehicles(vehicles, scenario)
    _price_customers(tables.customers, scenario)
    customers = np.arange(first, len(km), dtype=np.int32)
    tables.arrays |= {
        "decay_open_per_min": _door_decay(tables.customers, scenario),
        "neighbours": _nearest(km, customers, _NEIGHBOURS),
        "companions": _nearest(km, customers, _NEIGHBOURS, _hours_apart(sites, km, minutes)),
        "chargers_near": _nearest(km, tables.arrays["chargers"], _NEAR_CHARGERS),
    }
    _choose_shortcuts(tables, scenario)
    return Problem(rules=tables.rules, sites=sites, vehicles=vehicles, **tables.arrays)


def _fill(table: Records, **columns: Any) -> None:
    for name, values in columns.items():
        table[name] = values


def _price_vehicles(table: Records, scenario: Scenario) -> None:
    for number, kind in enumerate(scenario.vehicle_types):
        tariff = scenario.energy.of(kind.power)
        _fill(
            table[number : number + 1],
            fixed_cost=kind.fixed_cost,
            cost_per_km=kind.cost_per_km,
            energy_per_km=kind.energy_empty_per_km,
            energy_per_kg_km=(kind.energy_laden_per_km - kind.energy_empty_per_km)
            / kind.capacity_kg,
            cooling_closed_per_min=kind.cooling_closed_per_h / 60,
            cooling_open_per_min=kind.cooling_open_per_h / 60,
            cooling_per_door=kind.cooling_per_door,
            energy_price=tariff.price,
            energy_co2_kg=tariff.co2_kg,
            count=min(kind.count, len(scenario.customers)),
        )


def _price_customers(table: Records, scenario: Scenario) -> None:
    customers, service = scenario.customers, scenario.service
    earliest, start, end, latest = np.array([c.windows for c in customers]).T
    products = [scenario.product_of(c) for c in customers]
    share = np.array(scenario.satisfaction_shares())
    early_min = start - earliest
    late_min = np.where(np.isfinite(end), latest - np.minimum(end, HORIZON), math.inf)
    _fill(
        table,
        earliest=earliest,
        window_start=start,
        window_end=np.minimum(end, HORIZON),
        latest=np.minimum(latest, HORIZON),
        last_wanted=np.maximum(table["last_wanted"], start),
        share=share,
        weight=[c.goods_kg if c.weight is None else c.weight for c in customers],
        # Between the slope at the window's edge and the slope of the whole fall.
        early_loss=share * service.alpha**0.5 / np.where(early_min > 1e-3, early_min, _CLIFF_MIN),
        late_loss=share * service.beta**0.5 / np.where(late_min > 1e-3, late_min, _CLIFF_MIN),
        value_per_kg=[product.value_per_kg for product in products],
        decay_closed_per_min=[product.decay_closed_per_h / 60 for product in products],
        cooling_factor=[product.cooling_factor for product in products],
    )
    value = table["value_per_kg"] * table["demand_kg"]
    table["spoiling_per_min"] = value * table["decay_closed_per_min"]
    table["door_spoiling_per_min"] = value * [product.decay_open_per_h / 60 for product in products]


def _door_decay(table: Records, scenario: Scenario) -> Records:
    """Products that spoil alike through open doors count as one."""
    rates = {0.0: 0}
    table["product"] = [
        rates.setdefault(scenario.product_of(c).decay_open_per_h / 60, len(rates))
        for c in scenario.customers
    ]
    return np.array(list(rates))


def _hours_apart(sites: Records, km: Records, minutes: Records) -> Callable[[slice], Records]:
    """The km that the wait or lateness between two sites is worth (Vidal et al., 2013)."""
    roads = np.isfinite(km[0]) & (minutes[0] > 0)
    km_per_min = km[0, roads].sum() / minutes[0, roads].sum() if roads.any() else 1.0
    opens, closes = np.maximum(sites["opens"], sites["earliest"]), sites["closes"]
    service = sites["service_min"]

    def one_way(origin: Any, destination: Any, driving_min: Records) -> Records:
        least_min = np.minimum(driving_min, HORIZON) + service[origin]
        wait_min = np.maximum(0.0, opens[destination] - least_min - closes[origin])
        late_min = np.maximum(0.0, opens[origin] + least_min - closes[destination])
        return np.asarray(_WAIT_WEIGHT * wait_min + late_min)

    def apart(rows: slice) -> Records:
        here, there = (rows, None), (None, slice(None))
        ways = one_way(here, there, minutes[rows]), one_way(there, here, minutes[:, rows].T)
        return np.asarray(2 * km_per_min * np.minimum(*ways))

    return apart


def _nearest(
    km: Records, targets: Records, most: int, more_km: Callable[[slice], Any] = lambda _: 0.0
) -> Records:
    """For each site, its nearest targets there and back."""
    most = min(most, len(targets))
    nearest = np.zeros((len(km), most), np.int32)
    for first in range(0, len(km) if most else 0, _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        apart = (km[rows] + km[:, rows].T + more_km(rows))[:, targets]
        few = np.argpartition(apart, most - 1, axis=1)[:, :most]
        order = np.argsort(np.take_along_axis(apart, few, axis=1), axis=1, kind="stable")
        nearest[rows] = targets[np.take_along_axis(few, order, axis=1)]
    return nearest


def _choose_shortcuts(tables: Tables, scenario: Scenario) -> None:
    """What this day lets the kernels leave out. The rules have already asked for what they need."""
    rules, customers, arrays = tables.rules, tables.customers, tables.arrays
    km, minutes, soft = arrays["km"], arrays["minutes"], scenario.rules.windows == "soft"
    timed = soft or _any(
        rules["timed"],
        tables.vehicles["cooling_closed_per_min"],
        customers["decay_closed_per_min"],
        customers["earliest"] < customers["window_start"],
        customers["latest"] > customers["window_end"],
    )
    thorough, plain = len(customers) <= _THOROUGH_CUSTOMERS, not timed and is_plain(scenario)
    measures = rules["measures"]
    _fill(
        rules,
        depots=len(scenario.depots),
        first_customer=len(km) - len(customers),
        neighbours=arrays["neighbours"].shape[1],
        near_chargers=arrays["chargers_near"].shape[1],
        soft=soft,
        symmetric=scenario.travel.distance_km is None
        or (np.array_equal(km, km.T) and np.array_equal(minutes, minutes.T)),
        shifts=timed or _any(rules["shifts"]),
        timed=timed,
        plain=plain,
        gap_measures=measures if plain or thorough else np.minimum(measures, rules["gap_measures"]),
        thorough=thorough,
        patience=FULL_PATIENCE if thorough else _USUAL_PATIENCE,
        **dict(scenario.service),
    )


def _any(*columns: Records) -> bool:
    return any(column.any() for column in columns)
