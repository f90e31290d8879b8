"""For a projector: the recommendation, the strategies, the front and the map."""

import streamlit as st

from coldroute.decide.matrix import EDITED
from coldroute.report.sentences import decision_text
from coldroute.report.text import escape_html
from pages.common.maps import plan_map
from pages.common.plans.downloads import export_menu
from pages.common.plans.front import front_widget
from pages.common.plans.plan_notes import broken_rules, plan_totals
from pages.common.plans.strategies import strategy_cards
from pages.common.session import decision, state

HEADLINE = "font-size: var(--headline); font-weight: 600; line-height: 1.25"
# The headline takes two lines, and grows with the screen.
FILL_THE_SCREEN = """<style>
.stMain { --headline: clamp(1.3rem, 1.75vw, 2.4rem) }
.st-key-present-panels {
  --front-height: max(380px, 100vh - var(--above, 240px) - 2.5 * var(--headline));
}
.st-key-present-panels iframe { height: var(--front-height) }
</style>"""
WITHOUT_MENUS = """<style>
[data-testid="stHeader"] { display: none }
[data-testid="stMainBlockContainer"] { padding-top: 1rem; --above: 190px }
</style>"""

result = state.require_result()
decision.leave_today()
name, detail, today = decision.shown_name(), decision.shown_detail(), decision.today()

sentence, tools = st.columns([7, 1], vertical_alignment="center")
with tools, st.container(horizontal_alignment="right", gap="xsmall"):
    projecting = st.toggle("Projector", key="projector", help="Hide the menus.")
    if not projecting:
        export_menu()
if name == EDITED:
    headline = decision_text.edited_sentence(result, detail)
else:
    headline = decision_text.recommendation(result, state.selected_index(), name)
sentence.html(f'<p role="heading" aria-level="1" style="{HEADLINE}">{escape_html(headline)}</p>')

with st.container():
    if name == EDITED:
        plan_totals(detail, None)
        broken_rules(detail.faults)
        st.button("Back to the strategies", on_click=decision.show, args=(None,), size="small")
    else:
        strategy_cards()
front, routes = st.container(key="present-panels").columns(2, gap="medium")
with front:
    front_widget(
        key="present_front",
        within=decision.within(),
        today=today.detail if today else None,
        edited=result.edited,
        views=False,
    )
with routes:
    plan_map(detail, key="present_map")
st.html(FILL_THE_SCREEN + (WITHOUT_MENUS if projecting else ""))
