"""Each reason has the figure worked out on paper, and its remedy works."""

import random
from dataclasses import replace

import numpy as np
import pytest

from coldroute.diagnose.obstacles import Cause
from coldroute.diagnose.unserved import explain_unserved, fleet_shortfall, never_served
from coldroute.evaluation.pricing import Pricer
from coldroute.model.network import Network
from coldroute.model.plan import Charge, Route, Visit
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.travel.straight import travel_matrices
from tests.model.by_hand import DIESEL_ROUTE, ELECTRIC_ROUTE, SCENARIO, changed

NUMBER = {site.id: number for number, site in enumerate(SCENARIO.sites)}
EARLY = {"window_start": 365, "window_end": 400}


def flags(scenario):
    return {entry.customer: entry for entry in never_served(scenario)}


def roads(*cuts, **minutes):
    """Matrices with no road for each ``"AB"`` in `cuts`, and other minutes for some legs."""
    km, time = travel_matrices(SCENARIO)
    for (origin, destination), value in (dict.fromkeys(cuts, np.inf) | minutes).items():
        time[NUMBER[origin], NUMBER[destination]] = value
    return {"distance_km": km, "duration_min": time}


def test_nothing_is_flagged_on_a_day_that_can_be_served():
    assert (never_served(SCENARIO), fleet_shortfall(SCENARIO)) == ((), "")


# C lies 50 km from W, takes 20 min and admits only the electric truck.
@pytest.mark.parametrize(
    ("changes", "cause", "told", "remedy"),
    [
        (
            {"C": {"demand_kg": 1200}},
            Cause.TOO_HEAVY,
            "weighs 1,200 kg and electric carries 500 kg. Split it into 3 loads",
            {"C": {"demand_kg": 400}},
        ),
        (
            {"C": {"pickup_kg": 500.5}},
            Cause.TOO_HEAVY,
            "pickup weighs 500.5 kg",
            {"electric": {"capacity_kg": 500.5}},
        ),
        (
            {"C": EARLY},
            Cause.WINDOW,
            "arrives at 06:50 at the earliest; the last acceptable start is 06:40. Allow it 10 min",
            {"C": {"window_end": 410}},
        ),
        (
            # From S and back: 40 km x (0.6 + 0.5), 3 kW x 80 min shut, 6 kW x 20 min open, and 0.5.
            {"electric": {"battery_kwh": 50}},
            Cause.RANGE,
            "needs 50.5 kWh from its last charge to its next and has 45.0 kWh above its reserve, "
            "so 5.5 kWh are missing",
            {"electric": {"battery_kwh": 57}},
        ),
        (
            {"electric": {"count": 0}},
            Cause.NOT_ADMITTED,
            "admits only electric, of which the fleet has 0",
            {"electric": {"count": 1}},
        ),
        (
            {"C": {"vehicle_types": []}},
            Cause.NOT_ADMITTED,
            "admits 0 of the 2 truck types",
            {"C": {"vehicle_types": ["diesel"]}},
        ),
        (
            {"W": {"close": 560}, "E": {"close": 560}},
            Cause.DEPOT_HOURS,
            "09:30 at the earliest and the depot closes at 09:20. Keep the depot open 10 min",
            {"W": {"close": 570}},
        ),
        (
            {"electric": {"max_shift_min": 100}},
            Cause.SHIFT,
            "needs 120 min for this trip alone and a shift lasts at most 100 min",
            {"electric": {"max_shift_min": 120}},
        ),
        (
            {"electric": {"max_shift_min": 120}, "rules": {"departure": "fixed"}},
            Cause.SHIFT,
            "needs 210 min",
            {"rules": {"departure": "free"}},
        ),
        (
            {"travel": roads(*(f"{site}C" for site in "WESABD"))},
            Cause.NO_ROAD,
            "none leads from W to it",
            {"travel": roads()},
        ),
    ],
)
def test_a_flag_gives_its_figure_and_goes_with_its_remedy(changes, cause, told, remedy):
    scenario = changed(**changes)
    flag = flags(scenario)["C"]
    assert flag.cause == cause and told in flag.reason
    assert "C" not in flags(changed(scenario, **remedy))
    others = [DIESEL_ROUTE, Route("diesel", "E", "E", 400, (Visit("D", 440),))]
    assert [entry.reason for entry in explain_unserved(scenario, others)] == [flag.reason]


def test_every_obstacle_of_the_closest_truck_is_told():
    flag = flags(changed(C=EARLY | {"demand_kg": 1200, "vehicle_types": None}))["C"]
    assert [obstacle.cause for obstacle in flag.obstacles] == [Cause.TOO_HEAVY, Cause.WINDOW]
    assert "diesel carries 1,000 kg" in flag.reason


def test_no_order_is_called_too_heavy_while_a_truck_can_carry_it():
    scenario = changed(
        A={"demand_kg": 450},
        diesel={"capacity_kg": 100},
        electric={"battery_kwh": 20, "max_shift_min": 60},
    )
    assert [found.cause for found in flags(scenario)["A"].obstacles] == [Cause.SHIFT, Cause.RANGE]


def test_soft_windows_never_rule_a_customer_out():
    assert not flags(changed(C=EARLY, rules={"windows": "soft"}))


def test_a_charger_that_is_itself_out_of_range_does_not_help():
    far = changed(D={"x": 400, "y": 0, "vehicle_types": ["electric"]}, S={"x": 395, "y": 0})
    assert Cause.RANGE in [obstacle.cause for obstacle in flags(far)["D"].obstacles]


def test_a_quicker_way_by_another_customer_is_not_flagged_but_is_told_afterwards():
    slow = roads(**{f"{site}C": 300 for site in "WESAD"})  # by B it takes 30 + 15 + 40 min
    scenario = changed(travel=slow)
    assert not flags(scenario)
    (told,) = (e.reason for e in explain_unserved(scenario, [DIESEL_ROUTE]) if e.customer == "C")
    assert told.startswith("Unreachable in its window: on a trip of its own")


def test_a_shortfall_counts_only_orders_that_could_be_served():
    heavy = changed(A={"demand_kg": 1000}, B={"demand_kg": 900}, D={"demand_kg": 5000})
    told = fleet_shortfall(heavy, never_served(heavy))
    assert "other orders weigh 2,150 kg and the fleet carries 1,500 kg, so at least 650 kg" in told


def reason_for_b(**changes):
    scenario = changed(**{"B": {"vehicle_types": ["diesel"]} | changes.pop("B", {})}, **changes)
    only_a = replace(DIESEL_ROUTE, stops=DIESEL_ROUTE.stops[:1])
    (entry,) = explain_unserved(scenario, [only_a, ELECTRIC_ROUTE])
    return entry.reason


def test_a_full_fleet_is_told_from_what_can_never_be_served():
    told = reason_for_b(B={"demand_kg": 700})
    assert told.startswith("Fleet full") and told.endswith("Add one diesel.")
    assert "weighs 700 kg and the most room left on one is 600 kg" in told
    assert "found no gap" in reason_for_b()


def test_a_fleet_with_a_truck_to_spare_is_not_called_full():
    assert reason_for_b(diesel={"count": 3}).startswith("Not placed: 2 unused diesel")


def random_day(rng):
    km = travel_matrices(SCENARIO)[0] * np.exp(
        [[rng.uniform(-1.5, 0.7) for _ in NUMBER] for _ in NUMBER]
    )
    closes = {name: rng.uniform(380, 560) for name in "ABCD"}
    return changed(
        **{
            name: {"earliest": 0, "window_start": t - 20, "window_end": t, "latest": t}
            for name, t in closes.items()
        },
        W={"close": rng.uniform(480, 800)},
        diesel={"count": rng.randint(0, 1), "max_shift_min": rng.uniform(80, 300)},
        electric={"battery_kwh": rng.uniform(25, 70)},
        travel=rng.choice([{}, {"distance_km": km, "duration_min": km}]),
        rules={"return_to": rng.choice(["nearest", "origin"])},
    )


def random_route(network, rng):
    """Any stops in any order, driven without a pause."""
    kind = rng.choice([kind for kind in network.scenario.vehicle_types if kind.count])
    start, end = rng.choice("WE"), rng.choice("WE")
    now, here, stops = 360, start, []
    for name in rng.sample("ABCDS" if kind.electric else "ABCD", rng.randint(1, 3)):
        now, here = now + network.leg(NUMBER[here], NUMBER[name])[1], name
        stops.append(Charge(name, now, rng.uniform(0, 30)) if name == "S" else Visit(name, now))
        now += 5 + stops[-1].charge_kwh if name == "S" else network.customers[name].service_min
    return Route(kind.id, start, end, 360, tuple(stops))


def test_no_lawful_route_serves_a_flagged_customer():
    rng, flagged, lawful = random.Random(1), 0, 0
    for _ in range(60):
        day = random_day(rng)
        never, pricer, network = set(flags(day)), Pricer(day), Network(day)
        routes = (random_route(network, rng) for _ in range(150))
        served = {name for r in routes if not pricer.route(r).faults for name in r.customers}
        assert not served & never
        flagged, lawful = flagged + len(never), lawful + len(served)
    assert flagged > 40 and lawful > 40


def solve(scenario):
    from coldroute import solver

    return solver.solve(scenario, Controls(), Settings(generations=2, threads=1))


def test_a_solve_explains_a_full_fleet_and_the_added_truck_serves_it():
    scenario = changed(A={"demand_kg": 1000}, B={"demand_kg": 900})
    (entry,) = solve(scenario).unserved
    assert entry.reason.startswith("Fleet full") and entry.reason.endswith("Add one diesel.")
    assert solve(changed(scenario, diesel={"count": 2})).unserved == ()


def test_charging_that_takes_too_long_is_not_blamed_on_a_full_fleet():
    # C is within range only by way of S, which takes 140 min of driving and 20 of service.
    scenario = changed(electric={"battery_kwh": 64, "max_shift_min": 150})
    assert not flags(scenario)
    (entry,) = solve(scenario).unserved
    assert entry.customer == "C"
    assert entry.reason.startswith("Out of range: electric needs 62.5 kWh there and back")
