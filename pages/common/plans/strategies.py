"""The strategy picker: a card for each pick, with how it differs."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from coldroute.decide.matrix import CHOSEN, EDITED
from coldroute.decide.strategies import STRATEGIES, reaches_floor
from coldroute.model.plan import Plan
from coldroute.report import palette, text
from coldroute.working.selection import at_floor
from pages.common.session import decision, state

_AIMS = {
    "cost-first": "The cheapest",
    "balanced": "The nearest to the best of all three",
    "green-first": "The least CO₂",
    "service-first": "The most punctual",
    CHOSEN: "Your own pick",
    EDITED: "Changed by hand",
}
_SHAPES = {"square": "■", "circle": "●", "diamond": "◆", "cross": "✚", CHOSEN: "○", EDITED: "◇"}


class Row(NamedTuple):
    """Plain text. `gain` is above 0 for a change for the better."""

    label: str
    value: str
    change: str = ""
    gain: float = 0.0


def cards(
    rows: Mapping[str, Sequence[Row]], selected: str | None, on_select: Callable[[str], None]
) -> None:
    """A card for each strategy, or for the chosen or the edited plan."""
    with st.grid(len(rows), min_column_width=150, gap="xsmall"):
        for name, figures in rows.items():
            colour = palette.STRATEGY_COLOURS.get(name, palette.RED)
            shape = _SHAPES[palette.STRATEGY_SYMBOLS.get(name, name)]
            with st.container(key=f"card-{name}", gap=None):
                st.button(
                    f':color[{shape}]{{foreground="{colour}"}} **{text.strategy_label(name)}**'
                    + (" :small[· selected]" if name == selected else ""),
                    key=f"strategy-{name}",
                    type="tertiary",
                    on_click=on_select,
                    args=(name,),
                )
                st.html(
                    f'<table class="figures{" chosen" * (name == selected)}" '
                    f'style="--pick: {colour}" aria-label="{_AIMS[name]}">'
                    f"{''.join(map(_row_html, figures))}</table>"
                )


def strategy_cards() -> None:
    """Each against the same strategy before the last move, or else against the plan on show."""
    work, result = state.work(), state.require_result()
    plans = {name: result.plans[result.picks[name]] for name in STRATEGIES}
    if work.chosen is not None:
        plans[CHOSEN] = result.plans[work.chosen]
    if result.edited:
        plans[EDITED] = result.edited
    bases = dict.fromkeys(plans, plans.get(work.shown, result.plans[work.selected]))
    if work.ghost:
        ghost = at_floor(work.ghost.result, work.service_floor)
        bases = plans | {name: ghost.plans[index] for name, index in ghost.picks.items()}
    currency = result.scenario.currency
    cards(
        {n: _rows(plan, bases[n], currency) for n, plan in plans.items()}, work.shown, decision.show
    )
    if not reaches_floor(result.objectives(), result.service_floor):
        floor = text.percent(result.service_floor, 0)
        best = text.percent(max(plan.satisfaction for plan in result.plans))
        st.warning(
            f"No plan reaches {floor} satisfaction, so every strategy picks the best there is, "
            f"{best}. Lower the service floor, search longer, or add trucks.",
            icon=":material/warning:",
        )


def _rows(plan: Plan, base: Plan, currency: str) -> list[Row]:
    cost, co2_kg = plan.cost - base.cost, plan.co2_kg - base.co2_kg
    satisfaction = plan.satisfaction - base.satisfaction
    points = text.points(satisfaction).replace("points", "pts")
    return [
        Row(
            "Cost", text.money(plan.cost, currency), text.money(cost, currency, signed=True), -cost
        ),
        Row("Satisfaction", text.percent(plan.satisfaction), points, satisfaction),
        Row("CO₂", text.kg(plan.co2_kg), text.kg(co2_kg, signed=True), -co2_kg),
    ]


def _row_html(row: Row) -> str:
    change = row.change if re.search("[1-9]", row.change) else ""  # not one that rounds to zero
    return (
        f'<tr><th scope="row">{text.escape_html(row.label)}</th>'
        f"<td>{text.escape_html(row.value)}</td>"
        f'<td class="{"better" if row.gain > 0 else "worse"}">{text.escape_html(change)}</td></tr>'
    )
