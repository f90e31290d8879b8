"""What stands above a plan: its totals, the rules that it breaks, and how today's was priced."""

from collections.abc import Callable, Sequence

import streamlit as st

from coldroute.decide.matrix import Unit
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.today import Today
from coldroute.report import text
from coldroute.report.sentences.decision_text import TIMELINESS, TODAY_METHOD, figure_text
from pages.common.layout import bullets
from pages.common.session import state

_MOST_IN_VIEW = 4
# Label, unit, the sign of a change for the better, and the figure.
_TOTALS: tuple[tuple[str, Unit, int, Callable[[PlanDetail], float]], ...] = (
    ("Cost a day", "money", -1, lambda plan: plan.cost),
    ("Satisfaction", "share", 1, lambda plan: plan.satisfaction),
    ("CO₂ a day", "kg", -1, lambda plan: plan.co2_kg),
    ("On time", "share", 1, lambda plan: plan.on_time_share),
    ("Distance", "km", -1, lambda plan: plan.distance_km),
    ("Trucks", "count", -1, lambda plan: len(plan.routes)),
)


def plan_totals(detail: PlanDetail, before: PlanDetail | None) -> None:
    """The plan's figures, with each change from `before`."""
    currency = state.require_result().scenario.currency
    for column, (label, unit, better, of) in zip(st.columns(len(_TOTALS)), _TOTALS, strict=True):
        change = of(detail) - of(before) if before else 0.0
        delta = figure_text(change, unit, currency, signed=True)
        column.metric(
            label,
            text.escape_markdown(figure_text(of(detail), unit, currency)),
            text.escape_markdown(delta) if delta[0] in "+−" else None,
            delta_color="green" if better * change > 0 else "orange",
            delta_arrow="off",
            help=TIMELINESS if unit == "share" else None,
        )


def broken_rules(faults: Sequence[str], whose: str = "This plan") -> None:
    if not faults:
        return
    heading = f"**{whose} breaks {text.count(len(faults), 'rule')}.**"
    st.warning(f"{heading}\n{bullets(faults[:_MOST_IN_VIEW])}", icon=":material/warning:")
    if rest := faults[_MOST_IN_VIEW:]:
        st.expander(f"The other {len(rest):,}").markdown(bullets(rest))


def today_notes(today: Today) -> None:
    broken_rules(today.detail.faults, "Today's plan")
    st.caption(text.escape_markdown(" ".join((TODAY_METHOD, *today.notes))))
