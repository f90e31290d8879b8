"""The Fleet page's products: what the goods are worth, and how they keep."""

from collections import Counter
from functools import partial
from typing import Any

import streamlit as st

from coldroute.defaults import presets
from coldroute.defaults.sources import product_sources
from coldroute.edits import fleet as fleet_edits
from coldroute.model.fields import Description
from coldroute.model.fleet import Product
from coldroute.model.scenario import Scenario
from coldroute.report import text
from pages.common.fleet import fields
from pages.common.fleet.fields import Field
from pages.common.session import state

_CHOSEN = "fleet-product"

_HELP = {
    "cooling_factor": "1 is chilled and 0 needs no cooling. A truck cools for the most demanding "
    "product aboard.",
    "max_aboard_min": "From the depot to the customer's door, or from a pickup to the depot.",
}
_NAME = Field("id", Description("Name", kind="text"))
_FIGURES = fields.described(Product, " ".join(Product.model_fields), _HELP)


def product_form() -> None:
    scenario = state.scenario()
    orders = Counter(customer.product for customer in scenario.customers)
    left, right = st.columns((1, 4), gap="medium")
    with left:
        if scenario.products:
            captions = [text.count(orders[name], "customer") for name in scenario.products]
            name = fields.pick("Products", _CHOSEN, {n: n for n in scenario.products}, captions)
        _add_product()
        if scenario.products:
            remove = partial(fleet_edits.remove_product, name=name)
            fields.remove_button("Remove this product", "product-remove", name, remove)
            with right:
                _boxes(scenario, name)
    if orders[None]:
        right.info(
            f"No product is set for {text.count(orders[None], 'customer')}. Their goods are "
            "cooled as chilled ones and lose no value. Set it on the Customers page."
        )


def _boxes(scenario: Scenario, name: str) -> None:
    position = list(scenario.products).index(name)

    def edit(scenario: Scenario, **changes: Any) -> Scenario:
        changed = fleet_edits.change_product(scenario, list(scenario.products)[position], **changes)
        st.session_state[_CHOSEN] = list(changed.products)[position]
        return changed

    key, product = f"product-{position}", scenario.products[name]
    fields.Form(key, {"id": name}, edit, {}, columns=5).row([_NAME])
    fields.Form(key, product, edit, product_sources(scenario, name), columns=5).row(_FIGURES)


def _add_product() -> None:
    with st.popover(
        "Add a product", icon=":material/add:", key="product-adding", on_change="rerun"
    ):
        preset = st.radio("Start from", list(presets.PRODUCTS), key="product-preset")
        rate = fields.rate_box("product-rate", "EUR")

        def add(latest: Scenario) -> Scenario:
            added = fleet_edits.add_product(latest, preset, rate())
            st.session_state[_CHOSEN] = list(added.products)[-1]
            return added

        fields.add_button("product-add", add, lambda s: len(s.products))
