"""The export buttons. A file is made only when it is asked for."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from coldroute.decide.matrix import CHOSEN, TODAY
from coldroute.jobs import JOBS
from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Result
from coldroute.report.document.story import Story, file_name
from coldroute.report.exports.driver_sheets import driver_sheets
from coldroute.report.exports.export import KINDS, export
from coldroute.report.exports.subject import Subject
from coldroute.report.trucks import truck_names
from coldroute.studies.savings import plans_without_controls
from coldroute.studies.sweep.view import View
from pages.common.fleet_case.opened import open_story
from pages.common.plans.cover import cover_form
from pages.common.session import decision, state
from pages.common.studies.open_study import study_for_export

_SPLIT_SEARCH_S = 5


def export_menu(truck: int | None = None) -> None:
    """A download for each export of the plan on show, and for the sheet of a chosen `truck`."""
    work, result, name = state.work(), state.require_result(), decision.shown_name()
    with st.popover("Export", icon=":material/download:"):
        st.markdown("**Today's plan**" if name == TODAY else f"**Export the {name} plan**")
        if name != TODAY:
            plan = work.selected if name == CHOSEN else name
            known, owner, study = work.unchanged, state.key(), _study()
            make = partial(
                export,
                result,
                plan=plan,
                working_days=work.working_days,
                limits=work.limits_kept,
                study=study,
                cover=cover_form(),
                notice=work.notice,
                pinned=state.pinned(),
                unchanged=lambda: known or _without_controls(result, owner),
            )
            stem = replace(Subject.of(result, plan), notice=work.notice).file_stem
            for suffix, kind in KINDS.items():
                with_case = isinstance(study, Story) and suffix in (".pptx", ".html")
                file = file_name(stem, "and fleet case" * with_case, suffix=suffix)
                label = f"{kind.label} ({suffix})"
                offer(label, kind.purpose, partial(make, suffix), file, f"export{suffix}")
        _for_drivers(result, truck)


def _study() -> View | Story | None:
    """A deck reconciles the plan with one study, so the fleet case takes the what-if's place."""
    case = open_story()
    if case and st.checkbox("Include the fleet case", **state.remembered("export-case", False)):
        return case
    return study_for_export()


def _for_drivers(result: Result, truck: int | None) -> None:
    detail, scenario, notice = decision.shown_detail(), result.scenario, state.work().notice
    if not detail.routes:
        return
    today = decision.today() if decision.shown_name() == TODAY else None
    names = today.vehicles if today else ()
    make = partial(driver_sheets, scenario, detail, own_names=names, notice=notice)
    name = scenario.name.removesuffix(f", {scenario.date}")
    day = (name[:60], scenario.date, "out of date" * bool(notice))
    st.markdown("**For the drivers**")
    file = file_name("drivers sheets", *day, suffix=".html")
    offer("To print (.html)", "Every truck, a page a trip", make, file, "drivers.html")
    file = file_name("drivers sheets", *day, suffix=".zip")
    purpose = "A small file a truck, with navigation links"
    offer("For phones (.zip)", purpose, partial(make, ".zip"), file, "drivers.zip")
    if truck is not None:
        file = file_name(truck_names(detail, names)[truck], *day[1:], suffix=".html")
        purpose = "The chosen truck, to print or for a phone"
        offer("This truck (.html)", purpose, partial(make, truck=truck), file, "driver.html")


def offer(label: str, purpose: str, make: Callable[[], bytes], file: str, key: str) -> None:
    suffix = file[file.rindex(".") :]
    mime = KINDS[suffix].mime if suffix in KINDS else "application/zip"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.download_button(label, make, file, mime, on_click="ignore", key=key, width=160)
        st.caption(purpose, width=300)


def _without_controls(result: Result, owner: str) -> Result:
    """This runs in a download's own thread, but a search must take its turn with the others."""
    job = JOBS.submit(
        lambda job: plans_without_controls(result, job.should_stop),
        owner=owner,
        expected_s=_SPLIT_SEARCH_S,
    )
    while not job.finished:
        time.sleep(0.1)
    if not isinstance(job.value, Result):
        raise ColdRouteError(job.error or "The search for the saving's split was stopped.")
    return job.value
