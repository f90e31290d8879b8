"""What if the fleet, the prices or the day were different?"""

import streamlit as st

from coldroute.jobs import Job
from coldroute.model.errors import ColdRouteError
from coldroute.report import text
from coldroute.report.sentences.what_if_text import rests_on
from coldroute.studies.sweep.study import Study, load_study
from pages.common.session.study_state import SWEEP
from pages.common.studies import study_frame
from pages.common.studies.study_form import study_form
from pages.common.studies.study_results import show_so_far, show_study


def opened_study() -> Study | None:
    try:
        sweep, folder = SWEEP.read()
        return load_study(folder, sweep)
    except ColdRouteError as error:
        st.error(text.escape_markdown(str(error)), icon=":material/error:")
        return None


def show_basis(study: Study) -> None:
    sweep = study.sweep
    varied = [axis.factor for axis in sweep.axes]
    st.caption(text.escape_markdown(rests_on(sweep.scenario, sweep.controls, varied)))


@st.fragment(run_every=1.0)
def running(job: Job) -> None:
    study_frame.progress(job)
    if study := opened_study():
        show_basis(study)
        show_so_far(study)


study_frame.heading(SWEEP, "What if")
current = SWEEP.job()
if not SWEEP.name:
    st.caption(
        "How many electric trucks, and how big? Vary one or two things, and your day is planned "
        "again at each value. Everything else stays as you have set it."
    )
    with st.container(border=True):
        study_form()
elif current and not current.finished:
    running(current)
elif opened := opened_study():
    study_frame.show_failure(SWEEP)
    if not opened.complete:
        total = len(opened.sweep.places()) * opened.sweep.repeats
        study_frame.offer_resume(SWEEP, opened.sweep, opened.solves, total)
    if opened.points:
        show_study(opened)
    else:
        show_basis(opened)
