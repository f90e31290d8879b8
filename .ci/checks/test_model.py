"""The plain evaluator against the independent checker, on plans good and bad."""

import importlib.util
import json
import random
import sys
from collections import Counter
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path

import pytest
from pydantic import TypeAdapter
from pytest import approx

from coldroute.diagnose.never import never_served
from coldroute.evaluation.earliest import earliest, untimed
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.rules import access, energy, time
from coldroute.manual.routes import Rounds
from coldroute.model.network import Network
from coldroute.model.plan import Charge, Reload, Route, Unserved, Visit
from coldroute.model.result import Controls, Result
from coldroute.search.settings import Settings
from coldroute.solver import solve
from coldroute.storage import files
from coldroute.travel.straight import travel_matrices
from tests.model.by_hand import PLAN, SCENARIO

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
CASES = ("town-25", "city-100", "region-100", "region-500", "paper-c101")


@pytest.fixture(scope="module")
def checker():
    spec = importlib.util.spec_from_file_location("check_result", SHARED / "tools/check_result.py")
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def varied(scenario, rng):
    """The case with what it lacks: pickups, weights, admissions, homes, rules and matrices."""
    types = [kind.id for kind in scenario.vehicle_types]
    customers = [
        customer.replace(
            pickup_kg=rng.choice([0, 0, rng.uniform(0, 2000)]),
            weight=rng.choice([None, 0, rng.uniform(0, 500)]),
            product=rng.choice([None, *scenario.products]),
            vehicle_types=rng.choice([None] * 12 + [types[:1], []]),
            **dict.fromkeys(rng.sample(["earliest", "window_start", "window_end", "latest"], 2)),
        )
        for customer in scenario.customers
    ]
    km, minutes = travel_matrices(scenario)
    skew = [[rng.uniform(0.8, 1.3)] for _ in km]
    roads = {"distance_km": km * skew, "duration_min": minutes * skew[::-1]}
    homes = [None, None, scenario.depots[-1].id]
    return scenario.replace(
        customers=customers,
        vehicle_types=[kind.replace(depot=rng.choice(homes)) for kind in scenario.vehicle_types],
        travel=rng.choice([scenario.travel, roads]),
        service=scenario.service.replace(
            alpha=rng.uniform(0.3, 3), beta=0.5, too_early_per_min=1, too_late_per_min=2
        ),
        rules={
            "windows": rng.choice(["hard", "soft"]),
            "return_to": rng.choice(["nearest", "origin"]),
            "departure": rng.choice(["free", "free", "fixed"]),
        },
    )


def random_route(network, rng):
    """A route whose times can be driven, and which may or may not keep the other rules."""
    scenario = network.scenario
    kind, depot = rng.choice(scenario.vehicle_types), rng.choice(scenario.depots)
    sites = sorted(rng.sample(scenario.customers, rng.randint(1, 4)), key=lambda c: c.windows.end)
    if kind.electric and rng.random() < 0.6:
        chargers = [site for site in network.chargers.values() if site.charge_kw]
        sites.insert(rng.randint(0, len(sites)), rng.choice(chargers))
    now = depart = max(0, depot.open + rng.choice([0, 0, rng.uniform(-20, 200)]))
    here, stops = network.charger_number[depot.id], []
    for site in sites:
        visit = hasattr(site, "windows")
        stop = Visit(site.id, 0) if visit else Charge(site.id, 0, rng.uniform(0, 25))
        now += network.leg(here, here := network.number_of(stop))[1]
        if visit:
            now = max(now, site.windows.start + rng.uniform(-100, 60))
        stops.append(replace(stop, start=now))
        if visit:
            now += site.service_min
        else:
            kw = min(site.charge_kw, kind.max_charge_kw or site.charge_kw)
            now += site.setup_min + 60 * stop.charge_kwh / kw
    end = rng.choice([depot, rng.choice(scenario.depots)])
    return Route(kind.id, depot.id, end.id, depart, tuple(stops))


@pytest.mark.parametrize("case", CASES)
def test_both_evaluators_give_the_same_prices_and_verdicts(case, checker):
    rng, verdicts = random.Random(case), []
    content = (SHARED / "cases" / f"{case}.json").read_bytes()
    published = files.from_json(content)
    for scenario in (published, *(varied(published, rng) for _ in range(8))):
        model = checker.Model(
            json.loads(content if scenario is published else files.to_json(scenario))
        )
        pricer, network = Pricer(scenario), Network(scenario)
        for _ in range(100):
            route = random_route(network, rng)
            rest = [Unserved(c, "Left out.") for c in network.customers if c not in route.customers]
            ours = pricer.plan([route], rest)
            theirs = model.price(as_in_a_file(route, rest))
            assert asdict(ours.cost_parts) == approx(theirs.parts, rel=1e-9), route
            assert (ours.satisfaction, ours.co2_kg, ours.distance_km) == approx(
                (theirs.satisfaction, theirs.co2_kg, theirs.distance_km), rel=1e-9
            )
            assert bool(ours.faults) == bool(theirs.faults), (ours.faults, theirs.faults)
            verdicts.append(bool(ours.faults))
    assert 50 < sum(verdicts) < len(verdicts) - 50, "both verdicts must be well tried"


def as_in_a_file(route, unserved):
    left_out = [{"customer": entry.customer, "reason": entry.reason} for entry in unserved]
    return {"routes": [TypeAdapter(Route).dump_python(route, mode="json")], "unserved": left_out}


def test_the_checker_agrees_with_the_figures_worked_out_on_paper(checker):
    result = Result(scenario=SCENARIO, plans=[PLAN])
    assert checker.check(json.loads(files.to_json(result)), all_served=True)[1] == []
    wrong = result.replace(plans=[replace(PLAN, co2_kg=PLAN.co2_kg + 0.01)])
    assert checker.check(json.loads(files.to_json(wrong)))[1]


def test_the_checker_accepts_the_format_1_result(checker):
    stored = json.loads((ROOT / "tests/model/format_1/result.json").read_bytes())
    assert checker.check(stored)[1] == []


OPERATIONS = ("wholesale-60", "wholesale-150", "countryside-50")


@pytest.mark.parametrize("case", OPERATIONS)
def test_the_examples_price_as_published(case):
    result = files.read_result(SHARED / "operations/examples" / f"{case}.json")
    (plan,) = result.plans
    ours = Pricer(result.scenario).plan(plan.routes, plan.unserved)
    assert ours.faults == ()
    assert asdict(ours.cost_parts) == approx(asdict(plan.cost_parts), rel=1e-9)
    assert (ours.satisfaction, ours.co2_kg) == approx((plan.satisfaction, plan.co2_kg), rel=1e-9)


def switched(scenario, rng):
    """The case with each rule on for some trucks and orders, and off for the others."""

    def now_and_then(value, chance=0.3):
        return value if rng.random() < chance else None

    depots = [depot.id for depot in scenario.depots]
    customers = [
        customer.replace(
            demand_kg=rng.choice([0, customer.demand_kg, customer.demand_kg]),
            pickup_kg=now_and_then(rng.uniform(0, 1500)),
            pickup_units=now_and_then({"roll cages": rng.randint(0, 9), "m3": 2}),
            product=rng.choice([None, *scenario.products]),
            ready=now_and_then(rng.uniform(300, 600), 0.1),
            closed=now_and_then([[shuts := rng.uniform(400, 900), shuts + rng.choice([0, 60])]]),
            max_aboard_min=now_and_then(rng.uniform(30, 300), 0.15),
            electric_only=now_and_then(True, 0.03),
            depot=now_and_then(rng.choice(depots), 0.05),
        )
        for customer in scenario.customers
    ]
    trucks = [
        kind.replace(
            max_trips=rng.randint(1, 3),
            reload_min=rng.choice([0, 10, 30]),
            capacity_units=rng.choice([{}, kind.capacity_units, {"m3": 3}]),
            breaks=now_and_then(
                {
                    "minutes": rng.choice([10, 45]),
                    "after_driving_min": now_and_then(rng.uniform(60, 300), 0.7),
                    "after_work_min": now_and_then(rng.uniform(120, 500), 0.7),
                },
                0.8,
            ),
            max_driving_min=now_and_then(rng.uniform(100, 500)),
            shift_start=now_and_then(rng.uniform(300, 500)),
            shift_end=now_and_then(rng.uniform(800, 1200)),
            min_paid_min=now_and_then(240),
            overtime_after_min=now_and_then(200, 0.5),
            products=now_and_then(["ambient", "chilled"], 0.15),
        )
        for kind in scenario.vehicle_types
    ]
    rules = {
        "windows": rng.choice(["hard", "soft", "soft", "soft"]),
        "return_to": rng.choice(["nearest", "origin"]),
        "departure": rng.choice(["free", "free", "fixed"]),
    }
    return scenario.replace(customers=customers, vehicle_types=trucks, rules=rules)


def working_route(pricer, rng):
    """Stops with room between them, and breaks that fall anywhere, often on an edge."""
    network, scenario = pricer.network, pricer.network.scenario
    kind, depot = rng.choice(scenario.vehicle_types), rng.choice(scenario.depots)
    stops = [Visit(c.id, 0) for c in rng.sample(scenario.customers, rng.randint(1, 3))]
    end = access.end_depot(network, depot.id, stops[-1].customer)
    if len(stops) > 1 and rng.random() < 0.6:
        at = depot if rng.random() < 0.9 else rng.choice(scenario.depots)
        kwh = rng.choice([0, rng.uniform(0, 40)]) if kind.electric or rng.random() < 0.1 else 0
        stops.insert(rng.choice([0, 1, 1, 1, 1, 1, len(stops)]), Reload(at.id, 0, kwh))
    chargers = [site for site in network.chargers.values() if energy.charging_kw(kind, site)]
    if chargers and rng.random() < 0.6:
        charge = Charge(rng.choice(chargers).id, 0, rng.uniform(0, 40))
        stops.insert(rng.randint(1, len(stops)), charge)
    depart = max(0, time.working_hours(kind, depot)[0] + rng.choice([0, 0, rng.uniform(-20, 200)]))
    route, edges = Route(kind.id, depot.id, end, depart, ()), [depart]
    for stop in stops:
        there = pricer.route(replace(route, stops=(*route.stops, stop))).stops[-2]
        start = there.arrival + rng.choice([0, 45, 45, rng.uniform(0, 100)])
        route = replace(route, stops=(*route.stops, replace(stop, start=start)))
        edges += [there.arrival, start - 45, start, start + there.busy_min]
        if isinstance(stop, Charge):
            edges += [start + there.site.setup_min] * 3
    count = rng.choice([0, 1, 1, 2]) if kind.breaks or rng.random() < 0.05 else 0
    starts = (rng.choice(edges) + rng.choice([0, rng.uniform(0, 30)]) for _ in range(count))
    return replace(route, breaks=tuple(sorted(max(0, start) for start in starts)))


@pytest.mark.parametrize("case", OPERATIONS)
def test_both_evaluators_give_the_same_verdicts_under_the_working_rules(case, checker):
    rng, alone = random.Random(case), Counter()
    published = files.from_json((SHARED / "operations" / f"{case}.json").read_bytes())
    for _ in range(20):
        scenario = switched(published, rng)
        model, pricer = checker.Model(json.loads(files.to_json(scenario))), Pricer(scenario)
        for _ in range(150):
            route = working_route(pricer, rng)
            others = (c.id for c in scenario.customers if c.id not in route.customers)
            rest = [Unserved(name, "Left out.") for name in others]
            ours, theirs = pricer.plan([route], rest), model.price(as_in_a_file(route, rest))
            assert bool(ours.faults) == bool(theirs.faults), (ours.faults, theirs.faults, route)
            if len(ours.broken) <= 1:
                alone[ours.broken[0].rule if ours.broken else "none"] += 1
            if not ours.faults:
                assert asdict(ours.cost_parts) == approx(theirs.parts, rel=1e-9), route
                assert (ours.satisfaction, ours.co2_kg) == approx(
                    (theirs.satisfaction, theirs.co2_kg), rel=1e-9
                )
    assert alone["none"] > 50 and len(alone) > 12, "each rule must decide some verdict by itself"


@pytest.mark.parametrize("case", OPERATIONS)
def test_no_route_that_the_checker_accepts_serves_a_flagged_customer(case, checker):
    rng, causes, driven = random.Random(case), set(), 0
    published = files.from_json((SHARED / "operations" / f"{case}.json").read_bytes())
    for _ in range(30):
        few = published.replace(customers=rng.sample(published.customers, 10), today=())
        scenario = switched(few, rng)
        one = rng.choice(scenario.vehicle_types).replace(
            max_shift_min=rng.uniform(60, 600), shift_end=rng.uniform(500, 1100)
        )
        anyone = [customer.replace(vehicle_types=None) for customer in scenario.customers]
        scenario = scenario.replace(vehicle_types=[one], customers=anyone)
        model, pricer = checker.Model(json.loads(files.to_json(scenario))), Pricer(scenario)
        flags = {entry.customer: entry for entry in never_served(scenario)}
        causes |= {entry.cause for entry in flags.values()}
        for customer, kind, depot in product(
            scenario.customers, scenario.vehicle_types, scenario.depots
        ):
            other = rng.choice([c.id for c in scenario.customers if c is not customer])
            for trips in ([[customer.id]], [[other], [customer.id]], [[customer.id, other]]):
                detail = earliest(pricer, untimed(pricer, trips, kind.id, depot.id))
                if not detail.faults:
                    driven, names = driven + 1, detail.route.customers
                    rest = [Unserved(c, "Left out.") for c in pricer.shares if c not in names]
                    assert not model.price(as_in_a_file(detail.route, rest)).faults
                    assert customer.id not in flags, (flags[customer.id].reason, detail.route)
    assert driven > 100 and len(causes) > 4


def test_a_planner_who_gives_the_searchs_own_order_gets_as_good_a_day():
    scenario = files.from_json((SHARED / "operations/countryside-50.json").read_bytes())
    result = solve(scenario, Controls(), Settings(generations=3, threads=1))
    rounds = Rounds(scenario)
    for route in {r.trips: r for plan in result.plans for r in plan.routes}.values():
        timed = rounds.cheapest(route.trips, route.vehicle_type, route.start_depot)
        assert timed.faults == ()
        # The choice of chargers is not exact, and other weights can lead to a cheaper one.
        assert timed.cost <= (1.05 if timed.charges else 1.01) * rounds.pricer.route(route).cost
