"""What the reader guessed or left out that changes the answer, in the open until it is settled."""

import streamlit as st

from coldroute.model.cautions import cautions_of
from coldroute.report import text
from coldroute.working import days
from pages.common.session import draft, state


def cautions_notice(*, on_data_page: bool = False) -> None:
    if not (cautions := cautions_of(state.scenario())):
        return
    with st.container(key="cautions", gap="xxsmall"):
        for number, caution in enumerate(cautions):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.warning(text.escape_markdown(caution), icon=":material/help:")
                if not on_data_page and st.button("Review", key=f"review-caution-{number}"):
                    st.switch_page(draft.DATA_PAGE)
                st.button(
                    "Accept",
                    key=f"accept-caution-{number}",
                    type="tertiary",
                    help="Plan it this way, and stop saying so here and in the exports.",
                    on_click=state.do,
                    args=(days.accept_caution, caution),
                )
