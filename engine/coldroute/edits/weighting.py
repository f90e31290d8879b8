"""How much each customer counts in the satisfaction score."""

from typing import Literal

from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario

Weighting = Literal["demand", "equal", "priority"]


def weighting_of(scenario: Scenario) -> Weighting:
    weights = {customer.weight for customer in scenario.customers}
    return "demand" if weights == {None} else "equal" if weights == {1} else "priority"


def with_weighting(scenario: Scenario, weighting: Weighting) -> Scenario:
    """Rewrite the customers' weights. Priorities are set aside, so that they can come back."""
    was, customers = weighting_of(scenario), scenario.customers
    if weighting == was:
        return scenario
    if weighting != "priority":
        weight = 1.0 if weighting == "equal" else None
        changed = [
            c.replace(weight=weight, priority=c.weight if was == "priority" else c.priority)
            for c in customers
        ]
    elif any(c.priority is not None for c in customers):
        changed = [c.replace(weight=c.priority, priority=None) for c in customers]
    else:
        raise InputError(
            "No customer has a priority yet. Fill in the Priority column on the Customers page, "
            "or upload a table that has one."
        )
    return scenario.replace(customers=changed)
