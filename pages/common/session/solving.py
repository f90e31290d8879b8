"""A user's search: started here, and run by the shared queue, which stores what it finds."""

import logging
import threading
from dataclasses import dataclass
from functools import cache

import streamlit as st

from coldroute.jobs import JOBS, Job, describe_failure
from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.search.settings import EFFORT_GENERATIONS, Progress, Settings
from coldroute.working import actions
from coldroute.working.work import Search
from pages.common.job_status import waiting_text
from pages.common.session import state

COMPILING = (
    "Preparing the search for this computer. The first time, this takes up to half a minute."
)

_LOST = "The server was restarted during your search. Your inputs are kept: find plans again."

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
    _submit(request)


def _submit(request: Request) -> None:
    store, key, recorded = state.store(), state.key(), threading.Event()

    def search(job: Job) -> None:
        """It stores its own outcome, which then needs no open tab."""
        recorded.wait()
        problem = ""
        try:
            if found := _solve(request, job):
                finish = (actions.finish_search, job.id, found, request.scenario)
                store.change(key, lambda history: history.do(*finish))
        except Exception as error:
            problem = describe_failure(error)
        store.change(key, lambda history: history.do(actions.abandon_search, job.id, problem))

    try:
        expected_s = request.settings.expected_seconds(len(request.scenario.customers))
        job = JOBS.submit(search, owner=key, request=request, expected_s=expected_s)
        state.do(actions.start_search, Search(job.id))
    except ColdRouteError as error:
        state.do(actions.refuse_search, str(error))
    finally:
        recorded.set()


def running() -> Job | None:
    """The user's search, from when it is queued until its result is stored."""
    search = state.work().search
    return JOBS.get(search.id) if search else None


def follow() -> None:
    """At the top of every page: let go of a search that will never give a result."""
    search, job = state.work().search, running()
    if search and (job is None or job.finished):
        state.do(actions.abandon_search, search.id, job.error if job else _LOST)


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
            on_click=JOBS.stop,
            args=(job,),
            disabled=job.stop_asked,
        )


def _status(job: Job) -> tuple[float, str]:
    progress: Progress | None = job.progress
    if job.status in ("waiting", "paused"):
        return 0.0, waiting_text(JOBS, job)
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
