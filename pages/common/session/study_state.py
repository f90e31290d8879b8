"""The study that a session has open on a page, and the background job that solves it."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

import streamlit as st

from coldroute.jobs import JOBS, Job
from coldroute.storage import workspace
from coldroute.storage.workspace import places
from coldroute.studies.algorithms.comparison import Comparison, load_comparison, run_comparison
from coldroute.studies.fleet_case.searching.design import Design
from coldroute.studies.runner.journal import DESCRIPTION, Journal
from coldroute.studies.sweep.design import Sweep
from coldroute.studies.sweep.run import run_sweep
from coldroute.studies.sweep.study import load_sweep
from coldroute.working import actions
from pages.common.session import state

Asked = TypeVar("Asked", Sweep, Comparison, Design)


def scheduler() -> str | None:
    """The operator's Dask scheduler. Users cannot set an address."""
    return os.environ.get("COLDROUTE_SCHEDULER") or None


# The latest job of each study, by its folder, so that any tab finds a study that is running.
_job_ids: dict[Path, str] = {}


@dataclass(frozen=True)
class StudySlot(Generic[Asked]):
    """One kind of study. `kind` is as in study.json, and names the slot in the session too."""

    kind: str
    load: Callable[[Path], Asked]
    run: Callable[..., object]

    @property
    def name(self) -> str | None:
        return state.work().studies.get(self.kind)

    def choose(self, name: str | None) -> None:
        """Open a saved study, or none. A job that is running carries on, and saves as it goes."""
        state.do(actions.open_study, self.kind, name)

    def follow_address(self) -> None:
        """Open the study that a link names."""
        if asked := st.query_params.pop("study", None):
            self.choose(asked)

    def job(self) -> Job | None:
        """The open study's latest job, whoever started it."""
        folder = places.find("study", self.name) if self.name else None
        return JOBS.get(_job_ids.get(folder)) if folder else None

    def read(self) -> tuple[Asked, Path]:
        """What the open study asks for, and its folder. Raises if it is gone or unreadable."""
        folder = places.existing("study", self.name or "")
        description = folder / DESCRIPTION
        written = folder, description.stat().st_mtime_ns if description.is_file() else None
        # Kept between reruns, because study.json may hold a large road matrix.
        known = st.session_state.get(f"study-read-{self.kind}")
        if known is None or known[0] != written:
            known = st.session_state[f"study-read-{self.kind}"] = written, self.load(folder)
        return known[1], folder

    def start(self, asked: Asked, title: str) -> None:
        """Save a new study under a free name, open it and queue it."""
        with places.naming:
            free = workspace.free_name("study", title)
            Journal(workspace.study_folder(free)).claim(asked)
        self.choose(free)
        self.resume(asked)

    def resume(self, asked: Asked) -> None:
        name, address = self.name or "", scheduler()

        def work(running: Job) -> None:
            self.run(
                asked,
                places.existing("study", name),  # it may have been deleted while it waited
                scheduler=address,
                on_progress=running.report,
                should_stop=running.should_stop,
            )

        with places.naming:  # two tabs may press Resume at once
            if (job := self.job()) is None or job.finished:
                folder = places.existing("study", name)
                _job_ids[folder] = JOBS.submit(
                    work, owner=state.key(), request=name, expected_s=asked.expected_seconds()
                ).id


SWEEP = StudySlot("sweep", load_sweep, run_sweep)
COMPARISON = StudySlot("compare", load_comparison, run_comparison)
