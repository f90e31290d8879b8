"""Why a customer is left out."""

from collections.abc import Sequence

from coldroute.model.plan import Route, Unserved
from coldroute.model.scenario import Scenario


def explain_unserved(scenario: Scenario, routes: Sequence[Route]) -> tuple[Unserved, ...]:
    """The customers that `routes` do not visit, each with a reason."""
    served = {name for route in routes for name in route.customers}
    reason = "No truck in this fleet could take it within the rules."
    return tuple(Unserved(c.id, reason) for c in scenario.customers if c.id not in served)
