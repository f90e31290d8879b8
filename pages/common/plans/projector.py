"""The live room: the three controls, what each move did, and the settings tried, in large type."""

from pathlib import Path

import streamlit as st

from coldroute.report.text import escape_html, escape_markdown
from pages.common.maps import plan_map
from pages.common.plans import controls, headline, strip
from pages.common.plans.front import front_widget
from pages.common.plans.strategies import strategy_cards
from pages.common.session import decision, state

PAGE = "pages/present_page.py"

_PROJECTING = "projecting"
_STYLE = Path(__file__).parent / "assets" / "projector.css"


def is_on() -> bool:
    return bool(state.work().preferences.get(_PROJECTING))


def button() -> None:
    if st.button(
        "Projector",
        key="projector",
        icon=":material/co_present:",
        help="For a meeting: the three controls and the plans in large type, with no menus.",
    ):
        state.prefer(_PROJECTING, True)
        st.switch_page(PAGE)


def room() -> None:
    st.html(_STYLE)
    side, main = st.columns((1, 3.5), gap="small")
    with side, st.container(gap="xsmall"):
        with st.container(border=True, key="plan-inputs", gap=8):
            controls.three_controls()
        if strip.has_strip():
            strip.strip(upright=True)
    with main, st.container(gap="xsmall", key="room"):
        _outcome()
    st.button(
        "Leave Projector",
        key="leave-projector",
        type="tertiary",
        icon=":material/close:",
        on_click=state.prefer,
        args=(_PROJECTING, False),
    )


def big_sentence(sentence: str) -> None:
    st.html(f'<p role="heading" aria-level="1" class="headline">{escape_html(sentence)}</p>')


def _outcome() -> None:
    if strip.is_comparing():
        big_sentence("Settings side by side")
        strip.comparison()
        return
    big_sentence(headline.latest_news())
    with st.container(gap="xsmall"):
        strategy_cards()
    front, routes = st.container(key="room-panels").columns(2, gap="small")
    with front:
        front_widget(key="present_front", views=("3D",))
    with routes:
        plan_map(decision.shown_detail(), key="present_map")
    st.caption(escape_markdown(headline.qualifiers()))
