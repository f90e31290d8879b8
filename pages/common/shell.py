"""What surrounds every page: the look, the running search, and faults told in plain words."""

from pathlib import Path

import streamlit as st

from coldroute.jobs import describe_failure
from coldroute.model.errors import ColdRouteError
from coldroute.report import text
from pages.common.plans import progress
from pages.common.session import solving, state

_ASSETS = Path(__file__).parent / "assets"
ICON = _ASSETS / "icon.svg"
# The addresses of the pages that show the plans. Plan's is empty.
_WITH_PLANS = ("", "decide", "details", "present")


def run(page: st.Page) -> None:
    st.logo(str(_ASSETS / "logo.svg"), size="large")
    st.html(_ASSETS / "style.css")
    solving.start_compiling()
    try:
        with state.drawing():
            solving.follow()
            _surround(page)
            page.run()
            if page.url_path in _WITH_PLANS:
                _polish()
    except Exception as error:  # st.stop and st.rerun do not derive from Exception
        debugging = st.get_option("client.showErrorDetails") == "full"
        if debugging and not isinstance(error, ColdRouteError):
            raise
        st.error(text.escape_markdown(describe_failure(error)), icon=":material/error:")


def _surround(page: st.Page) -> None:
    with st.container(key="notices", gap="xsmall"):  # always there, so that the page stays in place
        _undo_buttons()
        if notice := state.take_notice():
            st.warning(notice, icon=":material/schedule:")
        if problem := state.store().problem(state.key()):
            st.warning(
                f"Your work cannot be written to the server's disk ({problem}), so a restart "
                "would lose it. Free some disk space, or download what you need."
            )
        # The Plan page, whose address is empty, shows the search and its problems itself.
        if page.url_path and (problem := state.work().search_problem):
            st.error(text.escape_markdown(problem), icon=":material/error:")
        if page.url_path in _WITH_PLANS[1:] and state.out_of_date():
            _out_of_date()
    if solving.running() if page.url_path else solving.running("move"):
        with st.bottom:
            progress.search_bar()


def _out_of_date() -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        st.warning(state.work().notice, icon=":material/history:")
        busy = solving.running() is not None
        st.button(
            "Find plans", key="find-plans", type="primary", on_click=solving.start, disabled=busy
        )


def _polish() -> None:
    solving.polish_next()
    if job := solving.running("polish"):
        progress.redraw_after(job)


def _undo_buttons() -> None:
    history = state.history()
    with st.container(key="history", horizontal=True, gap="xsmall", width="content"):
        for name, steps, move in (
            ("Undo", history.past, state.undo),
            ("Redo", history.future, state.redo),
        ):
            st.button(
                name,
                key=name.lower(),
                type="tertiary",
                icon=f":material/{name.lower()}:",
                help=f"{name} {steps[-1].label}" if steps else None,
                disabled=not steps,
                on_click=move,
            )
