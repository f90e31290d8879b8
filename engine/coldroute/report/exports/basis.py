"""What a result's figures rest on. Every export carries this, so that it can be audited alone."""

import math

from coldroute.decide.strategies import reaches_floor
from coldroute.defaults.sources import boundary_text
from coldroute.edits.weighting import weighting_of
from coldroute.evaluation.detail import PlanDetail
from coldroute.model.cautions import cautions_of, plain_assumptions
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.travel.lines import distance_note
from coldroute.travel.notes import road_warnings

# How the three figures are defined, for a reader who has only the export.
METHOD = (
    "Cost is the sum of five parts: each used truck's fixed cost; distance, driver time and "
    "driving energy; cooling energy; spoilage of the goods aboard; and early and late penalties.",
    "CO₂ is the diesel and electricity for driving and cooling, times each one's factor.",
    "Satisfaction measures timeliness: it is 100% for unloading that starts inside the preferred "
    "window, and falls to 0 at the edge of the acceptable one.",
    "The plans are the best that the search found. They are not proven to be the best possible.",
)
_WEIGHTINGS = {
    "demand": "Customers count by the weight of their goods.",
    "equal": "Every customer counts equally.",
    "priority": "Customers count by their priority; one that has none, by the weight of its goods.",
}


def stamp(result: Result) -> str:
    """The version and seed that found the plans."""
    return f"ColdRoute {result.run.version or '(version not recorded)'}, seed {result.run.seed}"


def basis(result: Result, plan: PlanDetail | None = None) -> dict[str, str]:
    """Short statements by topic."""
    scenario = result.scenario
    return {
        "Scenario": _scenario(scenario),
        "Unserved customers": text.unserved_note(result, plan) or "None.",
        "CO₂ boundary": boundary_text(scenario),
        "Distances": distance_note(scenario),
        "Energy": _energy(scenario),
        "Rules": _rules(scenario),
        "Satisfaction": _WEIGHTINGS[weighting_of(scenario)],
        "Controls": _controls(result),
        "Service floor": _floor(result),
        "Search": _search(result),
    }


def orders_line(scenario: Scenario) -> str:
    """``60 customers (Wholesaler, Tuesday 3 March 2026)``."""
    name = scenario.name.strip().removesuffix(f", {scenario.date}")
    names = dict.fromkeys(filter(None, [name, text.day_text(scenario.date)]))
    customers = text.count(len(scenario.customers), "customer")
    return f"{customers} ({', '.join(names)})" if names else customers


def load_line(scenario: Scenario) -> str:
    """``12 t and 140 roll cages to deliver to 60 customers``."""
    customers = scenario.customers
    total_kg = sum(customer.demand_kg for customer in customers)
    load = text.round_tonnes(total_kg) if total_kg >= 1000 else text.kg(total_kg)
    units = {
        name: sum(c.demand_units.get(name, 0) for c in customers) for name in scenario.measures
    }
    if measures := text.measures(units):
        load += f" ({measures})"
    return f"{load} to deliver to {text.count(len(customers), 'customer')}"


def demand_lines(scenario: Scenario) -> list[str]:
    """The fleet, and what makes the day hard to plan."""
    customers, fleet = scenario.customers, text.trucks(scenario.trucks, scenario.electric_trucks)
    lines = [f"The fleet has {fleet} and {text.count(len(scenario.depots), 'depot')}."]
    counts = {
        "With a delivery window": sum(c.windows.end < math.inf for c in customers),
        "With closed hours": sum(bool(c.closed) for c in customers),
        "In a zero-emission zone": sum(c.electric_only for c in customers),
    }
    return lines + [f"{what}: {text.count(n, 'customer')}." for what, n in counts.items() if n]


def assumption_lines(result: Result) -> list[str]:
    """What was assumed where the user's data was silent, then how the figures are defined."""
    scenario = result.scenario
    return [*cautions_of(scenario), *plain_assumptions(scenario), *road_warnings(scenario), *METHOD]


def _scenario(scenario: Scenario) -> str:
    return (
        f"{text.count(len(scenario.customers), 'customer')}, "
        f"{text.count(len(scenario.depots), 'depot')}, "
        f"{text.count(len(scenario.stations), 'charging station')}, "
        f"{text.count(scenario.trucks, 'truck')} available "
        f"({scenario.electric_trucks:,} electric). Weather: {scenario.weather.replace('-', ' ')}."
    )


def _energy(scenario: Scenario) -> str:
    return " ".join(
        f"{name}: {text.money(tariff.price, scenario.currency, _decimals(tariff.price))} and "
        f"{tariff.co2_kg:g} kg CO₂ per {unit}."
        for name, tariff, unit in (
            ("Diesel", scenario.energy.diesel, "litre"),
            ("Electricity", scenario.energy.electric, "kWh"),
        )
    )


def _decimals(price: float) -> int:
    return next((places for places in (2, 3) if round(price, places) == price), 4)


def _rules(scenario: Scenario) -> str:
    rules = scenario.rules
    windows = {
        "hard": "Unloading must start inside the acceptable window.",
        "soft": "Unloading may start outside the acceptable window, at a penalty.",
    }
    ending = {"origin": "where they began", "nearest": "at the depot nearest their last customer"}
    leaving = {"free": "leave when it suits the route", "fixed": "leave when the depot opens"}
    most = max(kind.max_trips for kind in scenario.vehicle_types)
    trips = "one trip" if most == 1 else f"up to {most} trips"
    return (
        f"{windows[rules.windows]} Trucks make {trips}, {leaving[rules.departure]} "
        f"and end {ending[rules.return_to]}."
    )


def _controls(result: Result) -> str:
    controls, moved = result.controls, []
    if controls.ev_share is not None:
        moved.append(f"Electric share of trucks set to {text.percent(controls.ev_share, 0)}.")
    if controls.capacity_kg is not None:
        moved.append(
            f"Largest payload set to {text.kg(controls.capacity_kg)}; costs and consumption scale "
            f"with payload to the power {result.scenario.capacity_exponent:g}."
        )
    if controls.tolerance_min is not None:
        moved.append(f"Tolerance set to {controls.tolerance_min:g} min either side of a window.")
    return " ".join(moved) or "None was moved: fleet and windows are as in the scenario."


def _floor(result: Result) -> str:
    floor = f"{result.service_floor * 100:g}% satisfaction"
    if reaches_floor(result.objectives(), result.service_floor):
        return f"Strategies choose among the plans with at least {floor}."
    return f"No plan reaches {floor}, so the strategies choose among the most satisfying."


def _search(result: Result) -> str:
    run = result.run
    only = {None: "", "cost": "cost", "satisfaction": "satisfaction", "co2": "CO₂"}[run.only]
    return (
        f"{stamp(result)}: {text.count(len(result.plans), 'plan')} from "
        f"{text.count(run.generations, 'generation')} in {text.number(run.seconds, 1)} s"
        + (f" ({run.algorithm})" if run.algorithm else "")
        + (f", searching for {only} alone" if only else "")
        + (". The search was stopped early." if run.stopped_early else ".")
    )
