"""An invented food wholesaler near Ghent: its customers, a week of their orders, and its trucks."""

import datetime as dt
import math
import random
from dataclasses import dataclass, field
from itertools import product

from coldroute.defaults.presets import DETOUR
from coldroute.model.fleet import Power
from sample_data.scatter import FIRST_WORDS, Point, offset_km, scatter, towns_near

DEPOT = (51.0935, 3.7425)
CENTRE = (51.0536, 3.7231)
ZONE_KM = 1.3
MONDAY = dt.date(2027, 3, 1)
# How much is ordered from Monday to Saturday, and the share of customers who order.
WEEK = ((0.95, 0.6), (0.85, 0.55), (0.9, 0.55), (1.0, 0.62), (1.15, 0.68), (0.8, 0.35))
LUNCH = (750, 810)
FISH_READY = 600
WAVES = {1: (360, 645), 2: (705, 930)}  # when the dispatcher's trips leave, and must be back
SPEED_KMH = 45

STREETS = ("Kerkstraat", "Stationsstraat", "Molenstraat", "Nieuwstraat", "Markt", "Dorpsstraat")
NOTES = ("Ring at the side door", "Take the empty cages back", "Tail lift needed", "Call ahead")
# Each article's temperature, and what a roll cage of it weighs.
ARTICLES = {
    "Dairy": ("chilled", 150),
    "Meat": ("chilled", 130),
    "Salads": ("chilled", 70),
    "Fresh fish": ("chilled", 90),
    "Chips": ("frozen", 160),
    "Ice cream": ("frozen", 100),
    "Dry goods": ("ambient", 140),
}


@dataclass(frozen=True)
class Trade:
    cages: float
    windows_h: tuple[tuple[float, float], ...]
    articles: tuple[str, ...]
    group: str = ""
    closes_for_lunch: bool = False


TRADES = {
    "Market": Trade(4.2, ((6, 8), (6.5, 9), (7, 10)), ("Dairy", "Meat", "Chips"), "Daybreak"),
    "Care Home": Trade(2.2, ((7.5, 10), (8, 11)), ("Dairy", "Meat", "Salads"), "Evergreen Care"),
    "Hotel": Trade(2.0, ((7, 9), (9, 11), (13, 15)), ("Dairy", "Meat", "Ice cream"), "Quay Hotels"),
    "Bistro": Trade(1.2, ((9, 11.5), (13.5, 15.5)), ("Meat", "Salads", "Fresh fish", "Chips")),
    "Butcher": Trade(1.6, ((8, 10), (11, 15)), ("Meat", "Salads"), closes_for_lunch=True),
    "Deli": Trade(1.3, ((10, 14.5), (11, 15)), ("Dairy", "Salads", "Dry goods"), "", True),
}  # fmt: skip


@dataclass(frozen=True)
class Model:
    name: str
    size: str
    power: Power
    payload_kg: float
    cages: int
    trips: int
    trucks: int


MODELS = (
    Model("18 t diesel", "18t", "diesel", 9000, 30, 1, 1),
    Model("7.5 t diesel", "7.5t", "diesel", 2800, 15, 2, 5),
    Model("Diesel van", "van", "diesel", 1100, 6, 2, 2),
    Model("Electric van", "van", "electric", 900, 6, 3, 3),
)
TRUCKS = {
    f"1-CRT-{100 + 20 * place + number}": model
    for place, model in enumerate(MODELS)
    for number in range(1, model.trucks + 1)
}


@dataclass(frozen=True)
class Shop:
    id: str
    name: str
    trade: Trade
    street: str
    town: str
    point: Point
    window: tuple[int, int]
    size: float
    note: str

    @property
    def in_zone(self) -> bool:
        return math.hypot(*offset_km(CENTRE, self.point)) < ZONE_KM


@dataclass(frozen=True)
class Line:
    article: str
    cages: float
    kg: int


@dataclass
class Order:
    """`truck`, `trip` and `stop` are how the dispatcher drives it today."""

    shop: Shop
    lines: list[Line] = field(default_factory=list)
    truck: str = ""
    trip: int = 0
    stop: int = 0

    @property
    def cages(self) -> float:
        return sum(line.cages for line in self.lines)

    @property
    def kg(self) -> int:
        return sum(line.kg for line in self.lines)

    @property
    def service_min(self) -> int:
        return 8 + round(2.5 * self.cages)


def shops(chance: random.Random) -> list[Shop]:
    city, *towns = towns_near("BE", DEPOT, 30)[:26]
    places = [(city.name, scatter(chance, CENTRE, 0.45)) for _ in range(10)]
    places += [(city.name, scatter(chance, CENTRE, 2.2)) for _ in range(18)]
    weights = [math.sqrt(town.population) for town in towns]
    places += [
        (t.name, scatter(chance, t.point, 0.6)) for t in chance.choices(towns, weights, k=62)
    ]
    names = [(word, trade) for word in FIRST_WORDS for trade in TRADES]
    chance.shuffle(names)
    made = []
    for number, (place, point) in enumerate(places):
        central = math.hypot(*offset_km(CENTRE, point)) < ZONE_KM
        word, kind = next(n for n in names if not central or TRADES[n[1]].cages < 2)
        names.remove((word, kind))
        start_h, end_h = chance.choice(TRADES[kind].windows_h)
        street = f"{chance.choice(STREETS)} {chance.randrange(1, 120)}"
        window, size = (round(60 * start_h), round(60 * end_h)), chance.uniform(0.7, 1.3)
        note = chance.choice(NOTES) if chance.random() < 0.25 else ""
        id_, name = f"K{1001 + 7 * number}", f"{word} {kind}"
        made.append(Shop(id_, name, TRADES[kind], street, place, point, window, size, note))
    return made


def week() -> dict[dt.date, list[Order]]:
    chance = random.Random(15)
    every, days = shops(chance), {}
    for later, (volume, share) in enumerate(WEEK):
        ordering = chance.sample(every, round(share * len(every)))
        orders = [_order(chance, shop, volume) for shop in every if shop in ordering]
        _dispatch(orders)
        days[MONDAY + dt.timedelta(later)] = orders
    return days


def _order(chance: random.Random, shop: Shop, volume: float) -> Order:
    # Fish comes in mid-morning, too late for those who want an early delivery.
    offered = [a for a in shop.trade.articles if a != "Fresh fish" or shop.window[0] > FISH_READY]
    articles = chance.sample(offered, chance.randint(2, len(offered)))
    lines = []
    for article in articles:
        wanted = shop.trade.cages * shop.size * volume * chance.uniform(0.7, 1.3) / len(articles)
        cages = max(0.25, round(4 * wanted) / 4)
        lines.append(Line(article, cages, round(cages * ARTICLES[article][1])))
    return Order(shop, lines)


def _dispatch(orders: list[Order]) -> None:
    """A dispatcher's way: electric vans in the zone, an early and a late wave, nearest first."""
    for in_zone, trip in product((True, False), (1, 2)):
        left = [o for o in orders if o.shop.in_zone == in_zone and _wave(o) == trip]
        for name, model in TRUCKS.items():
            if not left or (model.power == "electric") != in_zone or model.trips < trip:
                continue
            farthest = max(left, key=lambda order: _drive_min(DEPOT, order.shop.point)).shop.point
            load: list[Order] = []
            for order in sorted(left, key=lambda order: _drive_min(farthest, order.shop.point)):
                ways = [[*load[:at], order, *load[at:]] for at in range(len(load) + 1)]
                best = min(ways, key=lambda way: _back_at(way, trip))
                if _fits(best, model) and _back_at(best, trip) <= WAVES[trip][1]:
                    load = best
                    left.remove(order)
            for stop, order in enumerate(load, 1):
                order.truck, order.trip, order.stop = name, trip, stop
        assert not left, f"{len(left)} orders find no truck for trip {trip}"


def _wave(order: Order) -> int:
    return 1 if order.shop.window[0] < FISH_READY else 2


def _fits(load: list[Order], model: Model) -> bool:
    cages, kg = sum(order.cages for order in load), sum(order.kg for order in load)
    return cages <= model.cages and kg <= model.payload_kg


def _back_at(load: list[Order], trip: int) -> float:
    """Never, if a customer would wait more than a quarter of an hour too long."""
    clock, here = float(WAVES[trip][0]), DEPOT
    for order in load:
        start, end = order.shop.window
        clock = max(start, clock + _drive_min(here, order.shop.point))
        if order.shop.trade.closes_for_lunch and clock + order.service_min > LUNCH[0]:
            clock = max(clock, LUNCH[1])
        if clock > end + 15:
            return math.inf
        clock, here = clock + order.service_min, order.shop.point
    return clock + _drive_min(here, DEPOT)


def _drive_min(one: Point, other: Point) -> float:
    return math.hypot(*offset_km(one, other)) * DETOUR * 60 / SPEED_KMH
