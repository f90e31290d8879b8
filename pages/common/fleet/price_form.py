"""The Fleet page's energy prices, CO2 factors and currency."""

from functools import partial

import streamlit as st

from coldroute.defaults import presets, sources
from coldroute.edits.prices import with_boundary, with_currency, with_tariff
from coldroute.model.fleet import Power, Tariff
from coldroute.model.scenario import Scenario
from coldroute.report.text import escape_markdown
from pages.common.fleet import fields
from pages.common.session import state

_UNITS: dict[Power, str] = {"diesel": "L", "electric": "kWh"}
_BOUNDARIES = {
    "well-to-wheel": (
        "Well-to-wheel",
        "Includes making the diesel and generating the electricity.",
    ),
    "tailpipe": ("Tailpipe", "Only what leaves the truck, so electric trucks count as 0."),
}
_CURRENCIES = ("EUR", "GBP", "USD", "CNY", "CHF", "SEK", "PLN")


def price_form() -> None:
    scenario = state.scenario()
    energy, co2, currency = st.columns((2, 1.5, 1.5), gap="large")
    with energy:
        st.subheader("Energy", anchor=False)
        row = fields.described(Tariff, "price co2_kg", {})
        for power, unit in _UNITS.items():
            st.markdown("**Diesel**" if power == "diesel" else "**Electricity**, at your depots")
            values, told = dict(scenario.energy.of(power)), sources.tariff_sources(scenario, power)
            edit = partial(with_tariff, power=power)
            fields.boxes(power, row, values, edit, told, columns=2, energy=unit)
    with co2:
        st.subheader("CO₂", anchor=False)
        _co2(scenario)
    with currency:
        st.subheader("Currency", anchor=False)
        _currency(scenario)


def _co2(scenario: Scenario) -> None:
    boundary, grids = sources.boundary_of(scenario), presets.GRID_CO2_KG_PER_KWH
    fields.choice("What counts", "boundary", boundary, _BOUNDARIES, with_boundary)
    if boundary is None:
        st.caption("Your factors name no boundary. Choose theirs, so that reports can state it.")
    st.selectbox(
        "Electricity grid",
        list(grids),
        index=None,
        format_func=lambda name: f"{name}: {grids[name]} kg/kWh",
        placeholder="Not counted" if boundary == "tailpipe" else "Your own factor",
        help="For another country or a green tariff, type its factor under Electricity.",
        disabled=boundary == "tailpipe",
        **fields.bound(
            "grid",
            sources.grid_of(scenario),
            lambda s, name: with_tariff(s, "electric", co2_kg=grids[name]) if name else s,
        ),
    )


def _currency(scenario: Scenario) -> None:
    now = scenario.currency
    st.text(f"All prices are in {now}." if now else "Prices have no currency yet.")

    def convert(scenario: Scenario) -> Scenario:
        typed = st.session_state
        return with_currency(scenario, (typed["currency"] or now).strip(), typed["currency-rate"])

    with st.form("currency-form", border=False, clear_on_submit=True):
        st.selectbox(
            "Change to",
            _CURRENCIES,
            index=None,
            placeholder="Choose or type one",
            accept_new_options=True,
            required=True,
            key="currency",
        )
        st.number_input(
            f"Exchange rate, per {escape_markdown(now) or 'unit'}",
            1e-6,
            1e6,
            1.0,
            format="%g",
            key="currency-rate",
        )
        st.caption("Every price is multiplied by it. Leave it at 1 to change the label alone.")
        st.form_submit_button(
            "Change currency", key="convert", on_click=fields.on_click, args=("convert", convert)
        )
    fields.show_problem("convert")
