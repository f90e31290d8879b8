"""Every field is described, so that no rewrite of a scenario can forget one."""

import pytest

from coldroute.edits.orders import as_one_visit, share_of
from coldroute.edits.prices import with_currency
from coldroute.model.fields import FIELDS
from coldroute.model.sites import Customer
from tests.model.by_hand import SCENARIO, changed


@pytest.mark.parametrize("record", FIELDS, ids=lambda record: record.__name__)
def test_each_field_has_a_description(record):
    assert FIELDS[record].keys() == record.model_fields.keys(), "add it to model/fields.py"


def test_one_visit_keeps_the_goods_and_every_rule_of_its_orders():
    day = SCENARIO.replace(products=SCENARIO.products | {"chilled": {"max_aboard_min": 90}})
    order = Customer(id="1", x=0, y=0, product="chilled", demand_units={"pallets": 1})
    first = order.replace(closed=[(720, 780)], note="Ring", ready=300)
    second = order.replace(
        product="frozen",
        demand_units={"pallets": 2, "m3": 1},
        closed=[(0, 480), (720, 780)],
        note="Back door",
        electric_only=True,
        address="Mill Lane 1",
    )
    visit = as_one_visit(day, [first, second])
    assert visit == second.replace(
        demand_units={"pallets": 3, "m3": 1}, note="Ring; Back door", ready=300, max_aboard_min=90
    )
    assert share_of(visit, 2).demand_units == {"pallets": 1.5, "m3": 0.5}


def test_overtime_is_money():
    day = with_currency(changed(diesel={"overtime_per_min": 0.5}), "SEK", 10)
    assert day.vehicle_types[0].overtime_per_min == 5
