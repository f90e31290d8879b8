"""Each factor gives the solver the value that was asked for, and bad values are refused."""

from itertools import pairwise

import pytest

from coldroute.edits.controls import apply_controls
from coldroute.model.errors import InputError
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.studies.sweep.design import Axis, Sweep
from coldroute.studies.sweep.factors import FACTORS, usual_range, varied
from tests.studies.made_up import day


def seen(values, scenario=None, **controls):
    return apply_controls(*varied(scenario or day(), Controls(**controls), values))


def sweep_of(*vary, scenario=None, **controls):
    axes = [Axis.from_text(words) for words in vary]
    return Sweep.of(scenario or day(), Controls(**controls), axes, Settings(seconds=3))


def diesel_only():
    return day().replace(vehicle_types=[v for v in day().vehicle_types if not v.electric])


@pytest.mark.parametrize("controls", [{}, {"ev_share": 0.4, "capacity_kg": 2000}])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("capacity-kg", 5000),
        ("fleet-size", 9),
        ("tolerance-min", 15),
        ("battery-kwh", 150),
        ("charger-kw", 75),
        ("diesel-price", 2.5),
        ("electricity-price", 0.05),
        ("grid-factor", 0.5),
        ("electric-fixed-cost", 99),
        ("weather", "winter"),
    ],
)
def test_the_solver_sees_the_value_whatever_the_controls(name, value, controls):
    assert FACTORS[name].today(day()) != value
    assert FACTORS[name].today(seen({name: value}, **controls)) == pytest.approx(value)


def test_order_volume_scales_deliveries_and_pickups():
    doubled = seen({"order-volume": 2})
    assert [(c.demand_kg, c.pickup_kg) for c in doubled.customers] == [
        (2 * c.demand_kg, 2 * c.pickup_kg) for c in day().customers
    ]


def test_a_battery_reaches_the_trucks_that_the_share_added():
    scenario = seen({"ev-share": 0.5, "battery-kwh": 77}, diesel_only())
    assert [v.battery_kwh for v in scenario.vehicle_types if v.electric and v.count] == [77]


def test_controls_stay_controls_where_they_can():
    original, controls = varied(
        day(), Controls(tolerance_min=30), {"ev-share": 1, "grid-factor": 0}
    )
    assert controls == Controls(ev_share=1, tolerance_min=30)
    assert (original.vehicle_types, original.customers) == (day().vehicle_types, day().customers)


@pytest.mark.parametrize("share", [None, 0.0, 0.1, 0.5])
def test_a_larger_fleet_contains_every_smaller_one(share):
    """Largest remainder gives 6:6:2 diesels as 4:4:2 of ten, but 5:5:1 of eleven."""
    diesel = diesel_only().vehicle_types[0]
    fleet = [diesel.replace(id=f"d{n}", count=count) for n, count in enumerate((6, 6, 2))]
    scenario = day().replace(vehicle_types=fleet)
    fleets = [seen({"fleet-size": n}, scenario, ev_share=share).vehicle_types for n in range(1, 21)]
    for size, (smaller, larger) in enumerate(pairwise(fleets), 2):
        counts = {kind.id: kind.count for kind in larger}
        assert all(kind.count <= counts[kind.id] for kind in smaller)
        assert sum(counts.values()) == size
        assert sum(kind.count for kind in larger if kind.electric) == int((share or 0) * size + 0.5)


@pytest.mark.parametrize("name", [name for name in FACTORS if name != "weather"])
def test_the_suggested_range_is_valid(name):
    low, high, _ = usual_range(FACTORS[name], day())
    assert len(Axis(factor=name, values=(low, high)).values) == 2


def test_values_are_sorted_without_repeats():
    assert Axis.from_text("ev_share= 1, 0.50,0.5,-0,").values == (0, 0.5, 1)
    assert Axis.from_text("weather=heat-wave,mild").values == ("mild", "heat-wave")


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        (["ev-share"], "lists no values"),
        (["ev-share="], "give at least one"),
        (["ev-share=0,50"], "runs from 0 to 1, not 50"),
        (["ev-share=nan"], "runs from 0 to 1"),
        (["ev-share=half"], "takes numbers, not half"),
        (["fleet-size=2.5"], "whole numbers"),
        (["weather=rain"], "one of mild, winter, heat-wave"),
        (["colour=1"], "choose from ev-share"),
        (["ev-share=0", "ev-share=1"], "two different things"),
        (["ev-share=0", "fleet-size=1", "weather=mild"], "one thing, or two"),
        (["fleet-size=" + ",".join(map(str, range(1, 152)))], "over the limit of 150"),
    ],
)
def test_bad_axes_are_refused_with_the_remedy(vary, message):
    with pytest.raises(InputError, match=message):
        sweep_of(*vary)


def test_a_factor_that_changes_nothing_is_refused():
    with pytest.raises(InputError, match="no electric trucks"):
        sweep_of("battery-kwh=50,90", scenario=diesel_only())
    assert sweep_of("battery-kwh=50,90", "ev-share=0,1", scenario=diesel_only()).places()


def test_each_point_starts_from_its_nearest_earlier_neighbours():
    order = sweep_of("ev-share=0,0.25,0.5,0.75,1").warm_starts()
    assert list(order.items()) == [
        ((2,), []),
        ((0,), [(2,)]),
        ((4,), [(2,)]),
        ((1,), [(0,), (2,)]),
        ((3,), [(2,), (4,)]),
    ]


def test_a_grid_is_ordered_so_that_no_point_waits_for_a_later_one():
    sweep = sweep_of("fleet-size=1,2,3,4,5,6", "weather=mild,winter")
    order = list(sweep.warm_starts())
    assert sorted(order) == sweep.places()
    for place, neighbours in sweep.warm_starts().items():
        assert all(order.index(neighbour) < order.index(place) for neighbour in neighbours)
        assert neighbours or place == order[0]
