"""The study that a session has open on a page, and the background job that solves it."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import streamlit as st

from coldroute.jobs import STUDIES, Job
from coldroute.storage import workspace
from coldroute.storage.workspace import places
from coldroute.studies.algorithms.comparison import Comparison, load_comparison, run_comparison
from coldroute.studies.runner.journal import DESCRIPTION, Journal
from coldroute.studies.sweep.design import Sweep
from coldroute.studies.sweep.run import run_sweep
from coldroute.studies.sweep.study import load_sweep
from pages.common.plans import downloads
from pages.common.session import state

Asked = TypeVar("Asked", Sweep, Comparison)


def scheduler() -> str | None:
    """The operator's Dask scheduler. Users cannot set an address."""
    return os.environ.get("COLDROUTE_SCHEDULER") or None


@dataclass
class _Open:
    name: str | None = None
    job_id: str | None = None
    # Kept between reruns, because study.json may hold a large road matrix.
    asked: Any = None
    read_at: int | None = None


@dataclass(frozen=True)
class StudySlot(Generic[Asked]):
    """One kind of study. `kind` is as in study.json, and names the slot in the session too."""

    kind: str
    load: Callable[[Path], Asked]
    run: Callable[..., object]

    @property
    def _open(self) -> _Open:
        return st.session_state.setdefault(f"open-{self.kind}", _Open())

    @property
    def name(self) -> str | None:
        return self._open.name

    def choose(self, name: str | None, job_id: str | None = None) -> None:
        """Open a saved study, or none. A job that is running carries on, and saves as it goes."""
        st.session_state[f"open-{self.kind}"] = _Open(name, job_id)
        if self.kind == "sweep":
            downloads.attach("whatif", [])
        st.query_params.pop("study", None)

    def follow_address(self) -> None:
        """Keep the study and its job in the page's address, so that a reload finds them again."""
        asked = st.query_params.get("study")
        if asked and asked != self.name:
            self.choose(asked, st.query_params.get("run"))
        for key, value in {"study": self.name, "run": self._open.job_id}.items():
            if not value:
                st.query_params.pop(key, None)
            elif st.query_params.get(key) != value:
                st.query_params[key] = value

    def job(self) -> Job | None:
        found = STUDIES.get(self._open.job_id)
        return found if found and found.request == self.name else None

    def read(self) -> tuple[Asked, Path]:
        """What the open study asks for, and its folder. Raises if it is gone or unreadable."""
        opened = self._open
        folder = places.existing("study", opened.name or "")
        description = folder / DESCRIPTION
        written_at = description.stat().st_mtime_ns if description.is_file() else None
        if opened.asked is None or opened.read_at != written_at:
            opened.asked, opened.read_at = self.load(folder), written_at
        return opened.asked, folder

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

        self._open.job_id = STUDIES.submit(work, owner=state.owner(), request=name).id


SWEEP = StudySlot("sweep", load_sweep, run_sweep)
COMPARISON = StudySlot("compare", load_comparison, run_comparison)
