"""The Fleet page's energy prices, CO2 factors and currency."""

from functools import partial

import streamlit as st

from coldroute.defaults import presets, sources
from coldroute.defaults.currencies import ROUGH_PER_EUR, currency_code
from coldroute.edits.prices import with_boundary, with_currency, with_tariff
from coldroute.model.fleet import Power, Tariff
from coldroute.model.scenario import Scenario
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


def price_form() -> None:
    scenario = state.scenario()
    energy, co2, currency = st.columns((2, 1.5, 1.5), gap="large")
    with energy:
        st.subheader("Energy", anchor=False)
        row = fields.described(Tariff, "price co2_kg", {})
        for power, unit in _UNITS.items():
            st.markdown("**Diesel**" if power == "diesel" else "**Electricity**, at your depots")
            edit, told = partial(with_tariff, power=power), sources.tariff_sources(scenario, power)
            fields.Form(power, scenario.energy.of(power), edit, told, unit).row(row)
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
        format_func=lambda name: f"{name}: {grids[name]} kg CO₂e/kWh",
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

    chosen = st.selectbox(
        "Change to",
        [code for code in ROUGH_PER_EUR if code != now],
        index=None,
        placeholder="Choose or type one",
        accept_new_options=True,
        key=f"currency-from-{now}",
    )
    if not (target := currency_code(chosen or "")):
        return
    rate = fields.rate_box("currency-rate", now, target)
    st.caption(
        "Every price on this page is multiplied by the rate. At 1, only the label changes. "
        "Carbon prices, and the money that you gave for a fleet case, are not converted."
    )

    def convert(latest: Scenario) -> Scenario:
        return with_currency(latest, target, rate()) if latest.currency == now else latest

    fields.button("Change currency", "convert", convert)
