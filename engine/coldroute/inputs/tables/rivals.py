"""Choosing among columns that claim the same field, and what one column makes of another."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import Any

from coldroute.inputs.cells.tiers import TIER_WORDS
from coldroute.inputs.cells.units import FACTORS, unit_in_cell
from coldroute.inputs.cells.words import key_of, keys_of
from coldroute.inputs.tables import evidence
from coldroute.inputs.tables.fields import OUTER_WORDS, PLACE
from coldroute.inputs.tables.headings import CHOSEN, ORIGIN, Meaning, fields_of
from coldroute.inputs.tables.table import ENDS, HALVES, SheetColumn, SheetTable, is_filled

_IDS = ("id", "customer_no", "order")
_ROWS_COMPARED = 2000
_WORTH_ASKING = (*FACTORS, "number", "money", "measure", "degrees", "time", "window", "priority")


def settle_rivals(table: SheetTable) -> None:
    """Leave one column for each name."""
    if table.role == "customers":
        _settle_origins(table)
        _find_outer_window(table)
        _find_quantity(table)
        _find_by_cells(table)
    holders: dict[str, SheetColumn] = {}
    merits = {column: _merit(table, column) for column in table.columns if column.meaning}
    for column in sorted(merits, key=merits.__getitem__, reverse=True):
        halves = (column.name.replace(column.field, h, 1) for h in HALVES.get(column.field, ()))
        names = {column.name, *halves}
        if rival := next((holders[name] for name in sorted(names) if name in holders), None):
            column.tied = (
                column.kind in _WORTH_ASKING
                and column.name == rival.name
                and merits[column] == merits[rival]
                and column.cells != rival.cells
            )
            column.meaning, column.rival = None, rival
        else:
            holders |= dict.fromkeys(names, column)
    if {"lat", "lon"} <= holders.keys():
        _drop(*table.columns_of("x", "y"))
    if table.role == "customers":
        _settle_ids(table)
        _settle_mass_unit(table)


def _drop(*columns: SheetColumn | None) -> None:
    for column in filter(None, columns):
        column.meaning = None


def _become(column: SheetColumn, **changes: Any) -> None:
    assert column.meaning
    column.meaning = replace(column.meaning, **changes)


def _merit(table: SheetTable, column: SheetColumn) -> tuple[bool, ...] | tuple[int, ...]:
    fits = column.proven and column.kind in ("kind", "temperature", "date", "degrees", "window")
    if column.field in _IDS and len(table.columns_of(column.field)) > 1:
        fits = _keeps_to_one_place(table, column)
    return column.settled, is_filled(column.cells), fits, column.rank


def _place_column(table: SheetTable) -> SheetColumn | None:
    return next((c for c in table.columns if c.name in (*PLACE, "address", "street")), None)


def _keeps_to_one_place(table: SheetTable, column: SheetColumn) -> bool:
    """A running number that starts anew each day does not, nor does the number of a load."""
    place = _place_column(table) or column
    pairs = {pair for pair in zip(column.cells, place.cells, strict=True) if "" not in pair}
    return len({name for name, _ in pairs}) >= 0.95 * len(pairs)


def _settle_ids(table: SheetTable) -> None:
    own, customer, order = map(table.column, _IDS)
    if own and own.settled:
        _drop(*(column for column in (customer, order) if column and not column.settled))
    elif own and own.meaning and own.meaning.weak and (customer or order):
        _drop(own)
    elif own and own.meaning and own.meaning.weak and evidence.in_runs(own.cells):
        _drop(None if _keeps_to_one_place(table, own) else own)
    if (route := table.column("route") or table.column("trip")) and not table.column("vehicle"):
        _become(route, field=fields_of(table.role)["vehicle"])


def _settle_origins(table: SheetTable) -> None:
    """Where a table has only pickup places or times, they are those of its visits."""
    for fields in (PLACE, ("window", *ENDS["window"]), ("address",)):
        columns = [column for column in table.columns_of(*fields) if is_filled(column.cells)]
        origins = [column for column in columns if column.name.endswith(ORIGIN)]
        if len(origins) == len(columns) and (fields != PLACE or not table.has_addresses):
            for column in origins:
                _become(column, which=())
    _drop(*(c for c in table.columns if c.name.endswith(ORIGIN) and c.field not in PLACE))


def _find_quantity(table: SheetTable) -> None:
    """Beside the weight of one item, Quantity counts items. A line's own weight outranks both."""
    amounts = [column for column in table.columns if column.name == "demand"]
    counts = [c for c in amounts if c.meaning and c.meaning.weak and not c.meaning.unit]
    counts.sort(key=lambda column: "amount" in key_of(column.heading))
    weights = [column for column in amounts if column not in counts]
    for column in weights if counts else ():
        if not column.settled and _goes_by_article(table, column, counts[0]):
            _become(column, per_item=True)
    each = table.columns_of("unit_weight")
    per_item = [column for column in table.columns if column.meaning and column.meaning.per_item]
    if counts and (per_item or (each and not weights)):
        for place, column in enumerate(counts):
            column.meaning = Meaning(fields_of(table.role)["quantity"], rank=column.rank - place)
        _drop(*(each if weights else ()))
    elif not table.column("quantity"):
        _drop(*each, *per_item)


def _goes_by_article(table: SheetTable, weight: SheetColumn, count: SheetColumn) -> bool:
    """A weight is one item's if it stays with an article, whoever orders it and how many."""
    if not (place := _place_column(table)):
        return False
    kgs, counts, places = (column.cells[:_ROWS_COMPARED] for column in (weight, count, place))
    for article in table.columns_of("", "id") if len(set(kgs)) > 1 else ():
        lines = defaultdict(list)
        for name, *line in zip(article.cells, kgs, counts, places, strict=False):
            lines[name].append(line)
        kinds = [[len(set(cells)) for cells in zip(*same, strict=True)] for same in lines.values()]
        stays = all(of_weight == 1 for of_weight, *_ in kinds) and article.cells != weight.cells
        if stays and sum(min(others) > 1 for _, *others in kinds) > 1:
            return True
    return False


def _find_by_cells(table: SheetTable) -> None:
    """Units just after their figures, under any heading, and ticks under Frozen."""
    fields = fields_of(table.role)
    for left, right in pairwise(table.columns):
        kind = {"demand": "mass", "demand_units:m3": "volume"}.get(left.name)
        if kind and not right.settled and _holds_units(kind, right):
            right.meaning = Meaning(fields[f"{kind}_unit"], rank=left.rank + 1)
    for column in () if table.column("product") else table.columns:
        frozen = TIER_WORDS.get(key_of(column.heading)) == "frozen"
        unused = not (column.meaning or column.settled)
        if frozen and unused and evidence.holds_flags(column.distinct):
            column.meaning = Meaning(fields["product"])


def _holds_units(kind: str, column: SheetColumn) -> bool:
    sample = evidence.sample_of(column.distinct)
    return bool(sample) and all(unit_in_cell(kind, cell) for cell in sample)


def _settle_mass_unit(table: SheetTable) -> None:
    """A column of units is the weight's only if the weight's heading states none."""
    volume = table.column("demand_units:m3")
    if not (volume and volume.meaning) or volume.meaning.unit:
        _drop(table.column("volume_unit"))
    unit, weight = table.column("mass_unit"), table.column("demand")
    if unit and not unit.settled:
        meaning = weight.meaning if weight else None
        if not meaning or meaning.unit or not (meaning.weak or _holds_units("mass", unit)):
            _drop(unit)


def _find_outer_window(table: SheetTable) -> None:
    """An only window is the preferred one; of two, Earliest and Latest are the acceptable one."""
    fields = fields_of(table.role)
    inner_names = ("window", *ENDS["window"])
    inner = [column for column in table.columns if column.name in inner_names]
    outer_names = dict(zip(("acceptable", *ENDS["acceptable"]), inner_names, strict=True))
    for column in table.columns:
        if column.meaning is None or column.rank >= CHOSEN:
            continue
        if not inner and column.name in outer_names:
            _become(column, field=fields[outer_names[column.name]])
        for outer, words in OUTER_WORDS.items():
            others = [c for c in inner if c is not column and c.name in ("window", column.name)]
            stem = re.sub(r"[(\[（].*|[ _]min$", "", column.heading)
            if column in inner and others and key_of(stem) in keys_of(words):
                _become(column, field=fields[outer])
