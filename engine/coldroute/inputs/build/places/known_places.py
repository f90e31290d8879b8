"""Places that a table states once: a customer's on another row, and the depot's on every row."""

from collections.abc import Iterable, Mapping
from typing import Any

from coldroute.inputs.cells.words import key_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables import heading_words
from coldroute.inputs.tables.fields import ADDRESS, PLACE
from coldroute.inputs.tables.headings import ORIGIN
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.sites import Customer, Point

_IDENTITY = ("customer_no", "order", "id", "name", *ADDRESS, *PLACE)
_MOST_DEPOTS_BESIDE_ORDERS = 20


def address_of(values: Mapping[str, Any]) -> str:
    """One line, from whichever parts the row has."""
    street, town = (
        " ".join(filter(None, map(values.get, names)))
        for names in (("street", "house_number"), ("postcode", "city"))
    )
    whole = values.get("address", "")
    if whole and "street" not in values:
        whole, street = f"{whole} {street}".strip(), ""
    parts = (street, town, values.get("country", ""))
    return ", ".join(filter(None, (whole, *(part for part in parts if part not in whole))))


def place_by_customer(
    blank: list[SheetRow], elsewhere: list[SheetRow], loaded: Iterable[Customer], findings: Findings
) -> None:
    """Rows with no coordinates take those of the same customer, in the file or loaded before.

    A row that gives an address is never placed at another address of its customer.
    """
    if not blank:
        return
    planar = blank[0].table.planar
    known: dict[tuple[str, ...], set[Point]] = {}
    for row in {tuple(map(row.values.get, _IDENTITY)): row for row in elsewhere}.values():
        if row.place and row.place != (0, 0):
            for address in {"", address_of(row.values)}:
                for key in _keys(row.values, address):
                    known.setdefault(key, set()).add(row.place)
    for site in (site for site in loaded if site.planar == planar):
        for address in {"", site.address}:
            for key in _keys({"customer_no": site.id}, address):
                known.setdefault(key, {site.point})
            if address and site.name:
                known.setdefault(("name", site.name, key_of(address)), {site.point})
    found = []
    for row in blank:
        keys = _keys(row.values, address_of(row.values))
        if places := next((known[key] for key in keys if len(known.get(key, ())) == 1), None):
            row.values |= dict(zip(("y", "x") if planar else ("lat", "lon"), *places, strict=True))
            found.append(row.number)
    if found:
        findings.note(f"Rows that took their place from the same customer: {some(found)}.")


def names_a_place(row: SheetRow) -> bool:
    return any(name in row.values or name in row.faulty for name in PLACE)


def _keys(values: Mapping[str, Any], address: str) -> list[tuple[str, ...]]:
    names = ["customer_no"] if "customer_no" in values else ["order", "id", "name"]
    if address and "name" in values:
        names.append("name")
    return [(name, values[name], key_of(address)) for name in names if name in values]


def depots_beside_orders(
    table: SheetTable, rows: list[SheetRow], findings: Findings
) -> list[SheetRow]:
    """Where every order names its origin too, that must be a depot: goods are not picked up."""
    columns = [column for column in table.columns if column.name.endswith(ORIGIN)]
    origins: dict[Point, SheetRow] = {}
    called_depot = any(heading_words.BASE & {*heading_words.words_in(c.heading)} for c in columns)
    for row in rows if columns else ():
        place = row.values.get(f"lat:{ORIGIN}"), row.values.get(f"lon:{ORIGIN}")
        if None not in place:
            name = row.values.get("depot") or f"Depot {len(origins) + 1}"
            own = {"id": name, "lat": place[0], "lon": place[1]}
            depot = origins.setdefault(place, SheetRow(table, row.number, own, kind="depot"))  # type: ignore[arg-type]
            row.values["depot"] = depot.label
    if len(origins) > (_MOST_DEPOTS_BESIDE_ORDERS if called_depot else 1):
        findings.refuse(
            f"The orders are picked up at {len(origins):,} places "
            f"({some(c.heading for c in columns)}) and delivered at others, which is not "
            "supported: goods travel from or to a depot.",
            "To plan the deliveries alone, leave the pickup columns unused.",
            "column",
        )
        return []
    return list(origins.values())
