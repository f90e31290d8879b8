"""One electric truck's day under the working rules, small enough to price on paper.

A kilometre takes a minute. P lies 30 km east of the depot W, and Q 40 km north of it.
"""

from coldroute.model.plan import CostParts, Reload, Route, Visit
from coldroute.model.scenario import Scenario
from tests.model.by_hand import DATA, lost

# fmt: off
DAY = Scenario.parse(DATA | {
    "depots": [
        {"id": "W", "x": 0, "y": 0, "open": 360, "close": 1080, "charge_kw": 60, "setup_min": 10},
        {"id": "E", "x": 100, "y": 0, "open": 360, "close": 1080},
    ],
    "stations": [],
    "customers": [
        {"id": "P", "x": 30, "y": 0, "demand_kg": 1000, "pickup_kg": 100, "service_min": 20,
         "product": "frozen", "demand_units": {"cages": 6}, "pickup_units": {"cages": 3}},
        {"id": "Q", "x": 0, "y": 40, "demand_kg": 500, "service_min": 20, "product": "chilled",
         "demand_units": {"cages": 4}},
    ],
    "vehicle_types": [
        {"id": "van", "power": "electric", "count": 1, "capacity_kg": 1000, "fixed_cost": 100,
         "cost_per_km": 0.5, "cost_per_min": 0.4, "battery_kwh": 100,
         "energy_empty_per_km": 0.46, "energy_full_per_km": 0.66,
         "cooling_closed_per_h": 3, "cooling_open_per_h": 6, "cooling_per_door": 1,
         "capacity_units": {"cages": 6}, "max_trips": 2, "reload_min": 20,
         "breaks": {"minutes": 30, "after_driving_min": 70, "after_work_min": 130},
         "min_paid_min": 300, "overtime_after_min": 200, "overtime_per_min": 0.1},
    ],
    "rules": {"return_to": "origin"},
})
# fmt: on

# Leaves at 400, serves P from 430 to 450 and is back at 480. Plugging in and 30 kWh take 40 min,
# longer than the reload, so it leaves at 520. It drives 10 min, rests from 530 to 560, serves Q
# from 590 to 610 and is home at 650.
ROUTE = Route(
    "van", "W", "W", 400, (Visit("P", 430), Reload("W", 480, 30), Visit("Q", 590)), (530,)
)
# Traction is 30 x 0.66 + 30 x 0.48 + 40 x 0.56 + 40 x 0.46 = 75 kWh.
# Cooling is 1.5 x (3 x 60/60 + 6 x 20/60 + 1) = 9 kWh on the frozen trip, and
# 3 x 150/60 + 6 x 20/60 + 1 = 10.5 kWh on the chilled one, with its reload.
COST = CostParts(
    fixed=100,
    variable=210,  # 140 km x 0.5 + 300 min paid x 0.4 + 50 min overtime x 0.1 + 75 kWh x 0.2
    refrigeration=3.9,
    damage=lost(5000, 0.01, 30) + lost(500, 0.01, 30) + lost(2000, 0.02, 70),
    penalty=0,
)
