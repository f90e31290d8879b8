"""What each row of a list of sites is: a customer, a depot, a charger, a truck, or no data."""

import math
import re
from collections import Counter
from functools import cache
from itertools import pairwise

from coldroute.inputs.cells.marks import CANCELLED, ROW_KINDS, parse_flag
from coldroute.inputs.cells.words import key_of, quoted, text_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.inputs.tables.fields import AMOUNTS, PLACE
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.table import SheetTable

# A warehouse or a station is a customer if something is delivered there.
_IF_NO_ORDER = {"store": "depot", "station": "charger"}
_TOTAL = re.compile(
    r"(grand|sub|zwischen|sous)?[ -]?(total(s|e|es|i)?|totaal|totais|sum|summe|somme|suma|summa|"
    r"razem|σ[υύ]νολ[οα]|gesamt\w*|ergebnis|average)\b|合计|总计|小计"
)
_RULE_OR_STARS = re.compile(r"[-=_]{3,}|\*+")  # how a printed list sets off its sums
_WHO = {"customer_no", "name", "address", "street", "postcode", "city", *PLACE}
_KIND_OF_SHEET = {"depots": "depot", "chargers": "charger"}


def sort_rows(
    table: SheetTable, rows: list[SheetRow], options: ReadOptions, findings: Findings
) -> list[SheetRow]:
    """The rows that hold data, each with its kind, and with an id where the table gives one."""
    _take_ids(table, rows)
    marked = table.role != "customers" or table.columns_of("kind", "is_depot")
    kinds = _kinds_by_word(rows if marked else [])
    called = cache(_kind_by_name)
    for row in rows:
        if marked:
            row.kind = _kind(row, kinds[row.values.get("kind", "")])
        if row.kind != "customer" or row.values.get("demand") or _orders_goods(row):
            continue
        if name := called(row.values.get("id", "")) or called(row.values.get("name", "")):
            row.kind = "depot"
            findings.note(f"A row called {quoted(name)} was read as a depot.")
    _forgive_bases(table, rows)
    kept = _without_remarks(table, rows, findings)
    _continue_orders(table, kept, findings)
    written = dict.fromkeys(row.values.get("kind", "") for row in kept if marked)
    unknown = [word for word in written if word and not kinds[word]]
    if unknown and table.role == "customers":
        findings.note(f"Rows of these types were read as customers: {some(unknown)}.")
    _find_shifted(table, kept)
    return _without_cancelled(table, without_hidden(table, kept, options, findings), findings)


def without_hidden(
    table: SheetTable, rows: list[SheetRow], options: ReadOptions, findings: Findings
) -> list[SheetRow]:
    hidden = [row.number for row in rows if row.number in table.grid.hidden_rows]
    said = f"{len(hidden):,} rows that are hidden or filtered out on the sheet {table.grid.name}"
    if hidden and Fix.VISIBLE in options.fixes:
        findings.note(f"Left out: {said}.")
        return [row for row in rows if row.number not in table.grid.hidden_rows]
    if hidden:
        findings.caution(f"The plans include {said}: {some(hidden)}.", Fix.VISIBLE)
    return rows


def depot_in_first_row(rows: list[SheetRow], findings: Findings) -> None:
    """Tables from the literature start with the depot, and mark it only by ordering nothing."""
    if len(rows) > 1 and rows[0].kind == "customer" and rows[0].values.get("demand") == 0:
        others_order = all(map(_orders_goods, rows[1:]))
        marked = rows[0].label in ("0", "1") or _mentions_depot(rows[0])
        if others_order and not _orders_goods(rows[0]) and marked:
            rows[0].kind = "depot"
            findings.note(f"Row {rows[0].number} orders nothing and was read as the depot.")


def query_first_row(rows: list[SheetRow], findings: Findings) -> None:
    """A name such as North Depot is no proof: shops are called so too."""
    suspect = len(rows) > 1 and rows[0].kind == "customer" and _mentions_depot(rows[0])
    if suspect and not any(row.kind == "depot" or _mentions_depot(row) for row in rows[1:]):
        findings.caution(
            f"The first row, {quoted(rows[0].values['name'])}, is planned as a customer. "
            "If it is your depot, remove it or mark it as one in a column called Type."
        )


def _mentions_depot(row: SheetRow) -> bool:
    return any(map(_kind_by_name, row.values.get("name", "").split()))


def _forgive_bases(table: SheetTable, rows: list[SheetRow]) -> None:
    """A depot or a charger has no priority, whatever fills that cell."""
    if column := table.column("priority"):
        for row in rows:
            if row.kind != "customer":
                row.problems = tuple(p for p in row.problems if p.column != column.heading)


def _take_ids(table: SheetTable, rows: list[SheetRow]) -> None:
    """A visit goes by its customer's number, or else by the table's own id, or else its order's."""
    if table.columns_of("customer_no", "order"):
        for row in rows:
            values = row.values
            if own := values.get("customer_no") or values.get("id") or values.get("order"):
                values["id"] = own


def _orders_goods(row: SheetRow) -> bool:
    return any(map(row.values.get, AMOUNTS)) or "demand" in row.faulty


def _kinds_by_word(rows: list[SheetRow]) -> dict[str, str | None]:
    """D is a delivery, and C then a collection, unless the rows marked D order nothing."""
    words = {row.values.get("kind", "") for row in rows}
    kinds = {word: ROW_KINDS.get(key_of(word)) for word in words}
    if lettered := [word for word, kind in kinds.items() if kind == "letter"]:
        marked = [row for row in rows if key_of(row.values.get("kind", "")) == "d"]
        delivers = any(map(_orders_goods, marked)) or len(marked) > len(rows) / 2
        delivers |= "p" in map(key_of, lettered)
        letters = {"d": "depot", "c": "customer", "f": "charger"}
        if delivers:
            letters = {"d": "customer", "p": "pickup", "c": "pickup"}
        kinds |= {
            word: letters.get(key_of(word)) if marked or delivers else None for word in lettered
        }
    return kinds


def _kind_by_name(name: str) -> str:
    """The name, if it is one such as Depot or Warehouse 2."""
    return name if ROW_KINDS.get(key_of(name).rstrip("0123456789")) in ("depot", "store") else ""


def _kind(row: SheetRow, stated: str | None) -> str:
    values = row.values
    if "is_depot" in values and (parse_flag(flag := values["is_depot"]) or _kind_by_name(flag)):
        return "depot"
    if stated == "pickup":
        values["pickup"] = values.get("pickup", 0.0) + values.pop("demand", 0.0)
        if "demand_units" in values:
            values.setdefault("pickup_units", values.pop("demand_units"))
        return "customer"
    if stated in _IF_NO_ORDER:
        return "customer" if _orders_goods(row) else _IF_NO_ORDER[stated]
    return _KIND_OF_SHEET.get(row.table.role, stated) or "customer"


def _without_remarks(table: SheetTable, rows: list[SheetRow], findings: Findings) -> list[SheetRow]:
    """Leave out totals anywhere, and footnotes under the last row of data."""
    located = ("address", "street", "postcode", "city")
    placed = {
        row.number: row.values.get("demand", 0)
        for row in rows
        if row.place or row.kind == "truck" or sum(name in row.values for name in located) > 1
    }
    last, total_kg = max(placed, default=math.inf), sum(placed.values())
    kept, left_out = [], []
    for row in rows:
        if row.number == last:  # a spreadsheet's totals row may add up the coordinates too
            marks = (text_of(table.rows[row.number][0]), row.label, row.values.get("kind", ""))
            texts = [mark for mark in marks if _TOTAL.fullmatch(mark.casefold())]
            remark = bool(texts)
        elif row.number in placed:
            remark = False
        else:
            texts = list(filter(None, map(text_of, table.rows[row.number])))
            remark = _is_total(row, texts, total_kg) or (row.number > last and len(texts) <= 1)
        if remark:
            left_out.append(f"{row.number} ({quoted(texts[0] if texts else row.label)})")
        else:
            kept.append(row)
    if left_out:
        findings.note(f"Rows left out as totals or footnotes: {some(left_out)}.")
    return kept


def _is_total(row: SheetRow, texts: list[str], total_kg: float) -> bool:
    words = [
        text.casefold().strip(" :：") for text in texts if not text[-1].isdigit() or " " in text
    ]
    if any(map(_TOTAL.fullmatch, words)) or (texts and _RULE_OR_STARS.fullmatch(texts[0])):
        return True
    if len(words) == 1 and any(_TOTAL.fullmatch(words[0].split(" ")[end]) for end in (0, -1)):
        return True  # a subtotal, such as "Corner Deli total"
    nameless = not (row.values.get("id") or row.values.get("name"))
    adds_up = math.isclose(row.values.get("demand", -1), total_kg)
    return adds_up and (nameless or bool(_TOTAL.match(row.label.casefold())))


def _continue_orders(table: SheetTable, rows: list[SheetRow], findings: Findings) -> None:
    """A report names the customer on its first line only, and an article on each of the others."""
    continued = []
    for above, row in pairwise(rows):
        if not _WHO.isdisjoint(values := row.values) or row.faulty:
            continue
        order = above.values.get("order")
        if values.get("order", order) != order or ("id" in values and "order" not in values):
            continue
        texts = map(text_of, table.rows[row.number])
        follows = row.number == above.number + 1 and above.kind == row.kind == "customer"
        if (
            follows
            and above.values.keys() & _WHO
            and ("order" in values or any(text[:1].isalpha() for text in texts))
        ):
            inherited = {name: v for name, v in above.values.items() if name not in AMOUNTS}
            row.values, row.day = inherited | values | _id_of(above), row.day or above.day
            continued.append(row.number)
    if continued:
        said = "Rows that name no customer were read as further lines of the row above"
        findings.caution(f"{said}: {some(continued)}.")


def _id_of(row: SheetRow) -> dict[str, str]:
    return {"id": row.values["id"]} if "id" in row.values else {}


def _without_cancelled(
    table: SheetTable, rows: list[SheetRow], findings: Findings
) -> list[SheetRow]:
    if not (column := table.column("status")):
        return rows
    kept = [row for row in rows if key_of(row.values.get("status", "")) not in CANCELLED]
    if count := len(rows) - len(kept):
        said = f"Left out, as {column.heading} marks them as cancelled: {count:,} of the rows."
        findings.note(said, "column")
    return kept


def _find_shifted(table: SheetTable, rows: list[SheetRow]) -> None:
    """A stray separator in a text file moves every later value into the wrong column."""
    named = len(table.heading_row)
    if table.grid.name or max(map(len, table.rows.values()), default=0) <= named:
        return
    usual = Counter(len(table.rows[row.number]) for row in rows).most_common(1)
    for row in rows:
        cells = table.rows[row.number]
        if len(cells) > named and (len(cells) != usual[0][0] or any(cells[named:])):
            row.problems = ()
            row.refuse(
                "",
                f"The row has {len(cells)} cells under {named} headings.",
                "Put quotation marks round any cell that contains the separator.",
            )
            row.faulty |= {*PLACE, "cells"}
