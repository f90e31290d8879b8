"""The study that a session has open, and the background job that solves it."""

import os
from dataclasses import dataclass

import streamlit as st

from coldroute import workspace
from coldroute.jobs import STUDIES, Job
from coldroute.studies.journal import DESCRIPTION, Journal
from coldroute.studies.run import run_sweep
from coldroute.studies.study import Study, load_study, load_sweep
from coldroute.studies.sweep import Sweep
from coldroute.workspace import places
from pages.common import downloads, state

_KEY = "study"


@dataclass
class _Open:
    name: str | None = None
    job_id: str | None = None
    # Kept between reruns, because study.json may hold a large road matrix.
    sweep: Sweep | None = None
    read_at: int | None = None


def _open() -> _Open:
    return st.session_state.setdefault(_KEY, _Open())


def scheduler() -> str | None:
    """The operator's Dask scheduler. Users cannot set an address."""
    return os.environ.get("COLDROUTE_SCHEDULER") or None


def name() -> str | None:
    return _open().name


def choose(study_name: str | None, job_id: str | None = None) -> None:
    """Open a saved study, or none. A job that is running carries on, and saves as it goes."""
    st.session_state[_KEY] = _Open(study_name, job_id)
    downloads.attach("whatif", [])
    st.query_params.clear()


def follow_address() -> None:
    """Keep the study and its job in the page's address, so that a reload finds them again."""
    asked = st.query_params.get("study")
    if asked and asked != name():
        choose(asked, st.query_params.get("job"))
    shown = {"study": name(), "job": _open().job_id}
    wanted = {key: value for key, value in shown.items() if value}
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def job() -> Job | None:
    found = STUDIES.get(_open().job_id)
    return found if found and found.request == name() else None


def study() -> Study:
    """The open study as it is on disk now. Raises if it is gone or cannot be read."""
    opened = _open()
    folder = places.existing("study", opened.name or "")
    description = folder / DESCRIPTION
    written_at = description.stat().st_mtime_ns if description.is_file() else None
    if opened.sweep is None or opened.read_at != written_at:
        opened.sweep, opened.read_at = load_sweep(folder), written_at
    return load_study(folder, opened.sweep)


def start(sweep: Sweep) -> None:
    """Save a new study under a free name, open it and queue it."""
    varies = " and ".join(axis.about.noun for axis in sweep.axes)
    with places.naming:
        free = workspace.free_name("study", f"{sweep.scenario.name or 'What if'} - {varies}")
        Journal(workspace.study_folder(free)).claim(sweep)
    choose(free)
    resume(sweep)


def resume(sweep: Sweep) -> None:
    opened, address = _open(), scheduler()
    study_name = opened.name or ""

    def work(running: Job) -> None:
        run_sweep(
            sweep,
            places.existing("study", study_name),  # it may have been deleted while it waited
            scheduler=address,
            on_progress=running.report,
            should_stop=running.should_stop,
        )

    opened.job_id = STUDIES.submit(work, owner=state.owner(), request=study_name).id
