"""The wholesaler's week as its office would export it: order lines, and a row for each truck."""

import datetime as dt
from typing import Any

from sample_data import wholesaler
from sample_data.wholesaler import Line, Order

Cells = dict[str, Any]


def sheets() -> dict[str, list[list[Any]]]:
    lines = [
        {"Delivery date": str(date)} | _line(order, line)
        for date, orders in wholesaler.week().items()
        for order in orders
        for line in order.lines
    ]
    latitude, longitude = wholesaler.DEPOT
    depot = {"Id": "D1", "Name": "Ghent cold store", "Latitude": latitude, "Longitude": longitude}
    depot |= {"Opens": dt.time(5), "Closes": dt.time(22), "Charging power (kW)": 50}
    settings = {"Name": "Wholesaler", "Speed (km/h)": wholesaler.SPEED_KMH}
    return {
        "Orders": _rows(lines),
        "Fleet": _rows([_truck(*each) for each in wholesaler.TRUCKS.items()]),
        "Depots": _rows([depot]),
        "Settings": [["Setting", "Value"], *map(list, settings.items())],
    }


def _rows(records: list[Cells]) -> list[list[Any]]:
    return [list(records[0]), *(list(record.values()) for record in records)]


def _clock(minutes: int) -> dt.time:
    return dt.time(*divmod(minutes, 60))


def _line(order: Order, line: Line) -> Cells:
    shop = order.shop
    lunch = "-".join(f"{_clock(minutes):%H:%M}" for minutes in wholesaler.LUNCH)
    return {
        "Customer no": shop.id,
        "Customer name": shop.name,
        "Chain": shop.trade.group,
        "Street": shop.street,
        "Town": shop.town,
        "Latitude": shop.point[0],
        "Longitude": shop.point[1],
        "Article": line.article,
        "Temperature": wholesaler.ARTICLES[line.article][0],
        "Weight (kg)": line.kg,
        "Roll cages": line.cages,
        "Window from": _clock(shop.window[0]),
        "Window to": _clock(shop.window[1]),
        "Closed": lunch if shop.trade.closes_for_lunch else "",
        "Goods ready": _clock(wholesaler.FISH_READY) if line.article == "Fresh fish" else "",
        "Time at stop (min)": order.service_min,
        "Zero-emission zone": "yes" if shop.in_zone else "",
        "Instructions": shop.note,
        "Today's truck": order.truck,
        "Today's trip": order.trip,
        "Today's stop number": order.stop,
    }


def _truck(registration: str, model: wholesaler.Model) -> Cells:
    return {
        "Registration": registration,
        "Truck type": model.name,
        "Diesel or electric": model.power,
        "Payload (kg)": model.payload_kg,
        "Roll cages": model.cages,
        "Most trips a day": model.trips,
        "Reloading time (min)": 30,
        "Drivers' hours": "None" if model.size == "van" else "EU",
        "Paid for at least (h)": 4,
        "Overtime after (h)": 8,
        "Overtime, on top (per h)": 12.5,
    }
