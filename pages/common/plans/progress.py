"""A search under way, on any page: how far it is, Stop, and a redraw when it ends."""

import streamlit as st

from coldroute.jobs import JOBS, Job
from coldroute.report import text
from coldroute.search.settings import Progress
from pages.common.job_status import waiting_text
from pages.common.session import solving

COMPILING = "Preparing the search for this computer. The first time, this takes about a minute."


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


@st.fragment(run_every=0.5)
def search_bar() -> None:
    job = solving.running()
    if job is None:
        st.rerun()
    progress_bar(job)


@st.fragment(run_every=2)
def redraw_after(job: Job) -> None:
    """Seldom, since each look makes the browser go through the whole page."""
    if job.finished:
        st.rerun()


def _status(job: Job) -> tuple[float, str]:
    progress: Progress | None = job.progress
    fraction = min(1.0, progress.fraction) if progress else 0.0
    if job.status in ("waiting", "paused"):
        return fraction, waiting_text(job)
    if progress is None or progress.phase == "compiling":
        compiling = progress is not None or solving.start_compiling().is_alive()
        return 0.0, COMPILING if compiling else "Planning…"
    if job.stop_asked:
        return fraction, "Stopping, and keeping the best plans so far…"
    from coldroute.search.front.final_front import most_plans

    # The search holds more plans than a result does.
    found = text.count(min(len(progress.front), most_plans(job.request.customers)), "plan")
    left_out = f", {progress.unserved:,} not served" if progress.unserved else ""
    return fraction, f"Searching: {found} so far{left_out} ({progress.seconds:.0f} s)"
