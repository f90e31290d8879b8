"""Trade-offs: limits, the strategies side by side, what each gain costs, and today's plan."""

import streamlit as st

from coldroute.report import text
from coldroute.report.document.page_charts import chart_figure
from coldroute.report.figures.rates import carbon_chart, service_chart
from coldroute.report.sentences import decision_text
from coldroute.report.text import escape_markdown
from pages.common.charts import show_chart
from pages.common.layout import bullets
from pages.common.plans.front import front_widget
from pages.common.plans.headline import saving_split
from pages.common.plans.limit_form import limit_form
from pages.common.plans.matrix_view import matrix_view
from pages.common.plans.plan_notes import today_notes
from pages.common.plans.plan_picker import plan_picker
from pages.common.plans.unserved import unserved_notice
from pages.common.session import decision, state

result = state.require_result()
decision.leave_today()
today = decision.today()

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Trade-offs", anchor=False, width="content")
    plan_picker(with_today=False)
unserved_notice(result)
form, front = st.columns([1, 1.25], gap="medium")
with form:
    st.subheader("Choose by your own limits", anchor=False)
    limit_form(result)
with front, st.container(gap="xsmall"):
    front_widget(key="decide_front", height=340, views=("2D", "Table"))

matrix_view(result)

carbon, service = st.columns(2, gap="medium")
for column, title, chart, sentences in (
    (carbon, "What less CO₂ costs", carbon_chart, decision_text.carbon_sentences),
    (service, "What more punctual deliveries cost", service_chart, decision_text.service_sentences),
):
    with column:
        st.subheader(title, anchor=False)
        if curve := chart(result, state.work().selected):
            show_chart(chart_figure(curve).update_layout(height=320), key=title)
        st.markdown(escape_markdown(" ".join(sentences(result))))

st.subheader("Against today's plan", anchor=False)
if today:
    st.markdown(bullets(decision_text.saving_sentences(result, state.work().working_days)))
    if split := saving_split():
        label = text.strategy_label(decision.shown_name())
        st.markdown(f"**{label}.** {escape_markdown(split)}")
    today_notes(today)
else:
    st.caption(
        "To see what each strategy saves, add Vehicle and Sequence columns to your customer "
        "file, saying which truck serves each customer today and in what order."
    )
