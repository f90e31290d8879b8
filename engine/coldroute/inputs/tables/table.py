"""The table inside a grid: its heading row, what each column means, and its rows of data."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice, pairwise, zip_longest

from coldroute.inputs.cells.units import is_unit
from coldroute.inputs.cells.words import Cell, key_of, keys_of, text_of
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.files.spreadsheets import column_letters
from coldroute.inputs.tables.fields import OUTER_WORDS
from coldroute.inputs.tables.headings import Meaning, chosen_meaning, fields_of, recognise

_ROWS_SEARCHED = 40
_MOST_COLUMNS = 500
ENDS = {"window": ("window_start", "window_end"), "acceptable": ("earliest", "latest")}
_HALVES = ENDS | {"place": ("lat", "lon")}


@dataclass
class SheetColumn:
    """`heading` is unique in its table. `rival` is the column that was preferred to this one."""

    index: int
    heading: str
    meaning: Meaning | None = None
    rival: "SheetColumn | None" = None
    tied: bool = False
    read_as: str = ""

    @property
    def name(self) -> str:
        return self.meaning.field.name if self.meaning else ""


@dataclass
class SheetTable:
    """`rows` has the filled rows under the headings, by their number in the file."""

    grid: Grid
    role: str
    columns: list[SheetColumn]
    rows: dict[int, list[Cell]]
    heading_row: list[Cell]

    def column(self, name: str) -> SheetColumn | None:
        return next((column for column in self.columns if column.name == name), None)

    def cells(self, column: SheetColumn) -> list[Cell]:
        return [row[column.index] if column.index < len(row) else "" for row in self.rows.values()]

    @property
    def has_places(self) -> bool:
        names = {column.name for column in self.columns}
        return "place" in names or {"lat", "lon"} <= names or {"x", "y"} <= names

    @property
    def planar(self) -> bool:
        return not (self.column("place") or self.column("lat"))


def is_filled(row: list[Cell]) -> bool:
    return any(not isinstance(cell, str) or cell.strip() for cell in row)


def find_table(grid: Grid, role: str, chosen: Mapping[str, str]) -> SheetTable:
    """`chosen` has the user's own choices, by heading."""
    filled = [number for number, row in enumerate(grid.rows) if is_filled(row)]
    if not filled:
        return SheetTable(grid, role, [], {}, [])
    choices = {key_of(heading) or heading: choice for heading, choice in chosen.items()}
    last, headings = _find_headings(grid, filled[:_ROWS_SEARCHED], role, choices)
    heading_row = grid.rows[last]
    rows = {n + 1: grid.rows[n] for n in filled if n > last and grid.rows[n] != heading_row}
    if rows and (units := _units_in(rows[first := next(iter(rows))])):
        del rows[first]
        pairs = zip_longest(headings, units, fillvalue="")
        headings = [f"{name} ({unit})" if name and unit else name for name, unit in pairs]
    table = SheetTable(grid, role, [], rows, heading_row)
    _name_columns(table, headings, choices)
    _settle_rivals(table)
    return table


def _texts(row: list[Cell]) -> list[str]:
    texts = map(text_of, row[:_MOST_COLUMNS])
    return ["" if re.fullmatch(r"Unnamed: \d+", text) else text for text in texts]


def _find_headings(
    grid: Grid, candidates: list[int], role: str, choices: Mapping[str, str]
) -> tuple[int, list[str]]:
    """The row, or pair of rows, that names the most fields; failing that, the first full row."""

    def score(headings: list[str]) -> tuple[int, int]:
        names = [m.field.name for heading in headings if (m := recognise(heading, role))]
        known = len(set(names)) + sum(key_of(heading) in choices for heading in headings)
        known += sum(name in _HALVES for name in set(names)) // 2
        return (known, 0) if known > 1 else (0, sum(map(bool, headings)))

    texts = {number: _texts(grid.rows[number]) for number in candidates}
    options = list(texts.items())
    for upper, lower in pairwise(candidates):
        if lower == upper + 1 and not any(re.match(r"[+-]?\d", text) for text in texts[lower]):
            stacked = _stacked(texts[upper], texts[lower], role)
            if score(stacked)[0] and not _units_in(grid.rows[lower]):
                # Even with no more fields named, "from" and "to" under a heading are not data.
                better = score(texts[upper]) > score(texts[lower])
                is_heading = any(recognise(text, role) for text in texts[lower])
                if is_heading:
                    options.insert(0 if better else len(options), (lower, stacked))
    return max(options, key=lambda option: score(option[1]))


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


def _name_columns(table: SheetTable, headings: list[str], choices: Mapping[str, str]) -> None:
    width = min(_MOST_COLUMNS, max(map(len, table.rows.values()), default=0))
    headings = headings + [""] * (width - len(headings))
    seen: Counter[str] = Counter()
    for index, heading in enumerate(headings):
        seen[key_of(heading)] += 1
        label = heading if heading and seen[key_of(heading)] == 1 else ""
        label = label or f"{heading} [column {column_letters(index)}]".strip()
        column = SheetColumn(index, label, recognise(heading, table.role))
        if heading or is_filled(table.cells(column)):
            table.columns.append(column)
    for left, right in pairwise(table.columns):
        shared = headings[right.index] in ("", headings[left.index])
        if left.name in _HALVES and shared and right.index == left.index + 1:
            _share_heading(table, left, right)
    for column in table.columns:
        if choice := choices.get(key_of(column.heading) or column.heading):
            stated, column.meaning = column.meaning, chosen_meaning(choice, table.role)
            if stated and column.meaning and stated.field.kind == column.meaning.field.kind:
                column.meaning = replace(column.meaning, unit=column.meaning.unit or stated.unit)


def _share_heading(table: SheetTable, left: SheetColumn, right: SheetColumn) -> None:
    """One heading merged over two columns names both ends, unless the first holds both."""
    assert left.meaning
    samples = islice(filter(None, map(text_of, table.cells(left))), 5)
    if any(re.search(r"[:\d]\d ?[-–~] ?\d\d?[:h]|m ?- ?\d|\.\d+[,;] ?-?\d", s) for s in samples):
        return
    meaning, fields = left.meaning, fields_of(table.role)
    names = _HALVES[left.name]
    lon_first = meaning.unit == "lon,lat" or "经纬度" in left.heading
    unit = None if left.name == "place" else meaning.unit
    for column, name in zip((left, right), names[::-1] if lon_first else names, strict=True):
        column.meaning = Meaning(fields[name], unit, meaning.rank)


def _settle_rivals(table: SheetTable) -> None:
    """Leave one column for each field."""
    _find_outer_window(table)
    holders: dict[str, SheetColumn] = {}

    def merit(column: SheetColumn) -> tuple[bool, bool, bool, int]:
        assert column.meaning
        cells = table.cells(column)
        unique = column.name == "id" and len(set(cells)) == len(cells)
        return column.meaning.rank >= 100, is_filled(cells), unique, column.meaning.rank

    for column in sorted((c for c in table.columns if c.meaning), key=merit, reverse=True):
        assert column.meaning
        names = {column.name, *_HALVES.get(column.name, ())}
        if rival := next((holders[name] for name in sorted(names) if name in holders), None):
            column.tied = (
                column.meaning.field.kind != "text"
                and column.name == rival.name
                and merit(column) == merit(rival)
                and table.cells(column) != table.cells(rival)
            )
            column.meaning, column.rival = None, rival
        else:
            holders |= dict.fromkeys(names, column)
    if "lat" in holders and "lon" in holders:
        for column in filter(None, map(holders.get, "xy")):
            column.meaning = None


def _find_outer_window(table: SheetTable) -> None:
    """An only window is the preferred one; of two, Earliest and Latest are the acceptable one."""
    fields = fields_of(table.role)
    inner_names = ("window", *ENDS["window"])
    if "earliest" not in fields:
        return
    inner = [column for column in table.columns if column.name in inner_names]
    outer_names = dict(zip(("acceptable", *ENDS["acceptable"]), inner_names, strict=True))
    for column in table.columns:
        if column.meaning is None or column.meaning.rank >= 100:
            continue
        if not inner and column.name in outer_names:
            column.meaning = replace(column.meaning, field=fields[outer_names[column.name]])
        for outer, words in OUTER_WORDS.items():
            others = [c for c in inner if c is not column and c.name in ("window", column.name)]
            stem = re.sub(r"[(\[（].*|[ _]min$", "", column.heading)
            if column in inner and others and key_of(stem) in keys_of(words):
                column.meaning = replace(column.meaning, field=fields[outer])
