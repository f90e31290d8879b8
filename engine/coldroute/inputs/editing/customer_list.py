"""A scenario's customers as a table to edit or download, and the edited table read back."""

from coldroute.inputs.build.site_rows import NO_TRUCK
from coldroute.inputs.build.table_reader import Reading, read_tables
from coldroute.inputs.cells.words import Cell, text_of
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.model.clock import clock_text
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

_TODAY = ("truck", "stop number", "truck type", "arrival", "departure from the depot")


def customer_grid(scenario: Scenario) -> Grid:
    weighted = any(customer.weight is not None for customer in scenario.customers)
    today = _today_cells(scenario)
    records = [
        _cells(customer, scenario.assumed_tolerance_min is None, weighted)
        | today.get(customer.id, today[""])
        for customer in scenario.customers
    ]
    rows = [["" if cell is None else cell for cell in record.values()] for record in records]
    return Grid("", [list(records[0]), *rows])


def read_edited(grid: Grid, base: Scenario, options: ReadOptions) -> Reading:
    """`base` with the customers of an edited `customer_grid`, on straight lines.

    A row that was not touched keeps its customer exactly, whatever the table rounds or hides.
    """
    fixes = options.fixes - {Fix.MERGE, Fix.SPLIT}
    reading = read_tables([grid], base.name, ReadOptions(fixes=fixes, decimal="."), base)
    if reading.scenario and reading.scenario.depots != base.depots:
        reading.findings.refuse("A row reads as a depot.", "Add depots under Fleet and prices.")
        reading.scenario = None
    if reading.scenario is None:
        return reading
    rows = set(map(tuple, grid.rows))
    pairs = zip(base.customers, customer_grid(base).rows[1:], strict=True)
    before = {text_of(old.id): (old, tuple(row) in rows) for old, row in pairs}
    customers = []
    for read in reading.scenario.customers:
        old, untouched = before.get(read.id, (read, False))
        kept = old if untouched and old.id == read.id else read
        changes = {"weight": read.weight, "priority": old.priority}
        same = all(getattr(kept, name) == value for name, value in changes.items())
        customers.append(kept if same else kept.replace(**changes))
    reading.scenario = reading.scenario.replace(customers=customers)
    return reading


def _clock(minutes: float | None) -> str:
    return "" if minutes is None else clock_text(minutes)


def _cells(customer: Customer, acceptable: bool, weighted: bool) -> dict[str, Cell | None]:
    c = customer
    place = {"X (km)": c.x, "Y (km)": c.y} if c.planar else {"Latitude": c.lat, "Longitude": c.lon}
    outer = {"Acceptable from": _clock(c.earliest), "Acceptable to": _clock(c.latest)}
    return {
        "Id": c.id,
        "Name": c.name,
        **place,
        "Delivery (kg)": c.demand_kg,
        "Window from": _clock(c.window_start),
        "Window to": _clock(c.window_end),
        **(outer if acceptable else {}),
        "Time at stop (min)": c.service_min,
        "Temperature": c.product,
        "Pickup (kg)": c.pickup_kg or None,
        "Priority": c.goods_kg if weighted and c.weight is None else c.weight,
        "Allowed trucks": None
        if c.vehicle_types is None
        else "; ".join(c.vehicle_types) or NO_TRUCK,
    }


def _today_cells(scenario: Scenario) -> dict[str, dict[str, Cell | None]]:
    """By customer id; the empty id has the blank cells of a customer who is on no round."""
    headings = [*(f"Today's {name}" for name in _TODAY), "Start depot"]
    cells: dict[str, dict[str, Cell | None]] = {"": dict.fromkeys(headings)}
    for trip in scenario.today:
        for number, stop in enumerate(trip.stops, 1):
            times = (_clock(stop.start), _clock(trip.depart))
            given = (trip.vehicle, number, trip.vehicle_type, *times, trip.depot)
            cells[stop.customer] = dict(zip(headings, given, strict=True))
    return cells
