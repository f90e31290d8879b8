"""A scenario's customers as a table to edit or download, and the edited table read back."""

from coldroute.inputs.build.kept import Kept
from coldroute.inputs.build.orders.customer_rows import NO_TRUCK
from coldroute.inputs.build.reading import Reading
from coldroute.inputs.build.table_reader import read_tables
from coldroute.inputs.cells.hours import ALL_DAY
from coldroute.inputs.cells.words import Cell, text_of
from coldroute.inputs.editing.address_edits import with_true_guess_caution
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.inputs.tables.fields import TIMES
from coldroute.model.clock import clock_text
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

_TODAY = ("truck", "stop number", "truck type", "arrival", "departure from the depot")

Cells = dict[str, Cell | None]


def customer_grid(scenario: Scenario) -> Grid:
    """The columns of the working rules are there only if some customer has that rule."""
    weighted = any(customer.weight is not None for customer in scenario.customers)
    today, measures = _today_cells(scenario), scenario.measures
    rules = [_rule_cells(customer, measures) for customer in scenario.customers]
    used = [name for name in rules[0] if any(cells[name] not in (None, "") for cells in rules)]
    records = [
        _cells(customer, scenario.assumed_tolerance_min is None, weighted)
        | {name: own[name] for name in used}
        | today.get(customer.id, today[""])
        for customer, own in zip(scenario.customers, rules, strict=True)
    ]
    rows = [["" if cell is None else cell for cell in record.values()] for record in records]
    return Grid("", [list(records[0]), *rows])


def read_edited(grid: Grid, base: Scenario, options: ReadOptions) -> Reading:
    """`base` with the customers of an edited `customer_grid`, on straight lines.

    What was not touched stays exactly as it was, whatever the table rounds or hides.
    """
    plain = ReadOptions(
        fixes=options.fixes - {Fix.MERGE, Fix.SPLIT}, decimal=".", places=options.places
    )
    reading = read_tables([grid], base.name, plain, Kept(base))
    if reading.scenario and reading.scenario.depots != base.depots:
        reading.findings.refuse("A row reads as a depot.", "Add depots under Fleet and prices.")
        reading.scenario = None
    if (edited := reading.scenario) is None:
        return reading
    unedited = read_tables([customer_grid(base)], base.name, plain, Kept(base)).scenario or base
    as_read = {customer.id: customer for customer in unedited.customers}
    before = {text_of(customer.id): customer for customer in base.customers}
    customers = []
    for read in edited.customers:
        old, was = before.get(read.id, read), as_read.get(read.id, read)
        changes = {name: value for name, value in read if value != getattr(was, name)}
        if changes.keys() & TIMES:
            changes |= {name: getattr(read, name) for name in TIMES}
        if changes.keys() & {"lat", "lon"}:
            changes["precision"] = read.precision
        if read.id != old.id:
            changes["id"] = read.id
        customers.append(old.replace(**changes) if changes else old)
    own = {"customers": customers, "today": edited.today, "travel": edited.travel}
    reading.scenario = with_true_guess_caution(base.replace(**own))
    return reading


def _clock(minutes: float | None) -> str:
    return "" if minutes is None else clock_text(minutes)


def _cells(customer: Customer, acceptable: bool, weighted: bool) -> Cells:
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
        "Priority (higher first)": c.goods_kg if weighted and c.weight is None else c.weight,
        "Allowed trucks": None
        if c.vehicle_types is None
        else "; ".join(c.vehicle_types) or NO_TRUCK,
    }


def _rule_cells(customer: Customer, measures: tuple[str, ...]) -> Cells:
    c, last = customer, ALL_DAY[1] - 1
    spans = [(round(start), round(min(end, last))) for start, end in c.closed if start < last]
    closed = ["-".join("{:02d}:{:02d}".format(*divmod(t, 60)) for t in span) for span in spans]
    return {
        **{f"Measure: {name}": c.demand_units.get(name) for name in measures},
        **{f"Pickup measure: {name}": c.pickup_units.get(name) for name in measures},
        "Closed": ", ".join(text for text, (a, b) in zip(closed, spans, strict=True) if a < b),
        "Goods ready": _clock(c.ready),
        "Longest time on board (min)": c.max_aboard_min,
        "Zero-emission zone": "yes" if c.electric_only else None,
        "Depot": c.depot,
        "Address": c.address,
        "Chain": c.group,
        "Instructions": c.note,
    }


def _today_cells(scenario: Scenario) -> dict[str, Cells]:
    """By customer id; the empty id has the blank cells of a customer who is on no round."""
    numbered = any(trip.trip is not None for trip in scenario.today)
    headings = [*(f"Today's {name}" for name in _TODAY), "Start depot", *["Trip"] * numbered]
    cells: dict[str, Cells] = {"": dict.fromkeys(headings)}
    for trip in scenario.today:
        for number, stop in enumerate(trip.stops, 1):
            times = (_clock(stop.start), _clock(trip.depart))
            given = (trip.vehicle, number, trip.vehicle_type, *times, trip.depot, trip.trip)
            cells[stop.customer] = dict(zip(headings, given, strict=False))
    return cells
