"""The days of a period in the working state, and the cautions that they carry."""

from dataclasses import replace

from coldroute.inputs.build.kept import Kept, changed_parts
from coldroute.inputs.build.refit import with_setup_of
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.options import Part
from coldroute.model.cautions import cautions_of, with_cautions
from coldroute.model.period import Period
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.travel.refresh import with_straight_lines
from coldroute.working import actions
from coldroute.working.history import action
from coldroute.working.upload import Upload, own_parts, up_to_date
from coldroute.working.work import Work

_OF_THE_ROADS = ("kind", "key", "truck", "speed_factor", "max_snap_m")


def day_of(work: Work, name: str) -> Scenario:
    """A day of the period with the depots, fleet and prices that the user now has."""
    assert work.period
    if name == work.day:
        return work.scenario
    day = work.period.day(name).scenario
    if _is_on_earlier_roads(day, work):
        day = with_straight_lines(day)
    return _refitted(day, work, _changed(work))


def _is_on_earlier_roads(day: Scenario, work: Work) -> bool:
    """A table's day has the roads of its last visit. A period file's are its own, and stay."""
    draft = work.upload.draft if work.upload else None
    was, now = day.travel.source, work.scenario.travel.source
    if not (draft and draft.name and draft.is_table and was and was.kind != "own"):
        return False
    return not now or any(getattr(was, name) != getattr(now, name) for name in _OF_THE_ROADS)


def period_of(work: Work) -> Period | None:
    """Every day as `day_of` gives it."""
    period = work.period
    if period is None or work.scenario == period.day(work.day).scenario:
        return period
    changed = _changed(work)
    return period.with_days(
        [
            day.replace(
                scenario=work.scenario
                if day.name == work.day
                else _refitted(day.scenario, work, changed)
            )
            for day in period.days
        ]
    )


def _changed(work: Work) -> frozenset[Part]:
    """Only these pass to the other days, which a period file may give a weather of their own."""
    assert work.period
    return changed_parts(work.period.day(work.day).scenario, work.scenario)


def _refitted(day: Scenario, work: Work, parts: frozenset[Part]) -> Scenario:
    return with_setup_of(day, Kept(work.scenario, parts)) if parts else day


@action("the change of day")
def pick_day(work: Work, name: str, scenario: Scenario) -> Work:
    """`scenario` is what `day_of` gave, on the user's roads. The controls stay."""
    upload = work.upload
    if upload and not upload.waiting:
        own, draft = own_parts(upload, work.scenario), up_to_date(upload, work.scenario)
        upload = Upload(draft if draft.name else Draft.of_list(scenario), scenario, own=own)
    period, controls = period_of(work), work.controls  # the day that is left keeps its edits
    return actions.load_scenario(work, scenario, controls, upload=upload, period=period, day=name)


@action("accepting a caution")
def accept_caution(work: Work, text: str) -> Work:
    """Take it off every day, and off the plans, which it does not put out of date."""

    def without(scenario: Scenario) -> Scenario:
        return with_cautions(scenario, [each for each in cautions_of(scenario) if each != text])

    def cleared(result: Result) -> Result:
        return result.model_copy(update={"scenario": without(result.scenario)})

    period, upload = work.period, work.upload
    if period:
        days = [day.model_copy(update={"scenario": without(day.scenario)}) for day in period.days]
        period = period.model_copy(update={"days": tuple(days)})
    if upload and upload.loaded:
        upload = replace(upload, accepted=upload.accepted | {text})
    return replace(
        work,
        scenario=without(work.scenario),
        solved_for=work.solved_for and without(work.solved_for),
        result=work.result and cleared(work.result),
        tried=tuple(
            replace(each, result=cleared(each.result), solved_for=without(each.solved_for))
            for each in work.tried
        ),
        period=period,
        upload=upload,
    )
