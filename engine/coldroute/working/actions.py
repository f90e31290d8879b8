"""Everything that a user can do to the working state."""

from collections.abc import Sequence
from dataclasses import replace

from coldroute.decide.limits import Limits
from coldroute.decide.matrix import CHOSEN, EDITED, TODAY
from coldroute.decide.strategies import STRATEGIES
from coldroute.inputs.build.orders.measures import cautions_now
from coldroute.model.cautions import cautions_of, with_cautions
from coldroute.model.period import Period
from coldroute.model.plan import Plan
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.working import following, tried
from coldroute.working.history import action
from coldroute.working.selection import settled, with_answer, with_result, with_selected
from coldroute.working.upload import Upload
from coldroute.working.work import OUTLAST_THE_DAY, Edit, Search, SlideTemplate, Work

# The inputs


@action("the change to the inputs")
def edit_scenario(work: Work, scenario: Scenario) -> Work:
    """Change the loaded day. Its plans stay on show, out of date."""
    cautions = cautions_of(scenario)
    if (now := cautions_now(cautions, work.scenario, scenario)) != cautions:
        scenario = with_cautions(scenario, now)  # the trucks' room for a measure has changed
    return replace(work, scenario=scenario)


@action("loading another day")
def load_scenario(
    work: Work,
    scenario: Scenario,
    controls: Controls | None = None,
    *,
    upload: Upload | None = None,
    period: Period | None = None,
    day: str = "",
) -> Work:
    """Start on another day, without the plans, limits and edits of the last."""
    kept = {name: getattr(work, name) for name in OUTLAST_THE_DAY}
    return Work(scenario, controls or Controls(), upload=upload, period=period, day=day, **kept)


@action("opening other plans")
def open_result(work: Work, result: Result) -> Work:
    """Show a saved result or a study's point, with the scenario and controls that gave it."""
    original = result.original_scenario()
    work = replace(
        load_scenario(work, original, result.controls),
        service_floor=result.service_floor,
        edit=Edit(result.edited) if result.edited else None,
    )
    return with_answer(work, result, original, carried=False)


@action("the move of a control")
def set_controls(work: Work, controls: Controls) -> Work:
    """A setting that was tried before shows its answer at once."""
    if controls == work.controls:
        return work
    search = work.search
    if search and search.kind != "polish" and following.follows(work) and work.result:
        search = None  # a newer move cancels the older
    work = replace(work, controls=controls, search=search, search_problem="")
    known = tried.find(work.tried, work.scenario, controls)
    if known is None or known is work.setting:
        return work
    return with_answer(work, known.result, known.solved_for, carried=True)


# The search


@action(None)
def start_search(work: Work, search: Search) -> Work:
    """Any earlier search is given up: its result will be ignored."""
    return replace(work, search=search, search_problem="")


@action(None)
def refuse_search(work: Work, problem: str) -> Work:
    return replace(work, search_problem=problem)


@action("the search")
def finish_search(
    work: Work, search_id: str, result: Result, solved_for: Scenario, kept: Result | None = None
) -> Work:
    """Show what the button found, leaving the inputs as the user has them now."""
    if not _awaits(work, search_id):
        return work
    return with_answer(replace(work, search=None), result, solved_for, False, kept)


@action(None)
def finish_move(work: Work, search_id: str, result: Result, solved_for: Scenario) -> Work:
    """It is part of the move, so one Undo takes back both."""
    if not _awaits(work, search_id):
        return work
    return with_answer(replace(work, search=None), result, solved_for, carried=True)


@action(None)
def finish_polish(
    work: Work, search_id: str, results: Sequence[Result], solved_for: Scenario
) -> Work:
    """Better answers for the setting that was polished and for any other in the strip."""
    if work.search is None or not _awaits(work, search_id):
        return work
    polished, work = work.search.controls, replace(work, search=None)
    if work.setting is None or not work.setting.rests_on(solved_for):
        return work
    for result in results:
        known = tried.find(work.tried, solved_for, result.controls)
        if known is None and result.controls != polished:
            continue
        on_show = known is not None and known is work.setting
        strip = tried.joined(work.tried, result, solved_for, result.controls == polished)
        work = replace(work, tried=strip)
        if on_show and work.carried:
            work = with_result(work, result, solved_for)
    return work


@action(None)
def abandon_search(work: Work, search_id: str, problem: str = "") -> Work:
    return replace(work, search=None, search_problem=problem) if _awaits(work, search_id) else work


def _awaits(work: Work, search_id: str) -> bool:
    return work.search is not None and work.search.id == search_id


# The settings tried


@action("the pin")
def pin(work: Work, number: int, pinned: bool) -> Work:
    if pinned and sum(each.pinned for each in work.tried) >= tried.MOST_PINNED:
        return work
    strip = tried.changed(work.tried, number, pinned=pinned)
    return replace(work, tried=tuple(t for t in strip if t.pinned or t.rests_on(work.solved_for)))


@action("the setting's name")
def name_setting(work: Work, number: int, name: str) -> Work:
    return replace(work, tried=tried.changed(work.tried, number, name=" ".join(name.split())))


@action(None)
def compare_settings(work: Work, comparing: bool) -> Work:
    return replace(work, comparing=comparing)


@action(None)
def hide_ghost(work: Work) -> Work:
    return replace(work, before=None)


# The decision


@action("the move of the service floor")
def set_service_floor(work: Work, floor: float) -> Work:
    return settled(replace(work, service_floor=floor))


@action("the change of working days")
def set_working_days(work: Work, days: int) -> Work:
    return replace(work, working_days=days)


@action("the change of limits")
def set_limits(work: Work, limits: Limits | None) -> Work:
    """The best plan within the limits is selected, now and after each search."""
    return follow_limits(replace(work, limits=limits, by_limits=False))


@action(None)
def follow_limits(work: Work) -> Work:
    choice = work.choice
    if choice is None:
        return work
    work = replace(work, by_limits=True)
    return work if choice.best is None else with_selected(work, choice.best)


@action(None)
def select_plan(work: Work, index: int) -> Work:
    if work.result is None or not 0 <= index < len(work.result.plans):
        return work
    return with_selected(replace(work, by_limits=False), index)


@action(None)
def show(work: Work, name: str | None) -> Work:
    """Show a strategy, `CHOSEN`, `EDITED` or `TODAY`; None goes back to the selected plan."""
    result = work.result
    if result is None:
        return work
    if name in STRATEGIES:
        return replace(work, shown=name, selected=result.picks[name], by_limits=False)
    if name == CHOSEN and work.chosen is not None:
        by_limits = (choice := work.choice) is not None and choice.best == work.chosen
        return replace(work, shown=CHOSEN, selected=work.chosen, by_limits=by_limits)
    if (name == EDITED and result.edited) or (name == TODAY and result.scenario.today):
        return replace(work, shown=name)
    return settled(with_selected(work, work.selected)) if name is None else work


@action("the move of a stop")
def edit_plan(work: Work, edited: Plan) -> Work:
    """Keep a changed copy of the plan on show, and show it."""
    if work.result is None:
        return work
    if work.shown == EDITED and work.edit:
        edit = replace(work.edit, plan=edited)
    else:
        edit = Edit(edited, work.result.plans[work.selected], work.shown)
    result = work.result.model_copy(update={"edited": edited})
    return replace(work, edit=edit, result=result, shown=EDITED)


@action("discarding the edited plan")
def discard_edit(work: Work) -> Work:
    if work.result is None:
        return work
    return settled(replace(work, edit=None, result=work.result.model_copy(update={"edited": None})))


# What is open, and how it is viewed


@action("opening or closing the study")
def open_study(work: Work, kind: str, name: str | None) -> Work:
    others = {each: opened for each, opened in work.studies.items() if each != kind}
    return replace(work, studies=others | ({kind: name} if name else {}))


@action("the change of template")
def set_template(work: Work, template: SlideTemplate | None) -> Work:
    return replace(work, template=template)


@action(None)
def set_preference(work: Work, name: str, value: object) -> Work:
    return replace(work, preferences={**work.preferences, name: value})
