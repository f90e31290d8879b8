"""The steps by which a draft becomes the loaded day."""

from dataclasses import replace

from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.options import Part
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.working import actions
from coldroute.working.history import action
from coldroute.working.upload import Upload, own_parts, parts_brought, up_to_date
from coldroute.working.work import Work


def draft_to_change(work: Work) -> Draft:
    """What the next step starts from."""
    if work.upload:
        return up_to_date(work.upload, work.scenario)
    return Draft.of_list(work.scenario)


def day_in(work: Work, draft: Draft, new: bool) -> tuple[str, Scenario | None]:
    """The day to load: the one that the user is on, if the draft still has it."""
    period = draft.reading.period
    if period and not new and work.day in (day.name for day in period.days):
        return work.day, period.day(work.day).scenario
    return draft.reading.day, draft.reading.scenario


@action("the upload")
def hold_draft(work: Work, draft: Draft, new: bool) -> Work:
    """A draft with problems waits beside the loaded day, which stays as it is."""
    last = work.upload
    loaded = not new and (last is None or last.loaded)
    earlier = last.earlier if last and last.waiting else last
    own = own_parts(last, work.scenario)
    return replace(work, upload=Upload(draft, work.scenario, loaded, own, True, earlier))


@action("discarding the upload")
def discard_draft(work: Work) -> Work:
    if work.upload is None or not work.upload.waiting:
        return work
    return replace(work, upload=work.upload.earlier)


@action("loading the file")
def load_draft(work: Work, draft: Draft, day: str, scenario: Scenario) -> Work:
    """A new file. The controls stay with a fleet that is kept, and strictness with the prices."""
    own = parts_brought(draft)
    kept = draft.kept.parts if draft.name and draft.kept else frozenset()
    same_fleet = scenario.vehicle_types == work.scenario.vehicle_types
    strictness = Controls(tolerance_min=work.controls.tolerance_min if kept else None)
    controls = work.controls if Part.FLEET in kept and same_fleet else strictness
    upload, period = Upload(draft, scenario, own=own), draft.reading.period
    day = day if period else ""
    return actions.load_scenario(work, scenario, controls, upload=upload, period=period, day=day)


@action("the change to the customers")
def apply_draft(work: Work, draft: Draft, day: str, scenario: Scenario) -> Work:
    """The loaded file read in another way, or its list edited. The plans stay, out of date."""
    own = own_parts(work.upload, work.scenario)
    own |= parts_brought(draft) if draft.name or draft.fleet else frozenset()
    work = replace(work, scenario=scenario, upload=Upload(draft, scenario, own=own))
    if not (draft.name or draft.period):
        return work
    period = draft.reading.period
    if (
        period
        and work.period
        and [d.name for d in period.days] == [d.name for d in work.period.days]
    ):
        pairs = zip(work.period.days, period.days, strict=True)
        days = [old.replace(scenario=new.scenario) for old, new in pairs]
        period = work.period.with_days(days)
    return replace(work, period=period, day=day if period else "")
