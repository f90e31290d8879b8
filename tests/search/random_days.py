"""Small random scenarios that switch every rule on and off."""

import numpy as np
from hypothesis import strategies as st

from coldroute.model.scenario import Scenario


@st.composite
def days(draw):
    """Hypothesis chooses the rules; a seeded generator fills in ordinary figures."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))

    def on():
        return draw(st.booleans())

    def some(**ranges):
        """Each field is either left out, or drawn anew for every site."""
        used = {name: span for name, span in ranges.items() if on()}
        return lambda: {name: float(rng.uniform(*span)) for name, span in used.items()}

    def place(name):
        return {"id": name, "x": rng.uniform(0, 60), "y": rng.uniform(0, 60)}

    depot = some(open=(300, 420), close=(900, 1300), charge_kw=(20, 90), setup_min=(0, 9))
    depots = [place(f"D{n}") | depot() for n in range(draw(st.integers(1, 3)))]
    charger = some(setup_min=(0, 9), price_per_kwh=(0.1, 0.8))
    stations = [
        place(f"S{n}") | charger() | {"charge_kw": rng.uniform(20, 150)}
        for n in range(draw(st.integers(0, 3)))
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
    powers = draw(st.lists(st.sampled_from(["electric", "diesel"]), min_size=1, max_size=3))
    trucks = [
        truck()
        | {"id": f"T{n}", "power": power, "count": draw(st.integers(1, 4))}
        | {"capacity_kg": rng.uniform(300, 1500), "energy_empty_per_km": rng.uniform(0.2, 0.5)}
        | {"battery_kwh": rng.uniform(25, 80), "depot": depots[-1]["id"] if on() else None}
        for n, power in enumerate(powers)
    ]
    order = some(demand_kg=(0, 400), pickup_kg=(0, 300), service_min=(0, 30), weight=(0, 5))
    timed, fuzzy, products, barred = on(), on(), on(), on()
    customers = []
    for n in range(draw(st.integers(1, 9))):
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
    return Scenario.parse(
        {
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
    )
