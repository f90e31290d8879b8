r"""Two routes small enough to price on paper, for testing both evaluators.

Trucks drive at 60 km/h over straight lines, so a kilometre takes a minute.

          A (30, 40)
         /|
    W --- B (30, 0)                E (100, 0)      diesel:    W -50- A -40- B -30- W
         \                         |
          C (30, -40) --- S ------ D (100, -40)    electric:  W -50- C -40- S -30- D -40- E
"""

from math import exp

from coldroute.model.plan import Charge, CostParts, Plan, Route, Visit
from coldroute.model.scenario import Scenario

# fmt: off
DATA = {
    "format": 1,
    "name": "By hand",
    "currency": "EUR",
    "depots": [
        {"id": "W", "x": 0, "y": 0, "open": 360, "close": 1080},
        {"id": "E", "x": 100, "y": 0, "open": 360, "close": 1080},
    ],
    "stations": [
        {"id": "S", "x": 70, "y": -40, "charge_kw": 100, "setup_min": 5, "price_per_kwh": 0.5},
    ],
    "customers": [
        {"id": "A", "x": 30, "y": 40, "demand_kg": 400, "service_min": 30, "product": "frozen",
         "earliest": 420, "window_start": 480, "window_end": 540, "latest": 600},
        {"id": "B", "x": 30, "y": 0, "demand_kg": 200, "pickup_kg": 100, "service_min": 15,
         "product": "chilled",
         "earliest": 385, "window_start": 445, "window_end": 505, "latest": 565},
        {"id": "C", "x": 30, "y": -40, "demand_kg": 250, "service_min": 20, "product": "chilled",
         "window_start": 500, "window_end": 560, "vehicle_types": ["electric"]},
        {"id": "D", "x": 100, "y": -40, "demand_kg": 50, "service_min": 10},
    ],
    "products": {
        "frozen": {"value_per_kg": 5, "decay_closed_per_h": 0.01, "decay_open_per_h": 0.04,
                   "cooling_factor": 1.5},
        "chilled": {"value_per_kg": 4, "decay_closed_per_h": 0.02, "decay_open_per_h": 0.06},
    },
    "vehicle_types": [
        {"id": "diesel", "power": "diesel", "count": 1, "capacity_kg": 1000, "fixed_cost": 100,
         "cost_per_km": 0.5, "cost_per_min": 0.4, "max_shift_min": 480,
         "energy_empty_per_km": 0.2, "energy_full_per_km": 0.3,
         "cooling_closed_per_h": 1, "cooling_open_per_h": 2, "cooling_per_door": 0.1},
        {"id": "electric", "power": "electric", "count": 1, "capacity_kg": 500, "fixed_cost": 150,
         "cost_per_km": 0.25, "cost_per_min": 0.4, "max_shift_min": 480,
         "energy_empty_per_km": 0.5, "energy_full_per_km": 0.7,
         "cooling_closed_per_h": 3, "cooling_open_per_h": 6, "cooling_per_door": 0.5,
         "battery_kwh": 70, "reserve": 0.1, "max_charge_kw": 60},
    ],
    "travel": {"speed_kmh": 60},
    "energy": {"diesel": {"price": 2, "co2_kg": 3}, "electric": {"price": 0.2, "co2_kg": 0.4}},
    "service": {"alpha": 2, "beta": 3, "early_per_min": 0.2, "late_per_min": 0.5,
                "too_early_per_min": 1, "too_late_per_min": 2},
}
# fmt: on
SCENARIO = Scenario.parse(DATA)


def lost(value, decay_per_h, minutes):
    return value * (1 - exp(-decay_per_h * minutes / 60))


# Leaves at 400, reaches A at 450, waits until 465, leaves at 495, serves B from 535 to 550 and is
# back at 580: a shift of 180 min, 45 of them with the doors open. W is the depot nearest to B.
DIESEL_ROUTE = Route("diesel", "W", "W", 400, (Visit("A", 465), Visit("B", 535)))
# It carries 600 kg, then 200, then B's 100: 50 x 0.26 + 40 x 0.22 + 30 x 0.21.
DIESEL_TRACTION_L = 28.1
# A is frozen, so 1.5 x (1 x 135/60 shut + 2 x 45/60 open + 0.1 x 2 doors).
DIESEL_COOLING_L = 5.925
DIESEL_COST = CostParts(
    fixed=100,
    variable=188.2,  # 120 km x 0.5 + 180 min x 0.4 + 28.1 L x 2
    refrigeration=11.85,  # 5.925 L x 2
    damage=(
        lost(400 * 5, 0.01, 65)  # A's goods, from 400 to 465
        + lost(200 * 4, 0.02, 135)  # B's goods, from 400 to 535
        + lost(200 * 4, 0.06, 30)  # B's goods again, while the doors are open at A
        + lost(100 * 4, 0.02, 30)  # B's pickup, from 550 to 580
    ),
    penalty=18,  # 15 min early at A x 0.2 + 30 min late at B x 0.5
)
DIESEL_CO2_KG = 102.075  # (28.1 + 5.925) L x 3
# Of the 1,000 kg moved, A has 400 and B 300: 0.4 x (45/60)^2 + 0.3 x (30/60)^3.
DIESEL_SATISFACTION = 0.2625

# Leaves at 480, serves C from 530 to 550 and reaches S at 590. There, 5 min of set-up and 40 kWh
# at the truck's limit of 60 kW take until 635. It serves D from 665 to 675 and ends at E, the
# depot nearest to D, at 715: a shift of 235 min, 30 of them with the doors open.
ELECTRIC_ROUTE = Route(
    "electric", "W", "E", 480, (Visit("C", 530), Charge("S", 590, 40), Visit("D", 665))
)
# It carries 300 kg, then 50, 50 and none: 50 x 0.62 + 40 x 0.52 + 30 x 0.52 + 40 x 0.5.
ELECTRIC_TRACTION_KWH = 87.4
# 3 x 205/60 shut + 6 x 30/60 open + 0.5 x 2 doors. The charger supplies 2.25 kWh of it.
ELECTRIC_COOLING_KWH = 14.25
# On arriving at and on leaving each stop. The reserve is 7 kWh.
ELECTRIC_BATTERY_KWH = (
    (36.5, 34.0),  # C: 70 - 31 driving - 2.5 fridge; then 2 with open doors and 0.5 for the door
    (11.2, 51.2),  # S: - 20.8 - 2; then + 40, and the fridge takes nothing
    (34.1, 32.6),  # D: - 15.6 - 1.5; then 1 and 0.5
    (10.6, 10.6),  # E: - 20 - 2
)
ELECTRIC_COST = CostParts(
    fixed=150,
    variable=163.48,  # 160 km x 0.25 + 235 min x 0.4 + 87.4 kWh x 0.2 + 40 kWh x (0.5 - 0.2)
    refrigeration=2.85,  # 14.25 kWh x 0.2
    damage=lost(250 * 4, 0.02, 50),  # C's goods, from 480 to 530; D's have no product
    penalty=0,
)
ELECTRIC_CO2_KG = 40.66  # (87.4 + 14.25) kWh x 0.4
ELECTRIC_SATISFACTION = 0.3  # C's 250 kg are on time, and D's 50 kg have no window

COST = CostParts(
    fixed=250,
    variable=351.68,
    refrigeration=14.7,
    damage=DIESEL_COST.damage + ELECTRIC_COST.damage,
    penalty=18,
)
PLAN = Plan(
    cost=COST.total,
    satisfaction=0.5625,
    co2_kg=142.735,
    cost_parts=COST,
    routes=(DIESEL_ROUTE, ELECTRIC_ROUTE),
)


def changed(scenario=SCENARIO, /, **changes):
    """The scenario with some fields changed: ``changed(A={"latest": 545}, rules={...})``.

    A key is the id of a site or vehicle type, or the name of a part of the scenario.
    """
    parts = {}
    for field in ("depots", "stations", "customers", "vehicle_types"):
        parts[field] = [
            item.replace(**changes.pop(item.id, {})) for item in getattr(scenario, field)
        ]
    for field, change in changes.items():
        part = getattr(scenario, field)
        parts[field] = part.replace(**change) if isinstance(change, dict) else change
    return scenario.replace(**parts)
