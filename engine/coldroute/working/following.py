"""Planning again when a control moves: a first answer from the fronts seen, then a polish."""

import math
from collections.abc import Callable, Sequence

from coldroute.decide.strategies import pick_strategies
from coldroute.edits.controls import apply_controls, largest_payload_kg, rewritten_parts
from coldroute.edits.ev_share import ev_share_of
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Settings
from coldroute.studies.savings import can_split
from coldroute.studies.sweep.agreement import Pool
from coldroute.working.tried import Tried, find
from coldroute.working.work import Work

# benchmarks/live_room.py times a move at several sizes. Past this one, a room would sit waiting.
MOST_CUSTOMERS = 500
SWITCH = "follow"  # the preference that turns it off

_FIRST_S_PER_CUSTOMER = 0.002
_LEAST_FIRST_S = 0.2
_POLISH_GENERATIONS = 50
_FRONTS_CARRIED = 3
_PLANS_OFFERED = 16

ShouldStop = Callable[[], bool]


def can_follow(scenario: Scenario) -> bool:
    return len(scenario.customers) <= MOST_CUSTOMERS


def follows(work: Work) -> bool:
    return can_follow(work.scenario) and bool(work.preferences.get(SWITCH, True))


def is_behind(work: Work) -> bool:
    """Whether the plans on show are to follow a control that has moved."""
    moved = work.result is not None and work.result.controls != work.controls
    return moved and follows(work) and not work.search_problem


def first_settings(work: Work) -> Settings:
    seconds = max(_LEAST_FIRST_S, _FIRST_S_PER_CUSTOMER * len(work.scenario.customers))
    return Settings(seconds=seconds, service_floor=work.service_floor)


def polish_settings(work: Work) -> Settings:
    """Counted in work, because a polish pauses for other users' searches."""
    return Settings(generations=_POLISH_GENERATIONS, seed=2, service_floor=work.service_floor)


def first_answer(work: Work, should_stop: ShouldStop) -> Result:
    """Plans for the controls as they stand. A setting that gives a fleet seen is not searched."""
    rewritten = apply_controls(work.scenario, work.controls)
    for seen in _seen(work):
        if seen.scenario == rewritten:
            original = rewritten_parts(work.scenario, rewritten)
            return seen.model_copy(update={"controls": work.controls, "original": original})
    return _solve(work, work.controls, first_settings(work), should_stop)


def next_to_polish(work: Work) -> Controls | None:
    """The setting on show, then the day as loaded if a saving is to be split, then the others."""
    if work.result is None or work.setting is None or work.out_of_date or work.search_problem:
        return None
    waiting = [each for each in work.tried if awaits_polish(work, each)]
    if any(each is work.setting for each in waiting):
        return work.controls
    if work.unchanged is None and can_split(work.result):
        return Controls()
    waiting.sort(key=lambda each: (each is not work.ghost, not each.pinned, -each.number))
    return waiting[0].controls if waiting else None


def awaits_polish(work: Work, tried: Tried) -> bool:
    """What the button found stays as it is while it is on show, so that it can be repeated."""
    is_fixed = tried is work.setting and not work.carried
    is_paused = work.out_of_date or bool(work.search_problem) or not follows(work)
    return not (tried.polished or is_fixed or is_paused) and tried.rests_on(work.scenario)


def polish(work: Work, controls: Controls, should_stop: ShouldStop) -> list[Result]:
    """Search on at one setting, then let it and each other setting take the other's best plans."""
    found = with_earlier_answer(work, _solve(work, controls, polish_settings(work), should_stop))
    others = [seen for seen in _seen(work) if seen.controls != controls]
    floor = work.service_floor
    found = Pool((_best_of(other, floor) for other in others), should_stop).offer_to(found)
    best = Pool([_best_of(found, floor)], should_stop)
    return [found, *(best.offer_to(other) for other in others if not should_stop())]


def with_earlier_answer(work: Work, found: Result) -> Result:
    """What to remember of a setting that was searched again: the best of both answers."""
    known = find(work.tried, work.scenario, found.controls)
    return found if known is None else Pool([known.result]).offer_to(found)


def _best_of(result: Result, service_floor: float) -> Result:
    """The strategies' picks, the extremes and a few between. Pricing all takes seconds."""
    from coldroute.search.front.thinning import thin

    objectives = result.objectives()
    rows = thin(objectives, _PLANS_OFFERED, pick_strategies(objectives, service_floor).values())
    return result.model_copy(update={"plans": tuple(result.plans[row] for row in rows)})


def _seen(work: Work) -> list[Result]:
    return [each.result for each in work.tried if each.rests_on(work.scenario)]


def _solve(work: Work, controls: Controls, settings: Settings, should_stop: ShouldStop) -> Result:
    from coldroute import solver

    assert work.result
    fronts = _nearest_first(work.scenario, controls, _seen(work))[:_FRONTS_CARRIED]
    earlier = [plan for front in fronts or [work.result] for plan in front.plans]
    found = solver.solve(
        work.scenario, controls, settings, earlier=earlier, should_stop=should_stop
    )
    # The roads that have been drawn need not be fetched again.
    return found.model_copy(update={"lines": fronts[0].lines}) if fronts else found


def _nearest_first(scenario: Scenario, wanted: Controls, seen: Sequence[Result]) -> list[Result]:
    def place(controls: Controls) -> tuple[float, float, float]:
        """One unit is the whole fleet, a doubled payload, or two hours."""
        share, minutes = controls.ev_share, controls.tolerance_min
        return (
            ev_share_of(scenario) if share is None else share,
            math.log2(controls.capacity_kg or largest_payload_kg(scenario)),
            (scenario.assumed_tolerance_min or 0.0 if minutes is None else minutes) / 120,
        )

    return sorted(seen, key=lambda result: math.dist(place(result.controls), place(wanted)))
