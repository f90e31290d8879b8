"""Which sheet of a workbook holds what."""

from dataclasses import dataclass, field, replace

from coldroute.inputs.cells.words import key_of, meanings
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import ReadOptions
from coldroute.inputs.tables.fields import OF_TRUCKS
from coldroute.inputs.tables.layout import find_table
from coldroute.inputs.tables.table import SheetTable, is_filled
from coldroute.model.errors import InputError

FLEET_LIST = "fleet list"

_MOST_ROWS_OF_A_FLEET_LIST = 5000
_ROLES = meanings(
    customers="customers, customer, orders, deliveries, stops, kunden, aufträge, clients,"
    "commandes, clientes, pedidos, klanten, 客户, 订单",
    depots="depots, depot, warehouses, warehouse, hubs, lager, entrepôts, depósitos, almacenes,"
    "magazijnen, 配送中心, 仓库, 车场",
    chargers="chargers, charger, stations, charging, charging stations, ladestationen, ladesäulen,"
    "bornes, bornes de recharge, cargadores, laadpalen, laadpunten, 充电站",
    fleet="fleet, trucks, vehicles, vehicle types, fuhrpark, flotte, fahrzeuge, véhicules, flota,"
    "vehículos, wagenpark, voertuigen, 车队, 车辆",
    products="products, produkte, produits, productos, producten, 产品",
    settings="settings, prices, einstellungen, paramètres, ajustes, instellingen, 设置",
    help="read me, help, how to",
)


@dataclass
class Sheets:
    """`tables` starts with the customers."""

    tables: list[SheetTable]
    settings: list[Grid] = field(default_factory=list)


def sort_sheets(grids: list[Grid], options: ReadOptions, findings: Findings) -> Sheets:
    """A fleet list that is a file of its own takes the place of any fleet sheet."""
    filled = _filled([grid for grid in grids if grid.role != FLEET_LIST])
    listed = [grid for grid in grids if grid.role == FLEET_LIST]
    customers = _customers(filled, options, findings)
    sheets, passed_over = Sheets([customers]), []
    for grid in filled:
        role = _role(grid)
        if grid is customers.grid or role == "help":
            continue
        if role == "settings" and not grid.hidden:
            sheets.settings.append(grid)
        elif (
            not grid.hidden
            and (table := _side_table(grid, role, options))
            and not (listed and table.role == "fleet")
        ):
            sheets.tables.append(table)
        else:
            passed_over.append(grid.name)
    if passed_over:
        said = f"Customers come from the sheet {customers.grid.name}."
        findings.note(f"{said} Sheets not used: {some(passed_over)}.", "sheet")
    if listed:
        sheets.tables.append(fleet_table(listed, options))
    check_choices(sheets.tables, options, findings)
    return sheets


def as_fleet_list(grids: list[Grid], file_name: str) -> list[Grid]:
    return [
        replace(
            grid, name=f"{file_name}, {grid.name}" if len(grids) > 1 else file_name, role=FLEET_LIST
        )
        for grid in _filled(grids)
    ]


def fleet_table(grids: list[Grid], options: ReadOptions) -> SheetTable:
    """The sheet of a fleet list that says most about trucks."""
    tables = [_table(grid, "fleet", options) for grid in grids]
    return max(
        tables, key=lambda t: (bool(t.column("capacity")), sum(bool(c.meaning) for c in t.columns))
    )


def is_fleet_list(grids: list[Grid]) -> bool:
    """Whether a file that was given as the orders lists trucks instead."""
    if sum(len(grid.rows) for grid in grids) > _MOST_ROWS_OF_A_FLEET_LIST:
        return False
    tables = [find_table(grid, "customers", {}) for grid in grids]
    if any(
        table.has_places or table.has_addresses or table.column("customer_no") for table in tables
    ):
        return False
    return any(find_table(grid, "fleet", {}).column("capacity") for grid in grids)


def choice_key(table: SheetTable, heading: str) -> str:
    """How `ReadOptions.columns` names this column."""
    return heading if table.role == "customers" else f"{table.grid.name}!{heading}"


def check_choices(tables: list[SheetTable], options: ReadOptions, findings: Findings) -> None:
    headings = [column.heading for table in tables for column in table.columns]
    with_sheet = [f"{t.grid.name}!{column.heading}" for t in tables for column in t.columns]
    known = set(map(key_of, (*headings, *with_sheet)))
    for heading in (heading for heading in options.columns if key_of(heading) not in known):
        if "!" in heading:  # it may have been made for a fleet list that was since replaced
            findings.note(f"There is no column {heading}, so the choice for it was not used.")
        else:
            remedy = f"The columns are: {some(headings, 40)}."
            findings.refuse(f"There is no column {heading}.", remedy, "column")


def _filled(grids: list[Grid]) -> list[Grid]:
    if filled := [grid for grid in grids if any(map(is_filled, grid.rows))]:
        return filled
    raise InputError("The file has no filled cell. Export or save it again.")


def _table(grid: Grid, role: str, options: ReadOptions) -> SheetTable:
    """A choice that names no sheet reaches another table only if it names a field of trucks."""
    own, chosen = f"{grid.name}!".casefold(), {}
    for heading, choice in options.columns.items():
        if heading.casefold().startswith(own):
            chosen[heading[len(own) :]] = choice
        elif role == "customers" or (role == "fleet" and choice.partition(":")[0] in OF_TRUCKS):
            chosen.setdefault(heading, choice)
    return find_table(grid, role, chosen)


def _role(grid: Grid) -> str | None:
    return _ROLES.get(key_of(grid.name))


def _side_table(grid: Grid, role: str | None, options: ReadOptions) -> SheetTable | None:
    if role in ("depots", "chargers", "fleet"):
        return _table(grid, role, options)
    if role == "products":  # as often a price list of goods as a table of temperature tiers
        table = _table(grid, role, options)
        return table if table.column("id") and table.column("value_per_kg") else None
    table = _table(grid, "fleet", options)
    return table if table.column("capacity") and table.column("power") else None


def _customers(grids: list[Grid], options: ReadOptions, findings: Findings) -> SheetTable:
    if options.sheet is not None:
        for grid in grids:
            if grid.name.casefold() == options.sheet.casefold():
                return _table(grid, "customers", options)
        names = some(grid.name for grid in grids) or "none, as it is a text file"
        raise InputError(f"There is no filled sheet called {options.sheet}. Its sheets: {names}.")
    likely = [grid for grid in grids if not grid.hidden and _role(grid) in (None, "customers")]
    tables = [_table(grid, "customers", options) for grid in likely or grids]

    def merit(table: SheetTable) -> tuple[bool, bool, bool]:
        placed = (table.has_places or table.has_addresses) and bool(table.rows)
        return placed, _role(table.grid) == "customers", bool(table.column("demand"))

    best = max(tables, key=lambda t: (merit(t), sum(bool(c.meaning) for c in t.columns)))
    alike = [table.grid.name for table in tables if merit(table) == merit(best)]
    if len(alike) > 1 and merit(best)[0]:
        cause = f"Several sheets could hold the customers: {some(alike)}."
        findings.refuse(cause, "Choose one.", "sheet")
    return best
