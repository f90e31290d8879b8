"""A scenario as the kernels read it. Sites are numbered depots, stations, customers."""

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
    pickups: bool
    shifts: bool  # a route's duration is limited or paid for
    timed: bool  # the times chosen change an objective
    plain: bool  # only fixed costs and km count, so a detour is an exact price
    thorough: bool  # small enough to try every charger everywhere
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
    window_start: float
    window_end: float
    earliest: float
    latest: float
    share: float  # of the satisfaction score
    early_loss: float  # satisfaction lost per minute, taken as linear
    late_loss: float
    value_per_kg: float
    decay_closed_per_min: float
    cooling_factor: float
    charge_kw: float
    premium: float  # per kWh, above the electric price
    product: int
    access: int  # its row in `admits`
    start_depot: int  # the nearest, driving here
    end_depot: int  # the nearest, driving on


class Vehicle(Struct):
    capacity_kg: float
    max_shift_min: float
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
    home: int
    electric: bool


class Problem(Bundle):
    rules: Rules
    sites: Rows[Site]
    vehicles: Rows[Vehicle]
    km: Rows[float]  # from, to
    minutes: Rows[float]
    admits: Rows[bool]  # access, vehicle
    decay_open_per_min: Rows[float]  # by product
    neighbours: Rows[int]  # site, rank: customers, nearest first
    chargers: Rows[int]
    chargers_near: Rows[int]  # site, rank
