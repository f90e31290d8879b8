"""What every page of studies has: the saved ones, progress with Stop, and Resume."""

import streamlit as st

from coldroute.jobs import JOBS, Job
from coldroute.report import text
from coldroute.report.studies.labels import time_text
from coldroute.storage import workspace
from pages.common.job_status import waiting_text
from pages.common.session.study_state import Asked, StudySlot


def heading(slot: StudySlot[Asked], title: str) -> None:
    slot.follow_address()
    saved = [entry.name for entry in workspace.entries("study") if not entry.problem]
    names = [name for name in saved if workspace.study_kind(name) == slot.kind]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(title, anchor=False)
        if names:
            st.session_state["study-name"] = slot.name if slot.name in names else None
            st.selectbox(
                "Saved studies",
                names,
                index=None,
                placeholder="Open a saved study",
                label_visibility="collapsed",
                key="study-name",
                on_change=lambda: slot.choose(st.session_state["study-name"]),
                width=440,
            )
        if slot.name:
            st.button("New study", icon=":material/add:", on_click=slot.choose, args=(None,))


def progress(job: Job) -> None:
    """For a fragment that polls; the whole page is drawn again once the job has ended."""
    if job.finished:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        done = job.progress.done / job.progress.total if job.progress else 0.0
        st.progress(done, _progress_text(job))
        st.button("Stop", icon=":material/stop:", key="stop", on_click=JOBS.stop, args=(job,))


def _progress_text(job: Job) -> str:
    tally = job.progress
    if tally is None:
        return waiting_text(job)
    if job.stop_asked or tally.done == tally.total:
        return "Putting the finished solves together…"
    left = f", about {time_text(tally.seconds_left)} left" if tally.seconds_left else ""
    return f"Solved {tally.done} of {tally.total}{left}. Each is saved as it ends."


def show_failure(slot: StudySlot[Asked]) -> None:
    if (job := slot.job()) and job.error:
        st.error(text.escape_markdown(job.error), icon=":material/error:")


def offer_resume(slot: StudySlot[Asked], asked: Asked, solved: int, total: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Resume", type="primary", icon=":material/play_arrow:", key="resume"):
            slot.resume(asked)
            st.rerun()
        st.text(f"{solved} of {text.count(total, 'solve')} finished and saved.")
