"""A session's search: started here, run by the shared queue, and collected on any page.

The job's id stands in the page's address, so a reload finds the search or its result again.
"""

import logging
import threading
from dataclasses import dataclass
from functools import cache, partial

import streamlit as st

from coldroute.jobs import SOLVES, Job, describe_failure
from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.search.settings import EFFORT_GENERATIONS, Progress, Settings
from pages.common.job_status import waiting_text
from pages.common.session import state

COMPILING = (
    "Preparing the search for this computer. The first time, this takes up to half a minute."
)

_PARAMETER = "job"
_ARRIVED = "solving-arrived"

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Request:
    scenario: Scenario
    controls: Controls
    settings: Settings
    earlier: Result | None = None


@cache
def start_compiling() -> threading.Thread:
    """Compile or load the search in the background, once for the whole server."""

    def compile_search() -> None:
        try:
            from coldroute.search.jit.compiling import warm_up

            warm_up()
        except Exception as error:  # the first solve meets the same fault, and shows it
            _log.warning("The search could not be prepared. %s", describe_failure(error))

    thread = threading.Thread(target=compile_search, name="compile", daemon=True)
    thread.start()
    return thread


def start(effort: str, *, longer: bool = False) -> None:
    """Queue a search of the session's inputs; a `longer` one begins from the plans on show."""
    if running():
        return
    earlier = state.result() if longer else None
    settings = Settings(generations=EFFORT_GENERATIONS[effort], service_floor=state.service_floor())
    if earlier:  # the same seed would mostly try the same moves again
        settings = settings.replace(seed=(earlier.run.seed + 1) % 2**63)
    request = Request(state.scenario(), state.controls(), settings, earlier)
    solves = state.solves()
    try:
        job = SOLVES.submit(partial(_solve, request), owner=state.owner(), request=request)
        solves.open_id, solves.problem = job.id, ""
    except ColdRouteError as error:
        solves.problem = str(error)


def running() -> Job | None:
    """The session's search, from when it is queued until its result is collected."""
    return SOLVES.get(state.solves().open_id)


def follow() -> None:
    """At the top of every page: adopt the address's job, collect it, and keep the address true."""
    if not st.session_state.get(_ARRIVED):
        st.session_state[_ARRIVED] = True
        _adopt(st.query_params.get(_PARAMETER))
    _collect()
    solves = state.solves()
    job_id = solves.open_id or solves.shown_id
    if job_id is None:
        st.query_params.pop(_PARAMETER, None)
    elif st.query_params.get(_PARAMETER) != job_id:
        st.query_params[_PARAMETER] = job_id


def progress_bar(job: Job) -> None:
    """How far the search is, with Stop. Call it in a fragment: it reruns the page at the end."""
    if job.finished:
        st.rerun()
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.progress(*_status(job))
        st.button(
            "Stop",
            key="stop-search",
            icon=":material/stop_circle:",
            on_click=SOLVES.stop,
            args=(job,),
            disabled=job.stop_asked,
        )


def _status(job: Job) -> tuple[float, str]:
    progress: Progress | None = job.progress
    if job.status == "waiting":
        return 0.0, waiting_text(SOLVES, job)
    if progress is None or progress.phase == "compiling":
        compiling = progress is not None or start_compiling().is_alive()
        return 0.0, COMPILING if compiling else "Starting…"
    fraction, found = min(1.0, progress.fraction), text.count(len(progress.front), "plan")
    if job.stop_asked:
        return fraction, f"Stopping, and keeping {found}…"
    left_out = f", {progress.unserved:,} not served" if progress.unserved else ""
    return fraction, f"Searching: {found} so far{left_out} ({progress.seconds:.0f} s)"


def _solve(request: Request, job: Job) -> Result | None:
    compiling = start_compiling()
    while compiling.is_alive():
        if job.should_stop():
            return None
        compiling.join(0.2)
    from coldroute import solver

    return solver.solve(
        request.scenario,
        request.controls,
        request.settings,
        earlier=request.earlier.plans if request.earlier else (),
        on_progress=job.report,
        should_stop=job.should_stop,
    )


def _adopt(job_id: str | None) -> None:
    job = SOLVES.get(job_id)
    if job is None:
        if job_id:
            state.solves().problem = (
                "The plans in this link are no longer on the server. "
                "Open them from Saved work, or find plans again."
            )
        return
    request: Request = job.request
    if request.earlier and job.value is None:
        state.open_result(request.earlier.model_copy())
    state.set_scenario(request.scenario)
    state.set_controls(request.controls)
    state.set_service_floor(request.settings.service_floor)
    state.solves().open_id = job.id


def _collect() -> None:
    solves, job = state.solves(), running()
    if solves.open_id is None or (job and not job.finished):
        return
    if job is None:
        solves.problem = "The search's result was not collected in time. Find plans again."
    elif job.value is None:
        solves.problem = job.error
    else:
        state.show_result(job.value, job.request.scenario)
        solves.shown_id = job.id
        SOLVES.forget_finished(state.owner(), but=job)
    solves.open_id = None
