"""Saved results side by side."""

import streamlit as st

from coldroute.decide.strategies import STRATEGIES
from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Result
from coldroute.report import palette, text
from coldroute.report.studies import study_comparison as comparison
from coldroute.storage import workspace
from pages.common.saved.saving import save_button
from pages.common.session import state
from pages.common.studies.study_widgets import show_fronts, show_table

MOST_COMPARED = len(palette.SERIES) - 1


def chosen_results(sources: dict[str, workspace.Entry | Result]) -> dict[str, Result]:
    names = st.multiselect(
        "Results to compare (the first is the baseline)",
        list(sources),
        list(sources)[:2][::-1],
        max_selections=MOST_COMPARED,
        key="compared",
        persist_state="session",
    )
    # Only the chosen files stay loaded, and each is read again only if it was saved again.
    loaded = st.session_state.get("compared-results", {})
    kept = st.session_state["compared-results"] = {}
    results = {}
    for name in (name for name in names if name in sources):
        source = sources[name]
        try:
            if not isinstance(source, Result):
                kept[source] = loaded.get(source) or workspace.load_result(name)
            results[name] = source if isinstance(source, Result) else kept[source]
        except ColdRouteError as error:
            st.error(text.escape_markdown(str(error)), icon=":material/error:")
    return results


def side_by_side(results: dict[str, Result]) -> None:
    for caution in comparison.cautions(results):
        st.warning(text.escape_markdown(caution), icon=":material/warning:")
    figures, inputs = st.columns(2, gap="large") if len(results) < 4 else (st.container(),) * 2
    with figures:
        st.subheader("How the figures differ", anchor=False)
        strategy = st.segmented_control(
            "Strategy",
            STRATEGIES,
            default=state.DEFAULT_STRATEGY,
            required=True,
            format_func=text.strategy_label,
            label_visibility="collapsed",
            key="compared-strategy",
            persist_state="session",
        )
        show_table(comparison.figures_table(results, strategy), titled=False)
    with inputs:
        st.subheader("Which inputs differ", anchor=False)
        table = comparison.inputs_table(results)
        if table.rows:
            show_table(table, titled=False)
        else:
            st.text("None: these results were found from the same inputs.")
    st.subheader("The trade-offs, overlaid", anchor=False)
    currencies = dict.fromkeys(result.scenario.currency for result in results.values())
    show_fronts(comparison.result_fronts(results), " or ".join(currencies), key="compared-fronts")


st.title("Compare results", anchor=False)
available: dict[str, workspace.Entry | Result] = {}
if (on_screen := state.result()) is not None:
    available[workspace.free_name("result", "On screen now")] = on_screen
available |= {entry.name: entry for entry in workspace.entries("result")}

if len(available) < 2:
    with st.container(border=True):
        st.subheader("A comparison needs two results", anchor=False)
        st.text(
            "Find plans and save the result. Then change something, such as the electric share, "
            "find plans again and come back here."
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            if on_screen is not None:
                save_button(on_screen, key="save-to-compare")
            st.page_link(state.PLAN_PAGE, label="Go to the plan", icon=":material/route:")
elif len(chosen := chosen_results(available)) < 2:
    st.info("Choose at least two results above.", icon=":material/info:")
else:
    side_by_side(chosen)
