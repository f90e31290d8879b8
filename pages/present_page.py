"""For a projector: the recommendation, the strategies, the front and the map."""

import streamlit as st

from coldroute.decide.matrix import EDITED, TODAY
from coldroute.report import decision_text
from coldroute.report.text import escape_html, escape_markdown, unserved_note
from pages.common import decision, state
from pages.common.downloads import export_menu
from pages.common.front import front_widget
from pages.common.maps import plan_map
from pages.common.plan_notes import broken_rules
from pages.common.strategies import strategy_cards

HEADLINE = "font-size: clamp(1.3rem, 1.75vw, 2.4rem); font-weight: 600; line-height: 1.25"
WITHOUT_MENUS = """<style>
[data-testid="stHeader"] { display: none }
[data-testid="stMainBlockContainer"] { padding-top: 1rem }
</style>"""

result = state.require_result()
if decision.shown_name() == TODAY:
    decision.show(None)
name, detail, today = decision.shown_name(), decision.shown_detail(), decision.today()

sentence, tools = st.columns([7, 1], vertical_alignment="center")
with tools, st.container(horizontal_alignment="right", gap="xsmall"):
    if st.toggle("Projector", key="projector", help="Hide the menus."):
        st.html(WITHOUT_MENUS)
    else:
        export_menu()
if name == EDITED:
    headline = decision_text.edited_sentence(result, detail)
else:
    headline = decision_text.recommendation(result, state.selected_index(), name)
sentence.html(f'<p role="heading" aria-level="1" style="{HEADLINE}">{escape_html(headline)}</p>')

strategy_cards()
broken_rules(detail.faults)
front, routes = st.columns(2, gap="medium")
with front:
    front_widget(
        key="present_front",
        within=decision.within(),
        today=today.detail if today else None,
        edited=result.edited,
        height=400,
        views=False,
    )
with routes:
    plan_map(detail, key="present_map", height=400)
if name == EDITED:
    st.button("Show the plan as it was found", on_click=decision.show, args=(None,))
elif note := unserved_note(result):
    st.caption(escape_markdown(note))
