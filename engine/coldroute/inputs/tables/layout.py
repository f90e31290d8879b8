"""Finding the table in a grid: its heading row, and what each column means."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice, pairwise, zip_longest

from coldroute.inputs.cells.units import is_unit
from coldroute.inputs.cells.words import Cell, key_of, text_of
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.files.sheet import column_letters
from coldroute.inputs.tables import evidence
from coldroute.inputs.tables.fields import AMOUNTS
from coldroute.inputs.tables.headings import (
    Meaning,
    chosen_meaning,
    fields_of,
    meanings_of,
    recognise,
)
from coldroute.inputs.tables.rivals import settle_rivals
from coldroute.inputs.tables.table import HALVES, SheetColumn, SheetTable, is_filled
from coldroute.model.errors import InputError

MOST_COLUMNS = 500
MOST_ROWS = 200_000

ROWS_SEARCHED = 40
_MOST_CELLS = 8_000_000
_ADDED_UP = (*AMOUNTS, "quantity", "count")


def find_table(grid: Grid, role: str, chosen: Mapping[str, str]) -> SheetTable:
    """`chosen` has the user's own choices, by heading."""
    filled = [number for number, row in enumerate(grid.rows) if is_filled(row)]
    if not filled:
        return SheetTable(grid, role, [], {}, [])
    choices = {key_of(heading) or heading: choice for heading, choice in chosen.items()}
    last, headings = _find_headings(grid, filled[:ROWS_SEARCHED], role, choices)
    heading_row = grid.rows[last]
    rows = {n + 1: grid.rows[n] for n in filled if n > last and grid.rows[n] != heading_row}
    if rows and (units := _units_in(rows[first := next(iter(rows))])):
        del rows[first]
        pairs = zip_longest(headings, units, fillvalue="")
        headings = [f"{name} ({unit})" if name and unit else name for name, unit in pairs]
    table = SheetTable(grid, role, [], rows, heading_row)
    table.above = [n + 1 for n in filled[:ROWS_SEARCHED] if n < last and _is_data(grid.rows[n])]
    table.beyond = list(filter(None, map(text_of, heading_row[MOST_COLUMNS:])))
    _name_columns(table, headings)
    _apply_choices(table, choices)
    _fill_merged(table)
    settle_rivals(table)
    return table


def _texts(row: list[Cell]) -> list[str]:
    texts = map(text_of, row[:MOST_COLUMNS])
    return ["" if re.fullmatch(r"Unnamed: \d+", text) else text for text in texts]


def _is_data(row: list[Cell]) -> bool:
    """Whether the row has a place in it, or is as full of figures as an order."""
    texts = _texts(row)
    degrees = re.findall(r"\d[.,]\d{3}", " ".join(texts))
    figures = [text for text in texts if re.fullmatch(r"-?[\d.,]+", text)]
    counting = figures == [str(n) for n in range(1, len(figures) + 1)]  # columns' own numbers
    return len(degrees) > 1 or (len(figures) > 2 and not counting and len(figures) < len(texts))


def _find_headings(
    grid: Grid, candidates: list[int], role: str, choices: Mapping[str, str]
) -> tuple[int, list[str]]:
    """The row, or pair of rows, that names the most fields; failing that, the first full row."""

    def score(headings: list[str]) -> tuple[int, int]:
        names = {m.name for heading in headings if (m := recognise(heading, role))}
        known = len(names) + sum(key_of(heading) in choices for heading in headings)
        known += len(names & HALVES.keys()) // 2
        return (known, 0) if known > 1 else (0, sum(map(bool, headings)))

    texts = {number: _texts(grid.rows[number]) for number in candidates}
    options = [option for option in texts.items() if not _is_data(grid.rows[option[0]])]
    for upper, lower in pairwise(candidates):
        if lower == upper + 1 and not any(re.match(r"[+-]?\d", text) for text in texts[lower]):
            stacked = _stacked(texts[upper], texts[lower], role)
            if score(stacked)[0] and not _units_in(grid.rows[lower]):
                # Even with no more fields named, "from" and "to" under a heading are not data.
                better = score(texts[upper]) > score(texts[lower])
                if _is_second_heading_row(texts[lower], role):
                    options.insert(0 if better else len(options), (lower, stacked))
    return max(options or texts.items(), key=lambda option: score(option[1]))


def _is_second_heading_row(texts: list[str], role: str) -> bool:
    """A row of names and addresses may hold a word such as Store or Depot too."""
    filled = list(filter(None, texts))
    return 2 * sum(recognise(text, role) is not None for text in filled) >= len(filled)


def _stacked(upper: list[str], lower: list[str], role: str) -> list[str]:
    """Two heading rows as one. An upper heading reaches over the blanks to its right."""
    headings, group = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        group = top or (group if bottom else "")
        both = f"{group} {bottom}".strip()
        known = (text for text in (both, bottom, top) if recognise(text, role))
        headings.append(next(known, bottom or top))
    return headings


def _units_in(row: list[Cell]) -> list[str]:
    """The row's texts if it states units, and not data."""
    texts = [text.strip("()[]（）") for text in _texts(row)]
    stated = [text for text in texts if text]
    figures = any(re.match(r"[+-]?\d", text) for text in stated)
    return texts if not figures and 2 * sum(map(is_unit, stated)) >= len(stated) else []


def _name_columns(table: SheetTable, headings: list[str]) -> None:
    rows = list(table.rows.values())
    width = max(len(headings), min(MOST_COLUMNS, max(map(len, rows), default=0)))
    if len(rows) > MOST_ROWS or len(rows) * width > _MOST_CELLS:
        raise InputError(
            f"The table has {len(rows):,} rows of {width:,} columns, over the limit of "
            f"{MOST_ROWS:,} rows and {_MOST_CELLS:,} cells. Export fewer days or fewer columns."
        )
    headings = headings + [""] * (width - len(headings))
    seen: Counter[str] = Counter()
    by_column = zip_longest(*rows, fillvalue="")
    for index, heading in enumerate(headings):
        seen[key_of(heading)] += 1
        label = heading if heading and seen[key_of(heading)] == 1 else ""
        label = label or f"{heading} [column {column_letters(index)}]".strip()
        cells: list[Cell] = list(next(by_column, ())) or [""] * len(rows)
        if heading or is_filled(cells):
            table.columns.append(column := SheetColumn(index, label, cells))
            _judge(column, heading, table.role)
    for left, right in pairwise(table.columns):
        shared = headings[right.index] in ("", headings[left.index])
        if left.field in HALVES and shared and right.index == left.index + 1:
            _share_heading(table, left, right)


def _judge(column: SheetColumn, heading: str, role: str) -> None:
    """Take the likeliest meaning that the cells allow; a weak one gives way to a proven one."""
    meanings = list(meanings_of(heading, role))
    if role == "customers":  # Frozen and Chilled say what they are under any heading
        meanings.append(Meaning(fields_of(role)["product"], rank=-8, weak=True, loose=True))
    sample = evidence.sample_of(column.distinct)
    for meaning in dict.fromkeys(meanings):
        verdict = evidence.verdict(meaning, heading, sample, column.cells)
        if verdict == evidence.FOR and column.meaning and not column.meaning.weak and meaning.weak:
            return
        if verdict == evidence.FOR or (verdict == evidence.SILENT and not column.meaning):
            column.meaning, column.proven = meaning, verdict == evidence.FOR
            if column.proven or (not meaning.weak and evidence.could_be(column.kind, sample)):
                return


def _share_heading(table: SheetTable, left: SheetColumn, right: SheetColumn) -> None:
    """One heading merged over two columns names both ends, unless the first holds both."""
    assert left.meaning
    samples = islice(filter(None, map(text_of, left.cells)), 5)
    if any(re.search(r"[:\d]\d ?[-–~] ?\d\d?[:h]|m ?- ?\d|\.\d+[,;] ?-?\d", s) for s in samples):
        return
    meaning, fields = left.meaning, fields_of(table.role)
    names = HALVES[left.field]
    lon_first = meaning.unit == "lon,lat" or "经纬度" in left.heading
    unit = None if left.field == "place" else meaning.unit
    for column, name in zip((left, right), names[::-1] if lon_first else names, strict=True):
        column.meaning = replace(meaning, field=fields[name], unit=unit)


def _apply_choices(table: SheetTable, choices: Mapping[str, str]) -> None:
    for column in table.columns:
        if choice := choices.get(key_of(column.heading) or column.heading):
            stated, chosen = column.meaning, chosen_meaning(choice, column.heading, table.role)
            if stated and chosen and stated.field == chosen.field and not chosen.which:
                chosen = replace(chosen, which=stated.which)
            if stated and chosen and stated.field.kind == chosen.field.kind:
                chosen = replace(chosen, unit=chosen.unit or stated.unit)
            column.meaning, column.settled = chosen, True


def _fill_merged(table: SheetTable) -> None:
    """A cell merged down several rows speaks for each, but an amount counts once."""
    by_index = {column.index: column for column in table.columns}
    places = {number: place for place, number in enumerate(table.rows)} if table.grid.merged else {}
    for index, first, last in table.grid.merged:
        if (column := by_index.get(index)) and first in places:
            cell = 0 if column.field in _ADDED_UP else column.cells[places[first]]
            for number in range(first + 1, min(last, len(table.grid.rows)) + 1):
                if number in places and column.cells[places[number]] == "":
                    column.cells[places[number]] = cell
            vars(column).pop("distinct", None)
