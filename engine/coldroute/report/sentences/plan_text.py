"""A day and a plan in a line or two, as plain text, for the first page and the command."""

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.sentences.what_if_text import fleet_advice


def day_line(scenario: Scenario) -> str:
    """``36 customers · 8.2 t to deliver · 1 depot · 5 trucks``."""
    demand_kg = sum(customer.demand_kg for customer in scenario.customers)
    return " · ".join(
        (
            text.count(len(scenario.customers), "customer"),
            f"{text.tonnes(demand_kg) if demand_kg >= 1000 else text.kg(demand_kg)} to deliver",
            text.count(len(scenario.depots), "depot"),
            text.count(scenario.trucks, "truck"),
        )
    )


def fleet_use(result: Result, detail: PlanDetail) -> str:
    """Trucks used against trucks available, and whether the electric share limits the plan."""
    owned, used = {"diesel": 0, "electric": 0}, {"diesel": 0, "electric": 0}
    for kind in result.scenario.vehicle_types:
        owned[kind.power] += kind.count
    for route in detail.routes:
        used[route.vehicle.power] += 1
    counts = " and ".join(f"{used[p]:,} of {owned[p]:,} {p}" for p in owned if owned[p])
    electric = f", {text.percent(detail.electric_km_share, 0)} of it electric"
    sentences = (
        f"Uses {counts or 'no'} trucks. Drives {text.km(detail.distance_km)}"
        f"{electric if owned['electric'] else ''}. "
        f"{text.percent(detail.on_time_share, 0)} of customers are served on time."
    )
    return f"{sentences} {fleet_advice(result.scenario, detail)}".rstrip()


def search_line(result: Result) -> str:
    """``58 plans found in 9 s``, and whether the search was cut short."""
    run = result.run
    took = f" in {text.number(run.seconds, 1 if run.seconds < 10 else 0)} s" if run.seconds else ""
    stopped = ", stopped early" if run.stopped_early else ""
    return f"{text.count(len(result.plans), 'plan')} found{took}{stopped}"
