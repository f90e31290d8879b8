"""A result in which every text that a user can type is one that some format would act on."""

from dataclasses import replace

from coldroute.model.plan import Unserved
from coldroute.model.result import Result

NAMES = (
    "=1+1",
    "<script>window.ran=1</script>",
    "{{7*7}}",
    "${1+1}",
    "**x**",
    "Łódź",
    "冷链",
    '<img src=x onerror="window.ran=1">',
    "@SUM(A1)",
    "007",
)
TITLE = "=2+2 </title>{{7*7}} **y** 冷链"
TRUCK = "=3+3 <b>{km}</b> ${1+1}"
CURRENCY = "<i>$zł$</i>"
REASON = "<u>Too far</u> for {{7*7}}."
ASSUMPTION = "=4+4 was read as <em>kg</em>."


def awkward_result(result: Result) -> Result:
    """The same plans with those names, and with one more customer, whom nobody serves."""
    scenario, old = result.scenario, result.plans[result.picks["balanced"]].routes[0].vehicle_type

    def renamed(kind):
        return TRUCK if kind == old else kind

    customers = [
        customer.replace(
            name=NAMES[number] if number < len(NAMES) else customer.name,
            vehicle_types=customer.vehicle_types and list(map(renamed, customer.vehicle_types)),
        )
        for number, customer in enumerate(scenario.customers)
    ]
    customers.append(customers[-1].replace(id="-far-", name="Far & away\x07", weight=0))
    scenario = scenario.replace(
        name=TITLE,
        currency=CURRENCY,
        assumptions=[ASSUMPTION],
        customers=customers,
        vehicle_types=[kind.replace(id=renamed(kind.id)) for kind in scenario.vehicle_types],
        today=[trip.replace(vehicle_type=renamed(trip.vehicle_type)) for trip in scenario.today],
    )
    plans = [
        replace(
            plan,
            routes=tuple(replace(r, vehicle_type=renamed(r.vehicle_type)) for r in plan.routes),
            unserved=(Unserved("-far-", REASON),),
        )
        for plan in result.plans
    ]
    return result.replace(scenario=scenario, plans=plans)
