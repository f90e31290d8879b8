"""The days and terms of the fleet case, and the case that is open, from the working state."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import streamlit as st

from coldroute.edits.controls import apply_controls
from coldroute.model.errors import ColdRouteError
from coldroute.model.fleet_case import FleetCase, Terms
from coldroute.model.period import Period
from coldroute.model.result import Controls
from coldroute.report.document.story import Story
from coldroute.report.fleet_case.export import subject_of
from coldroute.report.fleet_case.story import case_story
from coldroute.report.fleet_case.subject import Subject
from coldroute.storage.period_files import read_terms, write_case, write_terms
from coldroute.storage.workspace import places
from coldroute.studies.fleet_case.choosing.repricing import same_work
from coldroute.studies.fleet_case.searching.design import Design
from coldroute.studies.fleet_case.searching.run import Search, load_design, run_search
from coldroute.studies.fleet_case.setup.terms import check, prepare, with_figures
from coldroute.working import fleet_case_actions as actions
from coldroute.working.days import period_of
from pages.common.session import state
from pages.common.session.study_state import StudySlot

T = TypeVar("T")


def _search_and_choose(design: Design, folder: Path, **options: Any) -> None:
    """Choosing too leaves a whole case in the folder, even if nobody comes back to look."""
    search = run_search(design, folder, **options)
    if search.can_choose:
        write_case(folder, search.case())


@dataclass(frozen=True)
class _CaseSlot(StudySlot[Design]):
    def choose(self, name: str | None) -> None:
        folder = places.find("study", name) if name else None
        state.do(actions.open_case, name, read_terms(folder) if folder else None)


CASE = _CaseSlot(actions.KIND, load_design, _search_and_choose)


def _derived(name: str, of: tuple[object, ...], make: Callable[[], T]) -> T:
    """Worked out again only when what it is made of has changed."""
    known = st.session_state.get(f"fleet-case-{name}")
    if known is None or known[0] != of:
        known = st.session_state[f"fleet-case-{name}"] = of, make()
    return known[1]


def terms() -> Terms:
    return state.work().fleet_terms


def loaded_days() -> Period:
    """Of the three controls only strictness applies: the case itself chooses the trucks."""
    work = state.work()
    strictness = Controls(tolerance_min=work.controls.tolerance_min)

    def make() -> Period:
        scenario = work.scenario
        only = [(scenario.date or scenario.name or "The day", scenario)]
        period = period_of(work) or Period.of_days(scenario.name, only, work.working_days)
        return period.with_each_day(lambda day: apply_controls(day, strictness))

    parts = (work.period, work.scenario, work.day, strictness, work.working_days)
    return work.fleet_days or _derived("days", parts, make)


def prepared(under: Terms | None = None) -> Period:
    """The loaded days, ready to search."""
    days, under = loaded_days(), under or terms()
    figures, rest = under.figures, under.replace(figures=None, aims=None)
    unpriced = _derived("offer", (days, rest), lambda: prepare(days, rest))
    return _derived("period", (unpriced, figures), lambda: with_figures(unpriced, figures))


def search() -> Search:
    """What the open case's folder holds so far."""
    _, folder = CASE.read()
    found = sorted(folder.glob("rounds/*.zip"))
    return _derived("search", (folder, found), lambda: Search.load(folder))


def is_for_loaded_days() -> bool:
    searched = CASE.read()[0].period
    try:
        loaded = prepared()
    except ColdRouteError:
        return False
    return _derived("same", (loaded, searched), lambda: same_work(loaded, searched))


def period() -> Period:
    """The open case's period under the user's money. It follows the Fleet page's prices too,
    while the days that it was made for are loaded."""
    if is_for_loaded_days():
        return prepared()
    searched, figures = CASE.read()[0].period, terms().figures
    return _derived("own", (searched, figures), lambda: with_figures(searched, figures))


def case() -> FleetCase:
    """Chosen from the plans found, and saved as it is seen."""
    found, priced, now = search(), period(), terms()

    def choose() -> FleetCase:
        check(priced)
        chosen, folder = found.case(priced, now.aims), CASE.read()[1]
        with suppress(ColdRouteError):  # a full disk must not hide the answer
            write_case(folder, chosen)
            write_terms(folder, now)
        return chosen

    return _derived("case", (found, priced, now.aims), choose)


def subject() -> Subject:
    """The option on show."""
    chosen, shown = case(), state.work().fleet_shown

    def make() -> Subject:
        if isinstance(shown, str) or shown is None or shown >= len(chosen.options):
            return subject_of(chosen, shown if isinstance(shown, str) else None)
        picked_by = [name for name, index in chosen.picks.items() if index == shown]
        return Subject(chosen, shown, picked_by[0] if picked_by else "")

    return _derived("subject", (chosen, shown), make)


def open_story() -> Story | None:
    """For other pages' exports; None unless a case is open and has an answer."""
    job = CASE.job()
    if not CASE.name or (job and not job.finished):
        return None
    try:
        shown = subject()
    except ColdRouteError:
        return None
    return _derived("story", (shown,), lambda: case_story(shown))
