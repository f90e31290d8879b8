"""Saved results side by side."""

import zlib
from contextlib import suppress

import streamlit as st

from coldroute.decide.strategies import STRATEGIES
from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Result
from coldroute.report import palette, text
from coldroute.report.studies import study_comparison as comparison
from coldroute.storage import workspace
from coldroute.working.work import DEFAULT_STRATEGY
from pages.common.saved.saving import save_button
from pages.common.session import state
from pages.common.studies.study_widgets import show_fronts, show_table

MOST_COMPARED = len(palette.SERIES) - 1


Sources = dict[str, workspace.Entry | Result]


def loaded(name: str, source: workspace.Entry | Result) -> Result:
    """Only a few files stay loaded, and each is read again only if it was saved again."""
    if isinstance(source, Result):
        return source
    kept = st.session_state.setdefault("compared-results", {})
    kept[source] = kept.pop(source, None) or workspace.load_result(name)
    if len(kept) > MOST_COMPARED:
        del kept[next(iter(kept))]
    return kept[source]


def first_pair(sources: Sources) -> list[str]:
    """A baseline and the newest result, which is never set against a copy of itself."""
    found: dict[str, Result] = {}
    for name in list(sources)[:MOST_COMPARED]:
        with suppress(ColdRouteError):
            result = loaded(name, sources[name])
            if not any(comparison.same_result(result, other) for other in found.values()):
                found[name] = result
        if len(found) == 2:
            break
    return list(found)[::-1]


def chosen_results(sources: Sources, usual: list[str]) -> dict[str, Result]:
    # A choice holds until another result is saved, renamed or deleted.
    key = f"compared-{zlib.crc32(repr(sorted(sources)).encode())}"
    names = st.multiselect(
        "Results to compare (the first is the baseline)",
        list(sources),
        max_selections=MOST_COMPARED,
        **state.remembered(key, usual),
    )
    results = {}
    for name in names:
        try:
            results[name] = loaded(name, sources[name])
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
            required=True,
            format_func=text.strategy_label,
            label_visibility="collapsed",
            **state.remembered("compared-strategy", DEFAULT_STRATEGY),
        )
        show_table(comparison.figures_table(results, strategy), titled=False)
    with inputs:
        st.subheader("Which inputs differ", anchor=False)
        table, derived = comparison.inputs_tables(results)
        if table.rows:
            show_table(table, titled=False)
        else:
            st.text("None: these results were found from the same inputs.")
        if derived.rows:
            with st.expander(f"{derived.title} ({len(derived.rows):,})"):
                show_table(derived, titled=False)
    st.subheader("The trade-offs, overlaid", anchor=False)
    currencies = dict.fromkeys(result.scenario.currency for result in results.values())
    show_fronts(comparison.result_fronts(results), " or ".join(currencies), key="compared-fronts")


st.title("Compare results", anchor=False)
available: Sources = {}
if (on_screen := state.result()) is not None:
    available[workspace.free_name("result", "On screen now")] = on_screen
available |= {entry.name: entry for entry in workspace.entries("result")}

if len(pair := first_pair(available)) < 2 and len(available) <= MOST_COMPARED:
    with st.container(border=True):
        st.subheader("A comparison needs two different results", anchor=False)
        st.text(
            "Find plans and save the result. Then change something, such as the electric share, "
            "find plans again and come back here."
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            if on_screen is not None:
                save_button(on_screen, key="save-to-compare")
            st.page_link(state.PLAN_PAGE, label="Go to the plan", icon=":material/route:")
elif len(chosen := chosen_results(available, pair)) < 2:
    st.info("Choose at least two results above.", icon=":material/info:")
else:
    side_by_side(chosen)
