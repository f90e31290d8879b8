"""Which truck may serve whom, and between which depots."""

import numpy as np

from coldroute.evaluation.rules.access import may_serve
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import NONE, Problem, Site, Tables


def describe(scenario: Scenario, tables: Tables) -> None:
    kinds, customers = scenario.vehicle_types, scenario.customers
    depots = {depot.id: number for number, depot in enumerate(scenario.depots)}
    terms = [(c.vehicle_types, c.electric_only, c.product, c.depot) for c in customers]
    alike = dict(zip(terms, customers, strict=True))
    rows = {term: number for number, term in enumerate(alike)}
    tables.arrays["admits"] = np.array([[may_serve(k, c) for k in kinds] for c in alike.values()])
    tables.customers["access"] = [rows[term] for term in terms]
    tables.customers["depot"] = [depots.get(c.depot or "", NONE) for c in customers]
    tables.vehicles["home"] = [depots.get(kind.depot or "", NONE) for kind in kinds]

    km, minutes = (tables.arrays[name][: len(depots)] for name in ("km", "minutes"))
    tables.sites["start_depot"] = nearest = km.argmin(axis=0)
    tables.sites["end_depot"] = tables.arrays["km"][:, : len(depots)].argmin(axis=1)
    quickest = minutes.min(axis=0) == minutes[nearest, np.arange(len(nearest))]
    to_nearest = scenario.rules.return_to == "nearest" and len(depots) > 1
    tables.rules["to_nearest"] = to_nearest
    tables.rules["from_nearest"] = (
        to_nearest
        and len({depot.hours for depot in scenario.depots}) == 1
        and quickest[-len(customers) :].all()
        and not any(customer.depot for customer in customers)
        and all(kind.max_trips == 1 for kind in kinds)
    )


@kernel
def admits(p: Problem, site: Site, vehicle: int, depot: int) -> bool:
    return p.admits[site.access, vehicle] and (site.depot == NONE or site.depot == depot)


@kernel
def start_depot(p: Problem, vehicle: int, depot: int, first_customer: int) -> int:
    """`depot`, unless the first customer settles which is best."""
    if p.rules.from_nearest and p.vehicles[vehicle].home == NONE:
        return p.sites[first_customer].start_depot
    return depot


@kernel
def end_depot(p: Problem, depot: int, last_customer: int) -> int:
    return p.sites[last_customer].end_depot if p.rules.to_nearest else depot
