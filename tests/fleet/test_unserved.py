"""Each reason has the figure worked out on paper, and its remedy works."""

import random
from dataclasses import replace

import numpy as np
import pytest

from coldroute.diagnose import best_case, unserved
from coldroute.diagnose.never import fleet_shortfall, never_served
from coldroute.diagnose.unserved import explain_unserved
from coldroute.evaluation.earliest import earliest, untimed
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.rules import aboard, access, breaks, energy, load, shift, time
from coldroute.model.network import Network
from coldroute.model.plan import Charge, Route, Visit
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Settings
from coldroute.travel.straight import travel_matrices
from tests.model.by_hand import DIESEL_ROUTE, ELECTRIC_ROUTE, SCENARIO, changed
from tests.model.two_trips import DAY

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
            load.TOO_HEAVY,
            "electric carries 1,200 kg, over its 500 kg. Split it into 3 loads",
            {"C": {"demand_kg": 400}},
        ),
        (
            {"C": {"pickup_kg": 500.5}},
            load.TOO_HEAVY,
            "carries 500.5 kg",
            {"electric": {"capacity_kg": 500.5}},
        ),
        (
            {"C": EARLY},
            time.WINDOW,
            "serves C at 06:50, outside the acceptable 06:05 to 06:40. Allow it 10 min",
            {"C": {"window_end": 410}},
        ),
        (
            # From S and back: 40 km x (0.6 + 0.5), 3 kW x 80 min shut, 6 kW x 20 min open, and 0.5.
            {"electric": {"battery_kwh": 50}},
            energy.RANGE,
            "needs 50.5 kWh from its last charge to its next and has 45.0 kWh above its reserve, "
            "so 5.5 kWh are missing",
            {"electric": {"battery_kwh": 57}},
        ),
        (
            {"electric": {"count": 0}},
            access.NOT_ADMITTED,
            "admits only electric, of which the fleet has 0",
            {"electric": {"count": 1}},
        ),
        (
            {"C": {"vehicle_types": []}},
            access.NOT_ADMITTED,
            "no truck may serve it; diesel is not admitted",
            {"C": {"vehicle_types": ["diesel"]}},
        ),
        (
            {"W": {"close": 560}, "E": {"close": 560}},
            time.DEPOT_HOURS,
            "returns at 09:30, after W closes at 09:20. Keep the depot open 10 min",
            {"W": {"close": 570}},
        ),
        (
            {"electric": {"max_shift_min": 100}},
            shift.SHIFT,
            "works 120 min, over its 100 min shift",
            {"electric": {"max_shift_min": 120}},
        ),
        (
            {"electric": {"max_shift_min": 120}, "rules": {"departure": "fixed"}},
            shift.SHIFT,
            "works 210 min",
            {"rules": {"departure": "free"}},
        ),
        (
            {"travel": roads(*(f"{site}C" for site in "WESABD"))},
            access.NO_ROAD,
            "has no road to C",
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
    assert [fault.rule for fault in flag.faults] == [load.TOO_HEAVY, time.WINDOW]
    assert "diesel carries 1,200 kg, over its 1,000 kg" in flag.reason


def test_no_order_is_called_too_heavy_while_a_truck_can_carry_it():
    scenario = changed(
        A={"demand_kg": 450},
        diesel={"capacity_kg": 100},
        electric={"battery_kwh": 20, "max_shift_min": 60},
    )
    assert [fault.rule for fault in flags(scenario)["A"].faults] == [shift.SHIFT, energy.RANGE]


def test_soft_windows_never_rule_a_customer_out():
    assert not flags(changed(C=EARLY, rules={"windows": "soft"}))


def test_a_charger_that_is_itself_out_of_range_does_not_help():
    far = changed(D={"x": 400, "y": 0, "vehicle_types": ["electric"]}, S={"x": 395, "y": 0})
    assert energy.RANGE in [fault.rule for fault in flags(far)["D"].faults]


def test_a_quicker_way_by_another_customer_is_not_flagged_but_is_told_afterwards():
    slow = roads(**{f"{site}C": 300 for site in "WESAD"})  # by B it takes 30 + 15 + 40 min
    scenario = changed(travel=slow)
    assert not flags(scenario)
    (told,) = (e.reason for e in explain_unserved(scenario, [DIESEL_ROUTE]) if e.customer == "C")
    assert told.startswith("Unreachable in its window: no round with other stops was found")


def test_a_shortfall_counts_only_orders_that_could_be_served():
    heavy = changed(A={"demand_kg": 1000}, B={"demand_kg": 900}, D={"demand_kg": 5000})
    told = fleet_shortfall(heavy, never_served(heavy))
    assert "2,150 kg and the fleet carries 1,500 kg in a day, so at least 650 kg" in told


def reason_for_b(**changes):
    scenario = changed(**{"B": {"vehicle_types": ["diesel"]} | changes.pop("B", {})}, **changes)
    only_a = replace(DIESEL_ROUTE, stops=DIESEL_ROUTE.stops[:1])
    (entry,) = explain_unserved(scenario, [only_a, ELECTRIC_ROUTE])
    return entry.reason


def test_a_full_fleet_is_told_from_what_can_never_be_served():
    told = reason_for_b(B={"demand_kg": 700})
    assert told.startswith("Fleet full") and "Add one diesel." in told
    assert "the most room left on a trip is 600 kg, where the order takes 700" in told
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
    assert entry.reason.startswith("Fleet full") and "Add one diesel." in entry.reason
    assert solve(changed(scenario, diesel={"count": 2})).unserved == ()


def test_charging_that_takes_too_long_is_not_blamed_on_a_full_fleet():
    # C is within range only by way of S, which takes 140 min of driving and 20 of service.
    scenario = changed(electric={"battery_kwh": 64, "max_shift_min": 150})
    assert not flags(scenario)
    (entry,) = solve(scenario).unserved
    assert entry.customer == "C"
    assert entry.reason.startswith("Longer than a shift: on the best trip of its own that was")


# P lies 30 km from W and 70 from E, and takes 20 min. Both depots open at 06:00.
@pytest.mark.parametrize(
    ("changes", "rule", "told"),
    [
        ({"P": {"demand_units": {"cages": 7}}}, load.TOO_BULKY, "7 cages, over its 6 cages"),
        ({"P": {"electric_only": True}, "van": {"power": "diesel"}}, access.NOT_ADMITTED, "diesel"),
        ({"van": {"products": ["chilled"]}}, access.NOT_ADMITTED, "does not carry the product"),
        ({"P": {"depot": "E"}, "van": {"depot": "W"}}, access.WRONG_DEPOT, "start from E"),
        ({"P": {"max_aboard_min": 25}}, aboard.ABOARD, "aboard for 30 min"),
        ({"P": {"latest": 600, "closed": [[400, 700]]}}, time.CLOSED, "from 06:40 to 11:40"),
        ({"P": {"ready": 1010}}, time.DEPOT_HOURS, "returns at 18:10"),
        ({"van": {"shift_end": 430}}, time.SHIFT_HOURS, "returns at 07:20"),
        ({"van": {"max_driving_min": 50}}, shift.DRIVING, "drives for 60 min"),
        ({"P": {"service_min": 140}}, breaks.NO_BREAK, "works 140 min without a break"),
        (
            {"van": {"max_shift_min": 100, "breaks": {"minutes": 30, "after_driving_min": 40}}},
            shift.SHIFT,
            "works 110 min",
        ),
    ],
)
def test_a_flag_names_the_working_rule(changes, rule, told):
    flag = flags(changed(DAY, **changes))["P"]
    assert flag.cause == rule and told in flag.reason


def reason_for_q(**changes):
    day = changed(DAY, van={"power": "diesel", "max_trips": 1} | changes.pop("van", {}), **changes)
    pricer = Pricer(day)
    only_p = earliest(pricer, untimed(pricer, [["P"]], "van", "W")).route
    return explain_unserved(day, [only_p])[0].reason


def test_a_second_trip_is_suggested_only_where_it_would_do():
    assert "A second trip would also do: allow van 2 trips" in reason_for_q()
    assert "trip would" not in reason_for_q(van={"max_shift_min": 200})
    late_goods = reason_for_q(Q={"ready": 500}, rules={"departure": "fixed"})
    assert late_goods.startswith(time.NOT_READY) and "A second trip" in late_goods


def test_a_full_fleet_names_the_measure_that_is_short_and_the_priorities():
    told = reason_for_q(P={"demand_kg": 10, "weight": 5})
    assert "the most room left on a trip is 0 cages, where the order takes 4" in told
    assert "priorities" in told and "priorities" not in reason_for_q()


def test_a_shortfall_counts_every_measure_and_every_trip():
    assert fleet_shortfall(DAY) == ""
    one_trip = changed(DAY, van={"max_trips": 1, "capacity_kg": 5000})
    assert "at least 4 cages will be left out" in fleet_shortfall(one_trip)


def test_customers_who_can_only_be_served_together_are_not_ruled_out():
    ring = [[0, 5, None], [None, 0, 5], [5, None, 0]]
    day = Scenario.parse(
        {
            "depots": [{"id": "D", "x": 0, "y": 0}],
            "customers": [{"id": name, "x": 1, "y": 0} for name in "AB"],
            "vehicle_types": [{"id": "van", "power": "diesel", "count": 1, "capacity_kg": 1}],
            "travel": {"distance_km": ring, "duration_min": ring},
        }
    )
    assert never_served(day) == ()
    assert all("no round with other stops was found" in e.reason for e in explain_unserved(day, []))


def test_a_long_row_of_chargers_is_not_called_out_of_range():
    row = [{"id": f"S{n}", "x": 0, "y": 80 * n, "charge_kw": 300} for n in range(1, 8)]
    van = {"breaks": None, "depot": "W"}
    day = changed(DAY, stations=row, Q={"y": 600}, van=van, W={"close": 5000})
    assert explain_unserved(day, [])[1].reason.startswith("Not placed: 1 unused van could")


def test_the_check_does_not_try_every_depot_with_every_type(monkeypatch):
    depots = [SCENARIO.depots[0].replace(id=f"D{n}", x=-n) for n in range(50)]
    kinds = [SCENARIO.vehicle_types[0].replace(id=f"T{n}", max_shift_min=n) for n in range(10)]
    day = SCENARIO.replace(depots=depots, vehicle_types=kinds, customers=SCENARIO.customers[:2])
    trips, times = [], best_case._Trip.times
    monkeypatch.setattr(best_case._Trip, "times", lambda *a: trips.append(a) or times(*a))
    assert (len(never_served(day)), len(trips)) == (2, 20)


def test_both_checks_obey_stop(monkeypatch):
    day, asked = changed(diesel={"count": 0}, electric={"count": 0}), iter((False, True))
    assert len(never_served(day, lambda: next(asked))) == 1
    monkeypatch.setattr(unserved, "_GRACE_S", -1)
    assert all("was stopped" in entry.reason for entry in explain_unserved(day, [], lambda: True))
