"""Small tables, and the reader as the tests call it."""

from coldroute.inputs.loading import read_file
from coldroute.inputs.options import ReadOptions

DEPOT = (52.08, 5.05)
HEADINGS = ["Id", "Name", "Latitude", "Longitude", "Demand (kg)", "From", "To"]
ROWS = [
    ["007", "Café Süd", 52.09, 5.12, 320.5, "08:30", "10:00"],
    ["7", "Bäckerei Köln", 52.15, 5.38, 540, "10:00", "11:30"],
    ["C3", "Épicerie", 52.03, 5.17, 150, "13:00", "15:00"],
    ["C4", "Grüner Markt", 52.11, 5.02, 75, "07:00", "09:00"],
    ["C5", "Crème fraîche", 52.01, 5.08, 1200, "09:00", "12:00"],
]


def as_text(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows) + "\n"


def with_cell(row, heading, value):
    """The whole table, with one cell of a row of `ROWS` changed."""
    rows = [list(cells) for cells in ROWS]
    rows[row][HEADINGS.index(heading)] = value
    return [HEADINGS, *rows]


def read(content, **options):
    """`content` is bytes, text or rows."""
    if isinstance(content, list):
        content = as_text(content)
    if isinstance(content, str):
        content = content.encode()
    return read_file(content, "day.csv", ReadOptions(**{"depot": DEPOT} | options))


def scenario_of(content, **options):
    reading = read(content, **options)
    assert reading.scenario, problems(reading)
    return reading.scenario


def customer_with(**cells):
    """The one customer of a table with a place and these columns."""
    rows = [["Lat", "Lon", *cells], [52.09, 5.12, *cells.values()]]
    return scenario_of(as_text(rows, "\t")).customers[0]


def problems(reading):
    return "\n".join(map(str, reading.findings.problems))


def notes(reading):
    return "\n".join(map(str, reading.findings.notes))
