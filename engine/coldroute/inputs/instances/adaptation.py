"""A routing benchmark turned into a cold-chain day, by section 4.1.1 of Guan et al. (2026)."""

import random

from coldroute.defaults import presets
from coldroute.edits.controls import largest_payload_kg, with_tolerance
from coldroute.inputs.build.fleet.default_fleet import size_default_fleet
from coldroute.model.errors import InputError
from coldroute.model.scenario import Rules, Scenario
from coldroute.model.sites import Station
from coldroute.travel.refresh import change_sites

_CUSTOMERS_PER_STATION = 10
_ELECTRIC_SHARE = (0.3, 0.5)


def first_customers(instance: Scenario, count: int) -> Scenario:
    """Solomon's own smaller instances are the first 25 or 50 customers of the larger."""
    if not 1 <= count <= len(instance.customers):
        raise InputError(f"Choose from 1 to {len(instance.customers):,} customers, not {count:,}.")
    return change_sites(instance, customers=instance.customers[:count])


def adapt_to_cold_chain(instance: Scenario, seed: int) -> Scenario:
    """The instance with the paper's products, trucks and prices.

    The paper leaves the rest open. Here demands grow with the payload, so that trucks fill as
    they do in the instance; its windows are the preferred ones, with the strict tolerance; and
    the fleet is sized to the orders. One seed gives one scenario.
    """
    chance = random.Random(seed)
    electric_share = chance.uniform(*_ELECTRIC_SHARE)
    trucks = [presets.TRUCKS["paper", "diesel"], presets.TRUCKS["paper", "electric"]]
    scale = trucks[0].capacity_kg / largest_payload_kg(instance)
    tiers = list(presets.PRODUCTS)
    orders = [
        with_tolerance(customer, presets.STRICT_MIN).replace(
            demand_kg=customer.demand_kg * scale,
            pickup_kg=customer.pickup_kg * scale,
            product=tiers[int(chance.random() * len(tiers))],
        )
        for customer in instance.customers
    ]
    charger = {name: presets.DEPOT[name] for name in ("charge_kw", "setup_min")}
    adapted = change_sites(
        instance,
        name=f"{instance.name}, cold chain, seed {seed}",
        currency="CNY",
        depots=[depot.replace(**charger) for depot in instance.depots],
        stations=_stations(instance, chance),
        customers=orders,
        products=presets.PRODUCTS,
        vehicle_types=trucks,
        energy=presets.PAPER_ENERGY,
        service=presets.SERVICE,
        rules=Rules(return_to="nearest", departure="fixed"),
        co2_boundary="well-to-wheel",
        assumed_tolerance_min=presets.STRICT_MIN,
    )
    return size_default_fleet(adapted, electric_share)


def _stations(instance: Scenario, chance: random.Random) -> list[Station]:
    """Anywhere in the customers' bounding box; with a matrix, at customers, which it covers."""
    points = [customer.point for customer in instance.customers]
    stations = []
    for number in range(1, max(2, len(points) // _CUSTOMERS_PER_STATION) + 1):
        if instance.travel.estimated:
            axes = zip(*points, strict=True)
            north, east = (round(chance.uniform(min(axis), max(axis)), 4) for axis in axes)
        else:
            north, east = points[int(chance.random() * len(points))]
        place = {"y": north, "x": east} if instance.planar else {"lat": north, "lon": east}
        stations.append(Station.parse(presets.STATION | place | {"id": f"S{number}"}))
    return [station.replace(price_per_kwh=None) for station in stations]
