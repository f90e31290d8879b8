"""Handing a plan on: the recommendation and its files, or the live room on a projector."""

import streamlit as st

from coldroute.report.text import escape_markdown
from pages.common.customers.cautions import cautions_notice
from pages.common.maps import plan_map
from pages.common.plans import headline, projector, strip
from pages.common.plans.downloads import export_menu
from pages.common.plans.plan_notes import broken_rules, plan_totals
from pages.common.plans.plan_picker import plan_picker
from pages.common.plans.unserved import unserved_notice
from pages.common.session import decision, state


def hand_over() -> None:
    detail = decision.shown_detail()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Present and export", anchor=False, width="content")
        plan_picker(with_today=False)
        st.space("stretch")
        projector.button()
        export_menu()
    with st.container(gap="xsmall"):  # one element, so that the map below keeps its view
        projector.big_sentence(headline.recommendation())
        if qualifiers := headline.qualifiers():
            st.caption(escape_markdown(qualifiers))
        cautions_notice()
        broken_rules(detail.faults)
        unserved_notice(result)
    plan_totals(detail, None)
    with st.container(key="present-map"):
        plan_map(detail, key="present_map")
    if len(state.pinned()) > 1:
        st.subheader("Pinned settings", anchor=False)
        strip.comparison()


result = state.require_result()
decision.leave_today()
if projector.is_on():
    projector.room()
else:
    hand_over()
