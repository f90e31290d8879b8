"""A workbook with most of what goes wrong in a planner's, for the page and browser tests."""

import datetime as dt

from coldroute.inputs.editing.writing import write_workbook

HEADINGS = ["Kundennr.", "Kunde", "Breitengrad", "Längengrad", "Tonnage", "Von", "Bis", "Gate code"]


def messy_workbook():
    """No depot, an unknown heading over tonnes, 003 swapped, 005 at 0,0 and text for 006's time."""
    orders = [
        [
            f"{n:03d}",
            f"Shop {n}",
            52.05 + n / 200,
            5.05 + n * 7 % 12 / 100,
            0.1 + n / 50,
            dt.time(7 + n % 6),
            dt.time(8 + n % 6),
            f"g{n}",
        ]
        for n in range(1, 13)
    ]
    orders[2][2:4] = orders[2][3], orders[2][2]
    orders[4][2:4] = 0, 0
    orders[5][5] = "ask Tuesday"
    table = [["Week 10"], [], HEADINGS, *orders, ["Summe", None, None, None, 2.76]]
    return write_workbook({"Notes": [["Prepared by planning"]], "Montag": table})
