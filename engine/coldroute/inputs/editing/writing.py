"""Workbooks for planners to fill in, which read back as they were written."""

import datetime as dt
import io
from collections.abc import Mapping, Sequence
from functools import cache

from coldroute.defaults import presets
from coldroute.inputs.build.fleet_rows import SETTINGS
from coldroute.inputs.cells.words import Cell, text_of
from coldroute.travel.refresh import USUAL_SPEED_KMH

Sheet = Sequence[Sequence[Cell | None]]

_HELP = (
    "Replace the example rows on the Customers and Depots sheets with your own.",
    "Only Latitude and Longitude are required. Copy them from any web map; addresses are not used.",
    "Write times as 08:30. A blank end of a window is open, and 22:00 to 02:00 ends the next day.",
    "Temperature is frozen, chilled or ambient.",
    "To compare with the plan you drive now, fill in Today's truck and Today's stop number.",
    "Chargers and Fleet may stay empty. Without a fleet, one is sized to the orders.",
    "A figure left blank on the Fleet sheet comes from the preset truck nearest in payload.",
    "Settings holds assumed prices: put in your own.",
)


def write_workbook(sheets: Mapping[str, Sheet]) -> bytes:
    """Each sheet's first row is its headings. Text stays text, and so do the ids typed later."""
    import xlsxwriter

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"created": dt.datetime(2026, 1, 1)})  # the same rows give the same bytes
    bold = book.add_format({"bold": True, "bg_color": "#E3EEF7", "bottom": 1})
    clock, text = (book.add_format({"num_format": code}) for code in ("hh:mm", "@"))
    for name, rows in sheets.items():
        sheet = book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(rows[0]):
            width = max(len(text_of(row[column] or "")) for row in rows if column < len(row))
            sheet.set_column(column, column, min(100, width + 3), text if heading == "Id" else None)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, dt.time):
                    sheet.write_datetime(number, column, cell, clock)
                elif isinstance(cell, int | float):
                    sheet.write_number(number, column, cell)
                elif cell:
                    sheet.write_string(number, column, str(cell), None if number else bold)
    book.close()
    return content.getvalue()


@cache
def template() -> bytes:
    """An example with every sheet, which can be planned as it is."""
    place, at = ["Id", "Name", "Latitude", "Longitude"], dt.time
    order = ["Delivery (kg)", "Pickup (kg)", "Window from", "Window to", "Time at stop (min)"]
    energy = presets.ENERGY
    settings: dict[str, Cell] = {
        "currency": "EUR",
        "energy.diesel.price": energy.diesel.price,
        "energy.electric.price": energy.electric.price,
        "energy.electric.co2_kg": energy.electric.co2_kg,
        "travel.speed_kmh": USUAL_SPEED_KMH,
    }
    return write_workbook({
        "Customers": [
            [*place, *order, "Temperature", "Today's truck", "Today's stop number"],
            ["001", "Example grocer", 52.0907, 5.1214, 320, 20, at(8), at(9, 30), 15, "chilled"],
            ["002", "Example canteen", 52.1561, 5.3878, 540, None, at(10), at(11), 20, "frozen"],
            ["003", "Example bakery", 52.0286, 5.1681, 150, None, None, at(12), 10, "ambient"],
        ],
        "Depots": [
            [*place, "Opens", "Closes", "Charging power (kW)"],
            ["D1", "Example depot", 52.11, 5.05, at(5), at(22), presets.DEPOT["charge_kw"]],
        ],
        "Chargers": [[*place, "Charging power (kW)", "Price per kWh"]],
        "Fleet": [[
            "Truck type", "Diesel or electric", "Number of trucks", "Payload (kg)", "Battery (kWh)",
            "Fixed cost per day", "Cost per km", "Consumption (L or kWh per 100 km)", "Home depot",
        ]],
        "Settings": [
            ["Setting", "Value"],
            *([label, settings[path]] for label, path in SETTINGS.items() if path in settings),
        ],
        "Read me": [["How to fill this in"], *([line] for line in _HELP)],
    })  # fmt: skip
