"""Keeping the user's choice of plan true when the plans, the floor or the limits change."""

from dataclasses import replace

import numpy as np

from coldroute.decide.matrix import CHOSEN, EDITED, TODAY, plan_name
from coldroute.decide.strategies import STRATEGIES, pick_strategies
from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.working import tried
from coldroute.working.work import Work


def with_answer(
    work: Work, result: Result, solved_for: Scenario, carried: bool, kept: Result | None = None
) -> Work:
    """A setting's plans on show and in the strip, with the last setting's as their ghost.

    The strip takes `kept`, if that is more than what is shown.
    """
    last, before = work.setting, work.before
    if last is None or not last.rests_on(solved_for):
        before, work = None, replace(work, comparing=False)
    elif last.controls != result.controls:
        before = last.number
    strip = tried.joined(work.tried, kept or result, solved_for)
    work = with_result(
        replace(work, tried=strip, before=before, carried=carried), result, solved_for
    )
    assert work.setting
    return replace(work, tried=tried.trimmed(strip, (work.setting.number, before)))


def with_result(work: Work, result: Result, solved_for: Scenario) -> Work:
    """Other plans on show. The strategy, the limits, a chosen plan and an edit all carry over."""
    before = work.result.plans if work.result else ()
    edited = repriced(work.edit.plan, result.scenario) if work.edit else None
    return settled(
        replace(
            work,
            result=result.model_copy(update={"edited": edited}),
            solved_for=solved_for,
            selected=counterpart(before[work.selected], result) if before else 0,
            chosen=None if work.chosen is None else counterpart(before[work.chosen], result),
        )
    )


def settled(work: Work) -> Work:
    """The strategies picked at the service floor, and the selection brought into line."""
    if work.result is None:
        return work
    result = at_floor(work.result, work.service_floor)
    work = replace(work, result=result)
    if (work.shown == EDITED and result.edited) or (work.shown == TODAY and result.scenario.today):
        return work
    if work.by_limits and (choice := work.choice) and choice.best is not None:
        return with_selected(work, choice.best)
    if work.shown in STRATEGIES and not work.by_limits:
        return replace(work, selected=result.picks[work.shown])
    if work.shown == CHOSEN:
        return replace(work, chosen=work.selected)
    return with_selected(work, work.selected)


def at_floor(result: Result, service_floor: float) -> Result:
    picks = pick_strategies(result.objectives(), service_floor)
    return result.model_copy(update={"service_floor": service_floor, "picks": picks})


def with_selected(work: Work, index: int) -> Work:
    """This plan on show, under the name of a strategy that picks it if there is one."""
    assert work.result
    same_strategy = work.result.picks.get(work.shown) == index
    name = work.shown if same_strategy else plan_name(work.result, index)
    chosen = index if name == CHOSEN else work.chosen
    return replace(work, shown=name, selected=index, chosen=chosen)


def counterpart(plan: Plan, result: Result) -> int:
    """The result's nearest plan to `plan`, among those at least as good if there are any."""
    losses = result.objectives() * (1, -1, 1)
    gaps = losses - (plan.cost, -plan.satisfaction, plan.co2_kg)
    spans = np.maximum(np.ptp(losses, axis=0), 1e-9)
    is_worse = (gaps > 1e-9).any(axis=1)
    return int(np.lexsort((((gaps / spans) ** 2).sum(axis=1), is_worse))[0])


def repriced(plan: Plan, scenario: Scenario) -> Plan | None:
    """The plan's figures under a scenario; None if it has other customers, sites or trucks."""
    pricer = Pricer(scenario)
    listed = {name for route in plan.routes for name in route.customers}
    listed |= {entry.customer for entry in plan.unserved}
    if listed != set(pricer.network.customers) or not all(map(pricer.network.knows, plan.routes)):
        return None
    return pricer.plan(plan.routes, plan.unserved).as_plan()
