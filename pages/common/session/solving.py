"""A user's search: started here, and run by the shared queue, which stores what it finds."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from coldroute.jobs import JOBS, Job, describe_failure
from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Controls
from coldroute.search.settings import EFFORT_GENERATIONS, Settings
from coldroute.working import actions, following
from coldroute.working.work import Search
from pages.common.session import state

EFFORT, DEFAULT_EFFORT = "effort", "standard"  # the preference, and its default

_LOST = "The server was restarted during your search. Your inputs are kept: find plans again."
_STOPPED = "The search was stopped before it had any plans. Press Find plans to start again."
_PATIENCE_S = 1.5  # beyond a first answer's own time, before the page is drawn without it
_PAINTING_S = 1.0  # left to the browser before a polish, as it may share these cores
_POLISH_YIELDS = 8  # nobody waits for a polish, so it queues as a job this many times as long

_log = logging.getLogger(__name__)

# It searches, and gives the action that stores the outcome with that action's further arguments.
Task = Callable[[Job, following.ShouldStop], tuple[Any, ...]]


@dataclass(frozen=True)
class Request:
    currency: str
    customers: int
    ended: threading.Event = field(default_factory=threading.Event)


class _UnwantedError(Exception):
    """Ends a search at once. One that merely stops would first write out all its plans."""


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


def start(*, longer: bool = False) -> None:
    """Queue a search of the inputs; a `longer` one begins from the plans on show."""
    if running("button"):
        return
    work = state.work()
    earlier = work.result if longer else None
    effort = str(work.preferences.get(EFFORT, DEFAULT_EFFORT))
    settings = Settings(generations=EFFORT_GENERATIONS[effort], service_floor=work.service_floor)
    if earlier:  # the same seed would mostly try the same moves again
        settings = settings.replace(seed=(earlier.run.seed + 1) % 2**63)

    def search(job: Job, should_stop: following.ShouldStop) -> tuple[Any, ...]:
        from coldroute import solver

        found = solver.solve(
            work.scenario,
            work.controls,
            settings,
            earlier=earlier.plans if earlier else (),
            on_progress=job.report,
            should_stop=should_stop,
        )
        kept = following.with_earlier_answer(work, found)
        return actions.finish_search, found, work.scenario, kept

    _submit("button", work.controls, settings, search)


def running(*kinds: str) -> Job | None:
    """The search that the user waits for, or one of these kinds, until its result is stored."""
    search = state.work().search
    return JOBS.get(search.id) if search and search.kind in (kinds or ("button", "move")) else None


def follow() -> None:
    """At the top of every page: let go of a lost search, and plan for a control that has moved.

    A first answer is waited for, so that the page is drawn once, and leaves the search the cores.
    """
    _drop_lost_search()
    work = state.work()
    under_way = work.search and work.search.kind != "polish" and work.search.controls
    if not following.is_behind(work):
        return
    settings = following.first_settings(work)
    if under_way != work.controls:

        def answer(_: Job, should_stop: following.ShouldStop) -> tuple[Any, ...]:
            return actions.finish_move, following.first_answer(work, should_stop), work.scenario

        _submit("move", work.controls, settings, answer)
    if (job := running("move")) and JOBS.wait_seconds(job) <= _PATIENCE_S:
        job.request.ended.wait(_PATIENCE_S + settings.expected_seconds(job.request.customers))
    state.catch_up()


def polish_next() -> None:
    """At the end of a page of plans, so that the search does not slow its drawing."""
    work = state.work()
    if work.search is None and (controls := following.next_to_polish(work)) is not None:

        def polish(_: Job, should_stop: following.ShouldStop) -> tuple[Any, ...]:
            time.sleep(_PAINTING_S)
            should_stop()  # it ends here if a newer move has come meanwhile
            results = following.polish(work, controls, should_stop)
            return actions.finish_polish, results, work.scenario

        _submit("polish", controls, following.polish_settings(work), polish)


def _drop_lost_search() -> None:
    if search := state.work().search:
        job = JOBS.get(search.id)
        if job is None:  # following and polishing start again by themselves
            state.do(actions.abandon_search, search.id, _LOST if search.kind == "button" else "")
        elif job.finished:
            state.do(actions.abandon_search, search.id, job.error or _STOPPED)


def _submit(
    kind: Literal["button", "move", "polish"], controls: Controls, settings: Settings, task: Task
) -> None:
    store, key, recorded = state.store(), state.key(), threading.Event()
    scenario = state.scenario()
    request = Request(scenario.currency, len(scenario.customers))

    def run(job: Job) -> None:
        """It stores its own outcome, which then needs no open tab."""

        def should_stop() -> bool:
            if not job.should_stop():
                return False
            latest = store.get(key)
            if not (latest and latest.work.search and latest.work.search.id == job.id):
                raise _UnwantedError
            return True

        recorded.wait()
        problem = _STOPPED
        try:
            if _is_compiled(should_stop):
                finish, *outcome = task(job, should_stop)
                store.change(key, lambda history: history.do(finish, job.id, *outcome))
        except _UnwantedError:
            pass
        except Exception as error:
            problem = describe_failure(error)
        store.change(key, lambda history: history.do(actions.abandon_search, job.id, problem))
        request.ended.set()

    try:
        expected_s = settings.expected_seconds(request.customers)
        expected_s *= _POLISH_YIELDS if kind == "polish" else 1
        job = JOBS.submit(run, owner=key, request=request, expected_s=expected_s)
        state.do(actions.start_search, Search(job.id, kind, controls))
    except ColdRouteError as error:
        if kind != "polish":  # nobody asked for a polish, and the next page tries again
            state.do(actions.refuse_search, str(error))
    finally:
        recorded.set()


def _is_compiled(should_stop: following.ShouldStop) -> bool:
    compiling = start_compiling()
    while compiling.is_alive():
        if should_stop():
            return False
        compiling.join(0.2)
    return True
