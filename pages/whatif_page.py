"""What if the fleet, the prices or the day were different?"""

import streamlit as st

from coldroute import workspace
from coldroute.jobs import STUDIES, Job
from coldroute.model.errors import ColdRouteError
from coldroute.report import text
from coldroute.report.study_labels import time_text
from coldroute.studies.study import Study
from pages.common import study_state
from pages.common.job_status import waiting_text
from pages.common.study_form import study_form
from pages.common.study_results import show_so_far, show_study


def saved_studies() -> None:
    names = [entry.name for entry in workspace.entries("study") if not entry.problem]
    if names:
        opened = study_state.name()
        st.session_state["study-name"] = opened if opened in names else None
        st.selectbox(
            "Saved studies",
            names,
            index=None,
            placeholder="Open a saved study",
            label_visibility="collapsed",
            key="study-name",
            on_change=lambda: study_state.choose(st.session_state["study-name"]),
            width=440,
        )


def progress_text(job: Job) -> str:
    tally = job.progress
    if tally is None:
        return waiting_text(STUDIES, job)
    if job.stop_asked or tally.done == tally.total:
        return "Letting the finished points share their plans…"
    left = f", about {time_text(tally.seconds_left)} left" if tally.seconds_left else ""
    return f"Solved {tally.done} of {tally.total}{left}. Finished points are saved as they end."


@st.fragment(run_every=1.0)
def running(job: Job) -> None:
    if job.finished:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        done = job.progress.done / job.progress.total if job.progress else 0.0
        st.progress(done, progress_text(job))
        st.button("Stop", icon=":material/stop:", key="stop", on_click=STUDIES.stop, args=(job,))
    if study := opened_study():
        show_so_far(study)


def opened_study() -> Study | None:
    try:
        return study_state.study()
    except ColdRouteError as error:
        st.error(text.escape_markdown(str(error)), icon=":material/error:")
        return None


def finished(study: Study, job: Job | None) -> None:
    if job and job.error:
        st.error(text.escape_markdown(job.error), icon=":material/error:")
    if not study.complete:
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Resume", type="primary", icon=":material/play_arrow:", key="resume"):
                study_state.resume(study.sweep)
                st.rerun()
            total = len(study.sweep.places()) * study.sweep.repeats
            st.text(f"{study.solves} of {text.count(total, 'solve')} finished and saved.")
    if study.points:
        show_study(study)


study_state.follow_address()
with st.container(horizontal=True, vertical_alignment="center"):
    st.header("What if", anchor=False)
    saved_studies()
    if study_state.name():
        st.button("New study", icon=":material/add:", on_click=study_state.choose, args=(None,))

current = study_state.job()
if not study_state.name():
    st.caption(
        "How many electric trucks, and how big? Vary one or two things, and your day is planned "
        "again at each value. Everything else stays as you have set it."
    )
    with st.container(border=True):
        study_form()
elif current and not current.finished:
    running(current)
elif opened := opened_study():
    finished(opened, current)
