"""Which sheet of a workbook holds what."""

from dataclasses import dataclass, field

from coldroute.inputs.cells.words import key_of, meanings
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import ReadOptions
from coldroute.inputs.tables.table import SheetTable, find_table, is_filled
from coldroute.model.errors import InputError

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
    filled = [grid for grid in grids if any(map(is_filled, grid.rows))]
    if not filled:
        raise InputError("The file has no filled cell. Export or save it again.")
    customers = _customers(filled, options, findings)
    sheets, passed_over = Sheets([customers]), []
    for grid in filled:
        role = _role(grid)
        if grid is customers.grid or role == "help":
            continue
        if role == "settings" and not grid.hidden:
            sheets.settings.append(grid)
        elif not grid.hidden and (table := _side_table(grid, role)):
            sheets.tables.append(table)
        else:
            passed_over.append(grid.name)
    if passed_over:
        said = f"Customers come from the sheet {customers.grid.name}."
        findings.note(f"{said} Sheets not used: {some(passed_over)}.", "sheet")
    return sheets


def _role(grid: Grid) -> str | None:
    return _ROLES.get(key_of(grid.name))


def _side_table(grid: Grid, role: str | None) -> SheetTable | None:
    if role in ("depots", "chargers", "fleet"):
        return find_table(grid, role, {})
    if role == "products":  # as often a price list of goods as a table of temperature tiers
        table = find_table(grid, role, {})
        return table if table.column("id") and table.column("value_per_kg") else None
    table = find_table(grid, "fleet", {})
    return table if table.column("capacity") and table.column("power") else None


def _customers(grids: list[Grid], options: ReadOptions, findings: Findings) -> SheetTable:
    if options.sheet is not None:
        for grid in grids:
            if grid.name.casefold() == options.sheet.casefold():
                return find_table(grid, "customers", options.columns)
        names = some(grid.name for grid in grids) or "none, as it is a text file"
        raise InputError(f"There is no filled sheet called {options.sheet}. Its sheets: {names}.")
    likely = [grid for grid in grids if not grid.hidden and _role(grid) in (None, "customers")]
    tables = [find_table(grid, "customers", options.columns) for grid in likely or grids]

    def merit(table: SheetTable) -> tuple[bool, bool, bool]:
        placed = table.has_places and bool(table.rows)
        return placed, _role(table.grid) == "customers", bool(table.column("demand"))

    best = max(tables, key=lambda t: (merit(t), sum(bool(c.meaning) for c in t.columns)))
    alike = [table.grid.name for table in tables if merit(table) == merit(best)]
    if len(alike) > 1 and best.has_places:
        cause = f"Several sheets could hold the customers: {some(alike)}."
        findings.refuse(cause, "Choose one.", "sheet")
    return best
