"""Which trucks and chargers to own, what that costs up front, and when it pays back."""

import streamlit as st

from coldroute.jobs import Job
from coldroute.model.errors import ColdRouteError
from coldroute.report import text
from coldroute.report.fleet_case import words
from pages.common.fleet_case import case_results, figure_forms, opened
from pages.common.fleet_case.case_form import case_form
from pages.common.fleet_case.opened import CASE
from pages.common.studies import study_frame


@st.fragment(run_every=1.0)
def running(job: Job) -> None:
    study_frame.progress(job)
    st.caption("Each day is planned under many fleets. You can leave this page and come back.")


def answer() -> None:
    period, subject = opened.period(), None
    days = f"{period.name}: {words.days_line(period)}.".removeprefix(": ")
    st.caption(text.escape_markdown(days))
    if not opened.is_for_loaded_days():
        st.info(
            "This case is for other orders, trucks or rules than those now loaded. "
            "Press **New study** to make one for them.",
            icon=":material/history:",
        )
    with st.container():
        try:
            subject = opened.subject()
            case_results.verdict(subject)
        except ColdRouteError as error:  # the boxes below stay, so that it can be put right
            st.error(text.escape_markdown(str(error)), icon=":material/error:")
    with st.container(border=True):
        figure_forms.limits(period.currency)
        with st.expander("Change prices, and choose again from the plans found", key="case-prices"):
            figure_forms.money_tabs(period)
    if subject:
        case_results.picker(subject)
        case_results.details(subject)


study_frame.heading(CASE, "Fleet case")
with st.container():
    figure_forms.show_refusal()
current = CASE.job()
if not CASE.name:
    st.caption(
        "Which trucks and chargers should you own? Your days are planned under many fleets, and "
        "each is set against today's: money up front, saving, payback and CO₂."
    )
    case_form()
elif current and not current.finished:
    running(current)
else:
    search = opened.search()
    if not search.complete:
        study_frame.show_failure(CASE)
        study_frame.offer_resume(CASE, search.design, search.done, search.total)
    if search.can_choose:
        answer()
