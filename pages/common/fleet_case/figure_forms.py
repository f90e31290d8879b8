"""The money of a fleet case: trucks, chargers, grid, rates and limits. Each box changes a term."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from coldroute.defaults import ownership
from coldroute.model.errors import ColdRouteError
from coldroute.model.fleet import VehicleType
from coldroute.model.fleet_case import Terms
from coldroute.model.period import Period
from coldroute.model.record import LARGEST_FIGURE
from coldroute.report import text
from coldroute.report.fleet_case import tables
from coldroute.studies.fleet_case.setup.terms import figure_at, with_figures
from coldroute.working import fleet_case_actions as actions
from pages.common.fleet_case import opened
from pages.common.number_box import number_box
from pages.common.session import state

_REFUSED = "fleet-case-refused"
_BOX_WIDTH = 150


def change(make: Callable[[Terms], Terms]) -> None:
    """For a widget's callback. A change that the engine refuses is told, and not made."""
    try:
        state.do(actions.set_terms, make(opened.terms()))
    except ColdRouteError as error:
        st.session_state[_REFUSED] = f"Not changed. {error}"


def show_refusal() -> None:
    if problem := st.session_state.pop(_REFUSED, None):
        st.error(text.escape_markdown(problem), icon=":material/error:")


def _figure(period: Period, label: str, path: str, scale: float = 1.0, **options: Any) -> None:
    def keep(typed: float | None) -> None:
        figure = {path: None if typed is None else typed / scale}

        def with_figure(terms: Terms) -> Terms:
            with_figures(period, figure)
            return terms.replace(figures=terms.figures | figure)

        change(with_figure)

    value, mark = figure_at(period, path), tables.mark_of(period, path)
    if mark:
        options["help"] = f"{'Our guess' if mark == '*' else ownership.PSI}. Type your own figure."
    shown = text.escape_markdown(label) + {"*": " :orange[**\\* guess**]", "†": " †", "": ""}[mark]
    value = None if value is None else round(value * scale, 6)
    number_box(shown, value, key=f"figure-{path}", on_change=keep, **options)


def _truck(period: Period, kind: VehicleType, money_only: bool) -> None:
    path, unit = f"trucks.{kind.id}", period.currency
    facts = [kind.power, f"{text.kg(kind.capacity_kg)} payload"]
    facts += [f"{text.kwh(kind.battery_kwh)} battery"] if kind.battery_kwh else []
    name = f"{kind.count:,} × {kind.id}" if kind.count else kind.id
    st.markdown(f"**{text.escape_markdown(name)}** · {', '.join(facts)}")
    with st.grid(6, min_column_width=_BOX_WIDTH, gap="small"):
        price = "Value today" if kind.count else "Price"
        _figure(period, text.cost_title(unit, price), f"{path}.value")
        if not kind.count:
            _figure(period, "Subsidy", f"{path}.subsidy")
        years = "Years left" if kind.count else "Life in years"
        _figure(period, years, f"{path}.life_years", least=0.1, most=100)
        _figure(period, "Resale at the end", f"{path}.residual")
        _figure(period, "Insurance a year", f"{path}.yearly_cost")
        if not kind.count and not money_only:
            _figure(period, "Buy at most", f"{path}.buy_at_most", most=10_000)
        hire = f"{path}.hire_per_day"
        if (
            kind.count
            and not kind.electric
            and not (money_only and figure_at(period, hire) is None)
        ):
            _figure(period, "Hire a day", hire, blank=None if money_only else "Not for hire")


def _equipment(period: Period) -> None:
    st.markdown(f"**Chargers** · one for each electric truck, installed ({_unit(period)})")
    with st.grid(6, min_column_width=_BOX_WIDTH, gap="small"):
        for charger in period.chargers:
            _figure(period, f"{charger.kw:g} kW", f"chargers.{charger.kw:g}.value")
    for depot in period.depot_ids:
        st.markdown(f"**Grid connection at {text.escape_markdown(depot)}** ({_unit(period)})")
        with st.grid(4, min_column_width=200, gap="small"):
            _figure(period, "Spare power in kW", f"grid.{depot}.kw", blank="No limit")
            _figure(period, "Demand charge a kW a year", f"grid.{depot}.yearly_per_kw")
            _figure(period, "One kW more", f"grid.{depot}.upgrade", blank="Cannot be had")
            if period.grid_at(depot).day_charger:
                _figure(period, "A charger for the day", f"grid.{depot}.day_charger")


def _rates(period: Period, money_only: bool) -> None:
    with st.grid(4, min_column_width=200, gap="small"):
        _figure(period, "Discount rate (%)", "discount_rate", 100, most=100)
        _figure(period, text.cost_title(period.currency, "Diesel a litre"), "energy.diesel.price")
        _figure(period, text.cost_title(period.currency, "Power a kWh"), "energy.electric.price")
        if not money_only:
            _figure(
                period, "Charging efficiency (%)", "charging_efficiency", 100, least=10, most=100
            )


def _unit(period: Period) -> str:
    return text.escape_markdown(period.currency or "money")


def money_tabs(period: Period, add_offer: Callable[[], None] | None = None) -> None:
    """Without `add_offer`, only what can change without a new search."""
    names = ("Today's trucks", "Trucks on offer", "Chargers and grid", "Rates")
    part = st.segmented_control(
        "Figures",
        names,
        required=True,
        label_visibility="collapsed",
        **state.remembered("fleet-case-figures", names[0], names),
    )
    if part in names[:2]:
        for kind in period.vehicle_types:
            if bool(kind.count) == (part == names[0]):
                _truck(period, kind, add_offer is None)
        if add_offer and part == names[1]:
            add_offer()
    elif part == names[2]:
        _equipment(period)
    else:
        _rates(period, add_offer is None)
    if note := tables.marks_note(period):
        st.caption(text.escape_markdown(note))


def limits(currency: str) -> None:
    aims = opened.terms().aims

    def box(label: str, field: str, scale: float = 1.0, **options: Any) -> None:
        def keep(typed: float | None) -> None:
            figure = None if typed is None else typed / scale
            change(lambda terms: terms.replace(aims=terms.aims.replace(**{field: figure})))

        value = getattr(aims, field)
        value = None if value is None else round(value * scale, 6)
        number_box(
            text.escape_markdown(label), value, key=f"aim-{field}", on_change=keep, **options
        )

    with st.grid(4, min_column_width=170, gap="small"):
        label = text.cost_title(currency, "Most money up front")
        box(label, "max_up_front", blank="No limit", least=-LARGEST_FIGURE, help="After sales.")
        box("CO₂ target (t a year)", "max_yearly_co2_kg", 1e-3, blank="No target", most=1e6)
        ranks = "It ranks the fleets, and is not added to their cost."
        box(text.cost_title(currency, "Carbon price a tonne"), "carbon_price_per_t", help=ranks)
        box("Least satisfaction (%)", "service_floor", 100, most=100)
