"""The strategy picker: the four picks side by side, each against the selected plan."""

import re

import streamlit as st

from coldroute.decide.strategies import STRATEGIES, reaches_floor
from coldroute.model.plan import Plan
from coldroute.report import palette, text
from pages.common.session import state

_AIMS = {
    "cost-first": "The cheapest plan",
    "balanced": "The plan nearest to the best of all three",
    "green-first": "The plan with the least CO₂",
    "service-first": "The plan that satisfies customers most",
}
_SHAPES = {"square": "■", "circle": "●", "diamond": "◆", "cross": "✚"}


def strategy_cards() -> None:
    """Choosing a card selects its plan; nothing is solved again."""
    result = state.require_result()
    selected, floor = result.plans[state.selected_index()], text.percent(result.service_floor, 0)
    with st.grid(len(STRATEGIES), min_column_width=190, gap="xsmall"):
        for name in STRATEGIES:
            chosen = name == state.selected_strategy()
            colour = palette.STRATEGY_COLOURS[name]
            with st.container(key=f"card-{name}", gap=None):
                st.button(
                    f':color[{_SHAPES[palette.STRATEGY_SYMBOLS[name]]}]{{foreground="{colour}"}} '
                    f"**{text.strategy_label(name)}**" + (" :small[· selected]" if chosen else ""),
                    key=f"strategy-{name}",
                    type="tertiary",
                    on_click=state.select_strategy,
                    args=(name,),
                )
                plan = result.plans[result.picks[name]]
                st.html(
                    f'<table class="figures{" chosen" * chosen}" style="--pick: {colour}" '
                    f'aria-label="{_AIMS[name]}, with at least {floor} satisfaction">'
                    f"{_rows(plan, selected, result.scenario.currency)}</table>"
                )
    if not reaches_floor(result.objectives(), result.service_floor):
        best = text.percent(max(plan.satisfaction for plan in result.plans))
        st.warning(
            f"No plan reaches {floor} satisfaction, so every strategy picks the best there is, "
            f"{best}. Lower the service floor, search longer, or add trucks.",
            icon=":material/warning:",
        )


def _rows(plan: Plan, base: Plan, currency: str) -> str:
    cost, co2_kg = plan.cost - base.cost, plan.co2_kg - base.co2_kg
    satisfaction = plan.satisfaction - base.satisfaction
    rows = (
        ("Cost", text.money(plan.cost, currency), text.money(cost, currency, signed=True), -cost),
        (
            "Satisfaction",
            text.percent(plan.satisfaction),
            text.points(satisfaction).replace("points", "pts"),
            satisfaction,
        ),
        ("CO₂", text.kg(plan.co2_kg), text.kg(co2_kg, signed=True), -co2_kg),
    )
    return "".join(
        f'<tr><th scope="row">{label}</th><td>{text.escape_html(value)}</td>'
        f'<td class="{"better" if gain > 0 else "worse"}">'
        f"{text.escape_html(change) if re.search('[1-9]', change) else ''}</td></tr>"
        for label, value, change, gain in rows  # a change that rounds to zero is left blank
    )
