"""What surrounds every page: the look, the running search, and faults told in plain words."""

from pathlib import Path

import streamlit as st

from coldroute.jobs import describe_failure
from coldroute.model.errors import ColdRouteError
from coldroute.report import text
from pages.common.plans import progress
from pages.common.session import decision, solving, state

_ASSETS = Path(__file__).parent / "assets"
ICON = _ASSETS / "icon.svg"
_TAB_SCRIPT = "".join((_ASSETS / name).read_text("utf-8") for name in ("double_click.js", "tab.js"))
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
        notice = state.take_notice()
        with st.container(key="history", horizontal=True, vertical_alignment="center"):
            _keep_tab(expired=bool(notice))
            _undo_buttons()
        if notice:
            st.warning(notice, icon=":material/schedule:")
        if problem := state.store().problem(state.key()):
            st.warning(
                f"Your work cannot be written to the server's disk ({problem}), so a restart "
                "would lose it. Free some disk space, or download what you need."
            )
        # The Plan page, whose address is empty, shows the search and its problems itself.
        if page.url_path and (problem := state.work().search_problem):
            st.error(text.escape_markdown(problem), icon=":material/error:")
        if page.url_path in _WITH_PLANS[1:] and state.work().out_of_date:
            _out_of_date()
        if page.url_path in _WITH_PLANS and state.work().edit_set_aside:
            _edit_set_aside()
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


def _edit_set_aside() -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        st.info(
            "Your edited plan is set aside: it has other trucks, sites or customers than these "
            "plans. It comes back with its inputs, or with Undo."
        )
        st.button("Discard it", key="discard-edit", on_click=decision.discard_edits)


def _polish() -> None:
    solving.polish_next()
    if job := solving.running("polish"):
        progress.redraw_after(job)


def _keep_tab(expired: bool) -> None:
    script = st.components.v2.component(
        "tab",
        html='<a class="last-work" target="_self" hidden>Continue your earlier work</a>',
        js=_TAB_SCRIPT,
        isolate_styles=False,
    )
    key = st.query_params.get(state.PARAMETER, "")
    data = {"parameter": state.PARAMETER, "key": key, "expired": expired}
    script(data=data, key="tab", width="content", on_reconnected_change=lambda: None)


def _undo_buttons() -> None:
    history = state.history()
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
