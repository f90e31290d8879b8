"""Small random scenarios that switch every rule on and off."""

import numpy as np
from hypothesis import strategies as st

from coldroute.model.scenario import Scenario


@st.composite
def days(draw):
    return random_day(draw(st.integers(0, 2**32)))


def random_day(seed, most_customers=9):
    """Each rule is on or off by the toss of a coin. One day in four has no working rules."""
    rng = np.random.default_rng(seed)

    def on():
        return bool(rng.integers(2))

    def some(**ranges):
        """Each field is either left out, or drawn anew for every site."""
        used = {name: span for name, span in ranges.items() if on()}
        return lambda: {name: float(rng.uniform(*span)) for name, span in used.items()}

    def place(name):
        return {"id": name, "x": rng.uniform(0, 60), "y": rng.uniform(0, 60)}

    depot = some(open=(300, 420), close=(900, 1300), charge_kw=(20, 90), setup_min=(0, 9))
    depots = [place(f"D{n}") | depot() for n in range(rng.integers(1, 4))]
    charger = some(setup_min=(0, 9), price_per_kwh=(0.1, 0.8))
    stations = [
        place(f"S{n}") | charger() | {"charge_kw": rng.uniform(20, 150)}
        for n in range(rng.integers(4))
    ]
    truck = some(
        fixed_cost=(0, 200),
        cost_per_km=(0, 1),
        cost_per_min=(0, 0.5),
        energy_full_per_km=(0.5, 0.7),
        cooling_closed_per_h=(0, 4),
        cooling_open_per_h=(0, 8),
        cooling_per_door=(0, 0.5),
        max_shift_min=(200, 600),
        reserve=(0, 0.2),
        max_charge_kw=(20, 80),
    )
    powers = rng.choice(["electric", "diesel"], rng.integers(1, 4)).tolist()
    trucks = [
        truck()
        | {"id": f"T{n}", "power": power, "count": int(rng.integers(1, 2 + most_customers // 3))}
        | {"capacity_kg": rng.uniform(300, 1500), "energy_empty_per_km": rng.uniform(0.2, 0.5)}
        | {"battery_kwh": rng.uniform(25, 80), "depot": depots[-1]["id"] if on() else None}
        for n, power in enumerate(powers)
    ]
    order = some(demand_kg=(0, 400), pickup_kg=(0, 300), service_min=(0, 30), weight=(0, 5))
    timed, fuzzy, products, barred = on(), on(), on(), on()
    customers = []
    for n in range(rng.integers(1 + most_customers // 10 * 7, 1 + most_customers)):
        customer, start = place(f"C{n}") | order(), rng.uniform(420, 800)
        if timed:
            customer |= {"window_start": start, "window_end": start + rng.uniform(0, 90)}
        if timed and fuzzy:
            customer |= {"earliest": start - rng.uniform(0, 90), "latest": start + 150}
        if products:
            customer["product"] = [None, "frozen", "chilled"][rng.integers(3)]
        if barred and rng.random() < 0.4:
            customer["vehicle_types"] = [t["id"] for t in trucks if rng.random() < 0.6]
        customers.append(customer)
    travel = {"speed_kmh": 50, "detour": 1.2}
    if on():
        km = rng.uniform(2, 60, (len(depots) + len(stations) + len(customers),) * 2)
        km[rng.random(km.shape) < 0.1 * on()] = np.inf
        np.fill_diagonal(km, 0)
        travel = {"distance_km": km, "duration_min": km * rng.uniform(0.8, 1.6, km.shape)}
    goods = some(decay_closed_per_h=(0, 0.05), decay_open_per_h=(0, 0.1), cooling_factor=(0.5, 2))
    rates = {f"{when}_per_min": (0, 2) for when in ("early", "late", "too_early", "too_late")}
    day = {
        "depots": depots,
        "stations": stations,
        "customers": customers,
        "vehicle_types": trucks,
        "products": {name: goods() | {"value_per_kg": 4} for name in ("frozen", "chilled")},
        "travel": travel,
        "energy": {
            "diesel": {"price": 1.8, "co2_kg": 3.2},
            "electric": {"price": 0.25, "co2_kg": 0.3},
        },
        "service": some(alpha=(0.3, 3), beta=(0.3, 3), **rates)(),
        "rules": {
            "windows": "soft" if on() else "hard",
            "return_to": "origin" if on() else "nearest",
            "departure": "fixed" if on() else "free",
        },
    }
    if rng.random() < 0.1:
        _price_by_km_alone(day)
    if rng.random() < 0.75:
        _add_working_rules(day, rng, on)
    return Scenario.parse(day)


def _price_by_km_alone(day):
    """The search takes a shortcut on such days, and chance alone would never draw one."""
    for truck in day["vehicle_types"]:
        for name in [name for name in truck if name.startswith("cooling")]:
            del truck[name]
        for name in (
            "cost_per_min",
            "energy_full_per_km",
            "battery_kwh",
            "reserve",
            "max_charge_kw",
        ):
            truck.pop(name, None)
        truck["power"] = "diesel"
    for customer in day["customers"]:
        customer |= {"earliest": None, "latest": None}
    day["products"] = {name: {} for name in day["products"]}
    day["rules"]["windows"] = "hard"


def _add_working_rules(day, rng, on):
    trucks, customers, figure = day["vehicle_types"], day["customers"], rng.uniform
    by_km_alone = "battery_kwh" not in trucks[0] and on()

    def give(records, share, needs_timing=False, **fields):
        for record in records if on() and not (needs_timing and by_km_alone) else ():
            if rng.random() < share:
                record |= {name: make() for name, make in fields.items()}

    def units(most):
        return {name: float(rng.integers(most)) for name in ("cages", "m3") if rng.random() < 0.8}

    def closures():
        starts = figure(380, 900, rng.integers(1, 4))
        return [[start, start + figure(0, 120)] for start in starts]

    def breaks():
        due = {"after_driving_min": figure(60, 200), "after_work_min": figure(100, 300)}
        return {"minutes": figure(10, 45)} | {k: v for k, v in due.items() if rng.random() < 0.8}

    day["format"] = 2
    give(trucks, 0.8, capacity_units=lambda: {k: 4 + v for k, v in units(8).items()})
    give(customers, 0.9, demand_units=lambda: units(6))
    give(customers, 0.4, pickup_units=lambda: units(5))
    give(trucks, 0.8, max_trips=lambda: int(rng.integers(2, 5)))
    give(trucks, 0.9, reload_min=lambda: figure(0, 40))
    give(customers, 0.4, ready=lambda: figure(250, 650))
    give(trucks, 0.8, True, breaks=breaks)
    give(trucks, 0.8, max_driving_min=lambda: figure(150, 450))
    give(trucks, 0.6, shift_start=lambda: figure(300, 500))
    give(trucks, 0.6, shift_end=lambda: figure(800, 1200))
    give(trucks, 0.8, True, min_paid_min=lambda: figure(100, 400))
    overtime = {"overtime_after_min": lambda: figure(100, 400), "overtime_per_min": rng.random}
    give(trucks, 0.8, True, **overtime)
    give(customers, 0.6, True, closed=closures)
    give(customers, 0.4, True, max_aboard_min=lambda: figure(60, 300))
    give(day["products"].values(), 0.6, True, max_aboard_min=lambda: figure(100, 300))
    give(customers, 0.15, electric_only=lambda: True)
    give(customers, 0.3, depot=lambda: str(rng.choice([depot["id"] for depot in day["depots"]])))
    give(trucks, 0.4, products=lambda: [name for name in day["products"] if on()])
