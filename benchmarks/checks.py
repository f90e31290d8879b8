"""How long the work outside the search takes: who cannot be served, and today's plan.

    python -m benchmarks.checks [--short]

The days are made up from a seed, so it needs no data. Times are processor seconds.
"""

import argparse
import random
import time
from collections.abc import Callable
from dataclasses import replace

from benchmarks.table import Figure
from coldroute.defaults import presets
from coldroute.diagnose.never import never_served
from coldroute.diagnose.unserved import explain_unserved
from coldroute.edits.controls import apply_controls, rewritten_parts
from coldroute.evaluation.pricing import Pricer
from coldroute.inputs.build.fleet.default_fleet import size_fleet
from coldroute.inputs.build.fleet.trial_rounds import TrialRounds
from coldroute.manual.today import price_today
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario


def day(customers: int, depots: int, types: int, **truck: object) -> Scenario:
    dice = random.Random(1)

    def place(name: str) -> dict[str, object]:
        return {"id": name, "x": dice.uniform(0, 60), "y": dice.uniform(0, 60)}

    def order(start: float) -> dict[str, object]:
        window = {"window_start": start, "window_end": start + 120, "latest": start + 165}
        return window | {"demand_kg": dice.uniform(50, 400), "service_min": 10}

    preset = presets.TRUCKS["7.5t", "electric" if "battery_kwh" in truck else "diesel"]
    return Scenario.parse(
        {
            "depots": [place(f"D{n}") | {"open": dice.uniform(300, 360)} for n in range(depots)],
            "customers": [place(f"C{n}") | order(dice.uniform(420, 780)) for n in range(customers)],
            "vehicle_types": [
                preset.replace(**{"id": f"T{n}", "capacity_kg": 3000 + n, "count": 50} | truck)
                for n in range(types)
            ],
            "travel": {"speed_kmh": 45, "detour": presets.DETOUR},
            "energy": presets.ENERGY,
            "service": presets.SERVICE,
            "rules": {"return_to": "origin"},
        }
    )


def with_today(scenario: Scenario) -> Scenario:
    """Today's plan as a bare file gives it: trucks and orders, but no types, depots or times."""
    rounds = TrialRounds(scenario)
    today = [
        {"vehicle": f"V{n}", "stops": [{"customer": name} for name in truck.route.customers]}
        for n, truck in enumerate(iter(lambda: rounds.send(scenario.vehicle_types[0]), None))
    ]
    return scenario.replace(today=today)


def unsolved(original: Scenario, controls: Controls) -> Result:
    scenario = apply_controls(original, controls)
    plans = (Pricer(scenario).plan(()).as_plan(),)
    parts = rewritten_parts(original, scenario)
    return Result(scenario=scenario, controls=controls, original=parts, plans=plans)


def measure(work: str, most_s: float, do: Callable[[], object]) -> None:
    started = time.process_time()
    do()
    took_s = time.process_time() - started
    print(Figure(work, f"{most_s:g} s", f"{took_s:.2f} s", took_s <= most_s), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="a tenth of the customers")
    tenth = 10 if parser.parse_args().short else 1
    few, many = 100 // tenth, 1000 // tenth
    causes: dict[str, dict[str, float]] = {
        "load": {"capacity_kg": 1},
        "shift": {"max_shift_min": 5},
        "range": {"battery_kwh": 0.1},
    }
    for cause, truck in causes.items():
        hopeless = day(few, 50, 100, **truck)
        work = f"Who cannot be served: {few} customers, 50 depots, 100 types, all for {cause}"
        measure(work, 1, lambda: never_served(hopeless))  # noqa: B023
    large = day(5 * many, 3, 3)
    measure(f"Who cannot be served: {5 * many:,} customers, none", 1, lambda: never_served(large))

    usual = with_today(day(many, 3, 3))
    measure(f"Sizing a fleet for {many:,} customers", 2, lambda: size_fleet(usual))
    first, moved = (unsolved(usual, Controls(tolerance_min=minutes)) for minutes in (None, 90))
    measure(f"Today's plan, {many:,} customers", 2, lambda: price_today(first))
    measure("Today's plan again, after a control has moved", 0.5, lambda: price_today(moved))

    today = price_today(first)
    assert today
    routes = [replace(detail.route, vehicle_type="T0") for detail in today.detail.routes[::2]]
    short = usual.replace(vehicle_types=[usual.vehicle_types[0].replace(count=len(routes))])
    left_out = many - sum(len(route.customers) for route in routes)
    measure(f"Reasons for {left_out} left out", 3, lambda: explain_unserved(short, routes))


if __name__ == "__main__":
    main()
