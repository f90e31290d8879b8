"""A scenario as the kernels read it. Sites are numbered depots, stations, customers."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from coldroute.search.jit.bundle import Bundle, Rows, Struct

NONE = -1
EPS = 1e-6  # well inside the model's slack of 1e-4
HORIZON = 1e10  # stands for "no limit"; finite, so that a leg with no road always misses it


class Rules(Struct):
    depots: int
    first_customer: int
    neighbours: int  # the widths of the two lists
    near_chargers: int
    soft: bool
    fixed_departure: bool
    to_nearest: bool
    from_nearest: bool  # the best start depot follows from the first customer
    symmetric: bool
    measures: int  # of load, kg included; 0 where a route's sum of kg tells all
    gap_measures: int  # the first of those, which gaps follow: pricing alone checks the others
    reloads: bool
    breaks: bool
    closed: bool
    aboard: bool
    by_trip: bool  # a rule needs to know how long a trip has been under way
    shifts: bool  # a route's duration is limited or paid for
    timed: bool  # the times chosen change an objective
    plain: bool  # only fixed costs and km count, so a detour is an exact price
    thorough: bool  # small enough to try every charger everywhere
    patience: int  # timings of a route to try after the first that works
    alpha: float
    beta: float
    early_per_min: float
    late_per_min: float
    too_early_per_min: float
    too_late_per_min: float
    usual_charge_kw: float
    usual_premium: float


class Site(Struct):
    opens: float  # the hard limits on a start; for a depot or charger, its hours
    closes: float
    service_min: float  # for a charger, its set-up time
    demand_kg: float
    pickup_kg: float
    bulk: float  # its delivery, by the tightest measure
    ready: float
    last_wanted: float  # no window or closure makes it worth waiting beyond this
    window_start: float
    window_end: float
    earliest: float
    latest: float
    share: float  # of the satisfaction score
    weight: float  # the same in the scenario's own units: who matters most when trucks are short
    early_loss: float  # satisfaction lost per minute, taken as linear
    late_loss: float
    value_per_kg: float
    decay_closed_per_min: float
    spoiling_per_min: float  # the value that its delivery loses at first
    door_spoiling_per_min: float
    cooling_factor: float
    most_delivery_min: float  # aboard
    most_pickup_min: float
    charge_kw: float
    premium: float  # per kWh, above the electric price
    product: int
    access: int  # its row in `admits`
    depot: int  # the only one that supplies it, or NONE
    first_closure: int  # its rows in `closures`
    end_closure: int
    start_depot: int  # the nearest, driving here
    end_depot: int  # the nearest, driving on


class Vehicle(Struct):
    capacity_kg: float
    reload_min: float
    shift_start: float
    shift_end: float
    max_shift_min: float
    max_driving_min: float
    min_paid_min: float
    overtime_after_min: float
    overtime_per_min: float
    break_min: float  # 0 for no rule
    break_after_driving_min: float
    break_after_work_min: float
    fixed_cost: float
    cost_per_km: float
    cost_per_min: float
    energy_per_km: float
    energy_per_kg_km: float
    cooling_closed_per_min: float
    cooling_open_per_min: float
    cooling_per_door: float
    energy_price: float
    energy_co2_kg: float
    usable_kwh: float
    max_charge_kw: float
    count: int
    most_trips: int
    home: int
    electric: bool


class Closure(Struct):
    """Service may not start strictly between these."""

    since: float
    until: float


class Problem(Bundle):
    rules: Rules
    sites: Rows[Site]
    vehicles: Rows[Vehicle]
    km: Rows[float]  # from, to
    minutes: Rows[float]
    admits: Rows[bool]  # access, vehicle
    deliveries: Rows[float]  # site, measure
    pickups: Rows[float]
    capacity: Rows[float]  # vehicle, measure
    closures: Rows[Closure]
    decay_open_per_min: Rows[float]  # by product
    neighbours: Rows[int]  # site, rank: customers, nearest first
    companions: Rows[int]  # the same, where a wait or lateness between two counts as distance
    chargers: Rows[int]
    chargers_near: Rows[int]  # site, rank


@dataclass
class Tables:
    """A problem while the rules fill it in. `customers` is the end of `sites`."""

    rules: NDArray[Any]
    sites: NDArray[Any]
    customers: NDArray[Any]
    vehicles: NDArray[Any]
    arrays: dict[str, NDArray[Any]]


def limits(values: Iterable[float | None]) -> list[float]:
    return [HORIZON if value is None else min(value, HORIZON) for value in values]
