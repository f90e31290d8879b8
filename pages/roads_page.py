"""Where distances and driving times come from."""

import streamlit as st

from coldroute.report import text
from coldroute.travel.lines import distance_note
from coldroute.travel.survey import depot_legs, road_survey
from pages.common.roads import road_forms
from pages.common.roads.road_work import road_notices
from pages.common.session import state

scenario = state.scenario()
travel = scenario.travel
st.title("Roads", anchor=False)
st.caption("Distances and driving times decide arrival times, battery range, cost and CO₂.")
choosing, current = st.columns(2, gap="large")

with choosing:
    road_forms.choose_source(scenario)

with current:
    with st.container(border=True):
        st.subheader(f"In use: {road_forms.source_in_use(scenario)}", anchor=False)
        st.markdown(text.escape_markdown(distance_note(scenario)))
        if survey := road_survey(scenario):
            detour, speed = st.columns(2)
            low, high = survey.detour_range
            detour.metric(
                "Road km per straight km",
                text.number(survey.detour, 2),
                f"mostly {low:.2f} to {high:.2f}",
                delta_color="off",
                delta_arrow="off",
            )
            speed.metric("Typical speed", f"{text.number(survey.speed_kmh)} km/h")
        if state.work().out_of_date:
            st.page_link(
                state.PLAN_PAGE, label="Find plans again to use these", icon=":material/route:"
            )
    road_notices()
    if not travel.estimated:
        st.markdown("**From the nearest depot**")
        legs = depot_legs(scenario)
        figure = st.column_config.NumberColumn
        st.dataframe(
            [leg._asdict() for leg in legs],
            height=min(250, 35 * len(legs) + 38),
            placeholder="no road",
            column_config={
                "customer": "Customer",
                "depot": "Depot" if len(scenario.depots) > 1 else None,
                "straight_km": figure("Straight km", format="%.1f"),
                "road_km": figure("Road km", format="%.1f"),
                "minutes": figure("Minutes", format="%.0f"),
            },
        )
