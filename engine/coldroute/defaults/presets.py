"""Default trucks, products and prices, in EUR except for the paper's, which are in CNY."""

import math
from collections.abc import Iterable
from typing import get_args

from coldroute.defaults.drivers_hours import under_rule
from coldroute.model.fleet import Energy, Power, Product, Tariff, VehicleType
from coldroute.model.scenario import Service

STRICT_MIN = 45.0
RELAXED_MIN = 90.0
DETOUR = 1.35
DRIVER_EUR_PER_MIN = 25 / 60
PUBLIC_EUR_PER_KWH = 0.50
RELOAD_MIN = 30.0

DIESEL_CO2_KG_PER_L = {"well-to-wheel": 3.182, "tailpipe": 2.571}
TAILPIPE_CO2_KG: dict[Power, float] = {"diesel": DIESEL_CO2_KG_PER_L["tailpipe"], "electric": 0.0}
GRID_CO2_KG_PER_KWH = {
    "EU": 0.213,
    "China": 0.558,
    "Finland": 0.072,
    "Germany": 0.342,
    "UK": 0.216,
    "US": 0.384,
}

ENERGY = Energy(
    diesel=Tariff(price=1.80, co2_kg=DIESEL_CO2_KG_PER_L["well-to-wheel"]),
    electric=Tariff(price=0.20, co2_kg=GRID_CO2_KG_PER_KWH["EU"]),
)
PAPER_ENERGY = Energy(
    diesel=Tariff(price=7.5, co2_kg=DIESEL_CO2_KG_PER_L["well-to-wheel"]),
    electric=Tariff(price=0.8, co2_kg=GRID_CO2_KG_PER_KWH["China"]),
)
SERVICE = Service(early_per_min=0.02, late_per_min=0.05, too_early_per_min=1, too_late_per_min=2)

DEPOT = {"open": 300.0, "close": 1320.0, "charge_kw": 50.0, "setup_min": 5.0}
STATION = {"charge_kw": 150.0, "setup_min": 5.0, "price_per_kwh": PUBLIC_EUR_PER_KWH}

PRODUCTS = {
    "frozen": Product(
        value_per_kg=5, decay_closed_per_h=0.001, decay_open_per_h=0.0015, cooling_factor=1.5
    ),
    "chilled": Product(value_per_kg=4, decay_closed_per_h=0.001, decay_open_per_h=0.0015),
    "ambient": Product(value_per_kg=2, cooling_factor=0),
}


SIZES = {
    "van": "3.5 t van",
    "7.5t": "7.5 t truck",
    "18t": "18 t truck",
    "paper": "Guan et al.’s truck",
}

# Assumed room in a fridge body. Pallets are Euro pallets.
_ROOM = {
    "van": {"roll cages": 6, "pallets": 4, "m3": 10},
    "7.5t": {"roll cages": 15, "pallets": 10, "m3": 25},
    "18t": {"roll cages": 30, "pallets": 18, "m3": 45},
}


def nearest_size(power: Power, capacity_kg: float, *, paper: bool = False) -> str:
    """The preset that is closest in payload. The paper's truck counts only on request."""
    sizes = [size for size in SIZES if paper or size != "paper"]
    return min(sizes, key=lambda size: abs(math.log(TRUCKS[size, power].capacity_kg / capacity_kg)))


def room_in(size: str, measures: Iterable[str]) -> dict[str, float]:
    """A preset's `capacity_units`, in those of the orders' measures that it has a figure for."""
    room = _ROOM.get(size, {})
    usual_names = {"cages": "roll cages", "m³": "m3"}
    spelt = {name: name.casefold().replace("_", " ") for name in measures}
    keys = {name: usual_names.get(key, key) for name, key in spelt.items()}
    return {name: room[key] for name, key in keys.items() if key in room}


def currency_of(size: str) -> str:
    return "CNY" if size == "paper" else "EUR"


def _truck(
    size: str,
    power: Power,
    capacity_kg: float,
    fixed_cost: float,
    cost_per_km: float,
    per_km: tuple[float, float],
    cooling_per_h: float,
    battery_kwh: float | None = None,
    max_charge_kw: float | None = None,
) -> VehicleType:
    paper = size == "paper"
    truck = VehicleType(
        id=f"{power}-{'4t' if paper else size}",
        power=power,
        count=1,
        capacity_kg=capacity_kg,
        fixed_cost=fixed_cost,
        cost_per_km=cost_per_km,
        cost_per_min=2.0 if paper else DRIVER_EUR_PER_MIN,
        energy_empty_per_km=per_km[0],
        energy_full_per_km=per_km[1],
        cooling_closed_per_h=cooling_per_h,
        cooling_open_per_h=2 * cooling_per_h,
        cooling_per_door=cooling_per_h / 16,
        max_shift_min=None if paper else 600,
        battery_kwh=battery_kwh,
        reserve=0.1 if battery_kwh else 0.0,
        max_charge_kw=max_charge_kw,
    )
    return truck if size in ("van", "paper") else under_rule(truck, "eu")


TRUCKS: dict[tuple[str, Power], VehicleType] = {
    (size, power): _truck(size, power, *figures)  # type: ignore[arg-type, misc]
    for size, power, *figures in (
        # payload kg, fixed, per km, energy per km empty and full, fridge per h, battery, kW
        ("van", "diesel", 1100, 45, 0.11, (0.10, 0.125), 0.4),
        ("van", "electric", 800, 65, 0.075, (0.30, 0.35), 1.0, 68, 115),
        ("7.5t", "diesel", 3000, 80, 0.11, (0.179, 0.21), 0.8),
        ("7.5t", "electric", 2400, 130, 0.075, (0.55, 0.70), 2.0, 110, 50),
        ("18t", "diesel", 9000, 130, 0.158, (0.301, 0.431), 1.5),
        ("18t", "electric", 8000, 210, 0.105, (0.85, 1.20), 4.0, 250, 150),
        ("paper", "diesel", 4000, 300, 0.5, (0.14, 0.18), 0.8),
        ("paper", "electric", 4000, 350, 0.5, (0.25, 0.32), 2.0, 100),
    )
}

# Sizes on sale, with an assumed payload for the two that have no preset.
PAYLOADS_KG: dict[Power, dict[str, float]] = {
    power: {
        SIZES["van"]: TRUCKS["van", power].capacity_kg,
        SIZES["7.5t"]: TRUCKS["7.5t", power].capacity_kg,
        "12 t truck": 5500 if power == "diesel" else 4700,
        SIZES["18t"]: TRUCKS["18t", power].capacity_kg,
        "26 t truck": 14000 if power == "diesel" else 12500,
    }
    for power in get_args(Power)
}
