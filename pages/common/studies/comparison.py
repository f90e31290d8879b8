"""Setting up a comparison of algorithms, and showing its outcome."""

from collections.abc import Sequence

import streamlit as st

from coldroute.report import text
from coldroute.report.sentences.what_if_text import rests_on
from coldroute.report.studies import comparison_view as view
from coldroute.report.studies.labels import time_text
from coldroute.search.presets import ALGORITHMS
from coldroute.search.settings import Settings
from coldroute.studies.algorithms.comparison import MOST_RUNS, Comparison
from coldroute.studies.algorithms.scores import Scores
from coldroute.studies.algorithms.trial import Trial
from pages.common.charts import show_chart
from pages.common.layout import bullets
from pages.common.number_box import remembered_count
from pages.common.session import state
from pages.common.session.study_state import COMPARISON

_COLUMNS = {
    "runs": ("Runs", "%d"),
    "hypervolume": ("Hypervolume", "%.3f"),
    "hypervolume_sd": ("Its standard deviation", "%.3f"),
    "igd": ("IGD", "%.3f"),
    "igd_plus": ("IGD+", "%.3f"),
    "seconds": ("Run time (s)", "%.1f"),
    "p_value": ("Rank-sum p against the first", "%.2g"),
}
_MEASURES = {name: _COLUMNS[name][0] for name in ("hypervolume", "igd", "igd_plus", "seconds")}


def comparison_form() -> None:
    scenario = state.scenario()
    st.subheader("Compare algorithms on your day", anchor=False)
    names = st.multiselect(
        "Algorithms (the first is tested against the others)",
        ALGORITHMS,
        help="\n".join(f"- **{name}**: {about}" for name, about in ALGORITHMS.items()),
        **state.remembered("compare-algorithms", ["insga3", "insga3-paper", "nsga3", "nsga2"]),
    )
    first, second, third = st.columns(3)
    with first:
        runs = remembered_count("Runs of each", "compare-runs", 5, 1, MOST_RUNS)
    unit = second.selectbox(
        "Equal budget in",
        ("seconds", "generations"),
        help="A generation is 100 evaluations, or for insga3 a fixed amount of route search.",
        **state.remembered("compare-unit", "seconds"),
    )
    usual = 2 if unit == "seconds" else 50
    with third:
        amount = remembered_count(f"{unit.capitalize()} a run", f"compare-{unit}", usual, 1, 3600)
    if not names:
        st.info("Choose at least one algorithm.")
        return
    st.caption(text.escape_markdown(rests_on(scenario, state.controls())))
    settings = Settings.parse({unit: amount})
    comparison = Comparison.of(scenario, state.controls(), names, runs, settings)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Compare", type="primary", icon=":material/play_arrow:", key="run"):
            COMPARISON.start(comparison, f"{scenario.name or 'Comparison'} - algorithms")
            st.rerun()
        runs_text = text.count(len(comparison.entries()), "run")
        st.text(f"{runs_text}, about {time_text(comparison.expected_seconds())}")


def show_comparison(comparison: Comparison, trials: Sequence[Trial]) -> None:
    scores, settings = Scores(trials), comparison.settings
    st.caption(text.escape_markdown(rests_on(comparison.scenario, comparison.controls)))
    st.markdown(bullets(view.verdicts(scores)))
    formats = {
        name: st.column_config.NumberColumn(title, format=style)
        for name, (title, style) in _COLUMNS.items()
    }
    st.dataframe(
        scores.summary[["algorithm", *_COLUMNS]],
        hide_index=True,
        placeholder="",
        column_config={"algorithm": "Algorithm", **formats},
    )
    budget = (
        f"{settings.seconds:g} s" if settings.seconds else f"{settings.generations} generations"
    )
    st.caption(
        f"Means over runs of {budget}. Hypervolume is the space that a run's plans beat: more is "
        "better, up to 1.331. IGD and IGD+ are its distance from the best plans of all the runs: "
        "less is better. All three scale each objective to the range of those best plans."
    )
    left, right = st.columns(2)
    with left:
        st.subheader("Convergence", anchor=False)
        show_chart(view.convergence_figure(scores), key="convergence")
    with right:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("Spread over runs", anchor=False)
            measure = st.segmented_control(
                "Measure",
                _MEASURES,
                default="hypervolume",
                required=True,
                format_func=_MEASURES.__getitem__,
                label_visibility="collapsed",
            )
        show_chart(view.spread_figure(scores, measure, _MEASURES[measure]), key="spread")
    st.subheader("The plans of each algorithm's median run", anchor=False)
    for column, against_co2 in zip(st.columns(2), (False, True), strict=True):
        with column:
            figure = view.fronts_figure(scores, comparison.scenario.currency, against_co2)
            show_chart(figure, key=f"fronts-{against_co2}")
    table = scores.runs.to_csv(index=False)
    st.download_button("Every run (CSV)", table, "runs.csv", "text/csv", on_click="ignore")
