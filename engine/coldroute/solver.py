"""A solve from end to end: apply the controls, search, explain what is left out, and pick."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.metadata import version

import numpy as np

from coldroute.decide.strategies import pick_strategies
from coldroute.diagnose.unserved import explain_unserved
from coldroute.edits.controls import apply_controls, rewritten_parts
from coldroute.evaluation.pricing import Pricer
from coldroute.model.errors import SearchError
from coldroute.model.plan import Plan
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.search.run import find_plans
from coldroute.search.settings import Progress, Settings
from coldroute.travel.refresh import carry_roads

_TOLERANCE = 1e-6


def solve(
    original: Scenario,
    controls: Controls,
    settings: Settings,
    *,
    earlier: Sequence[Plan] = (),
    on_progress: Callable[[Progress], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Result:
    """Solve a scenario under the controls.

    The search starts from the `earlier` plans, repaired to fit. Each of them that still fits as
    it is, is in the result or is beaten by a plan there. A stopped solve returns what it found.
    """
    original = carry_roads(original, original)  # a site may have moved since they were measured
    scenario = apply_controls(original, controls)
    found, run = find_plans(
        scenario,
        settings,
        earlier=earlier,
        must_keep=lambda front: pick_strategies(front, settings.service_floor).values(),
        on_progress=on_progress,
        should_stop=should_stop,
    )
    unserved = explain_unserved(scenario, found[0].routes, should_stop)
    plans = tuple(replace(plan, unserved=unserved) for plan in found)
    objectives = np.array([(plan.cost, plan.satisfaction, plan.co2_kg) for plan in plans])
    picks = pick_strategies(objectives, settings.service_floor)
    _check(scenario, [plans[row] for row in set(picks.values())])
    return Result(
        scenario=scenario,
        controls=controls,
        original=rewritten_parts(original, scenario),
        service_floor=settings.service_floor,
        run=run.replace(version=version("coldroute"), earlier_plans=len(earlier)),
        picks=picks,
        plans=plans,
    )


def _check(scenario: Scenario, plans: Sequence[Plan]) -> None:
    """Raise unless the plain evaluator finds these plans feasible, at the search's figures."""
    pricer = Pricer(scenario)
    for plan in plans:
        plain = pricer.plan(plan.routes, plan.unserved)
        if plain.faults:
            raise SearchError(f"A plan breaks a rule. {plain.faults[0]}")
        for name in ("cost", "satisfaction", "co2_kg"):
            claimed, priced = getattr(plan, name), getattr(plain, name)
            if not math.isclose(claimed, priced, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE):
                raise SearchError(f"A plan's {name} is {priced}, and the search gave {claimed}.")
