"""What each row of a list of sites is: a customer, a depot, a charger, a truck, or no data."""

import math
import re
from collections import Counter

from coldroute.inputs.cells.words import key_of, keys_of, meanings, quoted, text_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.table import SheetTable

_KINDS = meanings(
    customer="customer, client, delivery, stop, order, drop-off, kunde, lieferung, livraison,"
    "cliente, entrega, klant, levering, 客户, 客户点, 门店",
    pickup="pickup, collection, abholung, collecte, enlèvement, recogida, ophalen, 取货",
    depot="depot, depots, depósito, 配送中心, 车场",
    store="warehouse, hub, base, dc, distribution centre, distribution center, lager, entrepôt,"
    "almacén, magazijn, 仓库",
    charger="charger, charging station, charging point, ev charger, ladestation, ladesäule, borne,"
    "borne de recharge, cargador, punto de recarga, laadpaal, laadpunt, 充电站, 充电桩",
    station="station",
    truck="vehicle, truck, van, fleet, fahrzeug, lkw, véhicule, camion, vehículo, voertuig, 车辆",
)
# A warehouse or a station is a customer if something is delivered there.
_IF_NO_ORDER = {"store": "depot", "station": "charger"}
_YES = keys_of("1, true, yes, y, x, ja, j, wahr, oui, vrai, sí, verdadero, waar, 是, depot")
_TOTAL = re.compile(
    r"(grand|sub|zwischen|sous)?(totals?|totaal|sum|summe|somme|suma|gesamt\w*|average)\b"
    r"|合计|总计|小计"
)
_PLACE = ("lat", "lon", "x", "y", "place")
_KIND_OF_SHEET = {"depots": "depot", "chargers": "charger"}


def sort_rows(table: SheetTable, rows: list[SheetRow], findings: Findings) -> list[SheetRow]:
    """The rows that hold data, each with its kind and an id."""
    for row in rows:
        row.kind = _kind(row, _KINDS.get(key_of(row.values.get("kind", ""))), findings)
    kept = _without_remarks(table, rows, findings)
    written = dict.fromkeys(row.values.get("kind", "") for row in kept)
    unknown = [word for word in written if word and key_of(word) not in _KINDS]
    if unknown and table.role == "customers":
        findings.note(f"Rows of these types were read as customers: {some(unknown)}.")
    _find_shifted(table, kept)
    _give_ids(table, kept)
    return kept


def depot_in_first_row(rows: list[SheetRow], findings: Findings) -> None:
    """Tables from the literature start with the depot, and mark it only by ordering nothing."""
    if len(rows) > 1 and rows[0].kind == "customer" and rows[0].values.get("demand") == 0:
        others_order = all(map(_orders_goods, rows[1:]))
        if others_order and not _orders_goods(rows[0]) and rows[0].label in ("0", "1"):
            rows[0].kind = "depot"
            findings.note(f"Row {rows[0].number} orders nothing and was read as the depot.")


def _orders_goods(row: SheetRow) -> bool:
    return bool(row.values.get("demand") or row.values.get("pickup") or "demand" in row.faulty)


def _kind(row: SheetRow, stated: str | None, findings: Findings) -> str:
    values = row.values
    if key_of(values.get("is_depot", "")) in _YES:
        return "depot"
    if stated == "pickup":
        values["pickup"] = values.get("pickup", 0) + values.pop("demand", 0)
        return "customer"
    if stated in _IF_NO_ORDER:
        return "customer" if _orders_goods(row) else _IF_NO_ORDER[stated]
    if kind := _KIND_OF_SHEET.get(row.table.role, stated):
        return kind
    for name in ("id", "name"):
        called = _KINDS.get(key_of(values.get(name, "")).rstrip("0123456789"))
        if called in ("depot", "store") and not _orders_goods(row):
            findings.note(f"Row {row.number}, {quoted(values[name])}, was read as a depot.")
            return "depot"
    return "customer"


def _without_remarks(table: SheetTable, rows: list[SheetRow], findings: Findings) -> list[SheetRow]:
    """Leave out totals anywhere, and footnotes under the last row of data."""

    def placed(row: SheetRow) -> bool:
        pairs = (("lat", "lon"), ("x", "y"))
        return row.kind == "truck" or any(a in row.values and b in row.values for a, b in pairs)

    last = max((row.number for row in rows if placed(row)), default=math.inf)
    total_kg = sum(row.values.get("demand", 0) for row in rows if placed(row))
    kept, left_out = [], []
    for row in rows:
        texts = [] if placed(row) else [t for t in map(text_of, table.rows[row.number]) if t]
        worded = any(_TOTAL.fullmatch(t.casefold().strip(" :：")) for t in texts)
        if placed(row) and not worded:
            # A spreadsheet's totals row may add up the coordinates too.
            marks = (row.label, row.values.get("kind", ""))
            worded = row.number == last and any(_TOTAL.fullmatch(m.casefold()) for m in marks)
        nameless = not (row.values.get("id") or row.values.get("name"))
        adds_up = not placed(row) and math.isclose(row.values.get("demand", -1), total_kg)
        is_total = worded or (adds_up and (nameless or _TOTAL.match(row.label.casefold())))
        if is_total or (row.number > last and len(texts) <= 1):
            left_out.append(f"{row.number} ({quoted(texts[0] if texts else row.label)})")
        else:
            kept.append(row)
    if left_out:
        findings.note(f"Rows left out as totals or footnotes: {some(left_out)}.")
    return kept


def _find_shifted(table: SheetTable, rows: list[SheetRow]) -> None:
    """A stray separator in a text file moves every later value into the wrong column."""
    usual = Counter(len(table.rows[row.number]) for row in rows).most_common(1)
    for row in rows:
        cells, named = table.rows[row.number], len(table.heading_row)
        if len(cells) > named and (len(cells) != usual[0][0] or any(cells[named:])):
            row.problems.clear()
            row.refuse(
                "",
                f"The row has {len(cells)} cells under {named} headings.",
                "Put quotation marks round any cell that contains the separator.",
            )
            row.faulty.update(_PLACE)


def _give_ids(table: SheetTable, rows: list[SheetRow]) -> None:
    """Without a column of ids, sites go by their names if those differ, or else by their rows."""
    names = [row.values.get("name") for row in rows]
    by_name = not table.column("id") and all(names) and len(set(names)) == len(names)
    for row in rows:
        if "id" not in row.values:
            numbered = f"{'row' if row.kind == 'customer' else row.kind} {row.number}"
            named = by_name or (row.kind != "customer" and "name" in row.values)
            row.values["id"] = row.values["name"] if named else numbered
