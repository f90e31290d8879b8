"""The table inside a grid: its columns with their meanings, and its rows of data."""

from dataclasses import dataclass, field
from functools import cached_property

from coldroute.inputs.cells.words import Cell
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.tables.headings import CHOSEN, Meaning

ENDS = {"window": ("window_start", "window_end"), "acceptable": ("earliest", "latest")}
HALVES = ENDS | {"place": ("lat", "lon"), "hours": ("opens", "closes")}
HALVES["closed"] = ("closed_from", "closed_to")
WHOLE = {half: whole for whole, halves in HALVES.items() for half in halves}


@dataclass(eq=False)
class SheetColumn:
    """`heading` is unique in its table. `rival` is the column that was preferred to this one.

    A `settled` column is one whose meaning the user chose, even if that is to leave it unused.
    """

    index: int
    heading: str
    cells: list[Cell]
    meaning: Meaning | None = None
    rival: "SheetColumn | None" = None
    tied: bool = False
    proven: bool = False
    settled: bool = False
    read_as: str = ""

    @cached_property
    def distinct(self) -> list[Cell]:
        """A long export repeats itself, so most questions are put to these cells alone."""
        return list(dict.fromkeys(self.cells))

    @property
    def name(self) -> str:
        return self.meaning.name if self.meaning else ""

    @property
    def field(self) -> str:
        return self.meaning.field.name if self.meaning else ""

    @property
    def kind(self) -> str:
        return self.meaning.field.kind if self.meaning else ""

    @property
    def rank(self) -> int:
        return CHOSEN if self.settled else self.meaning.rank if self.meaning else 0


@dataclass
class SheetTable:
    """`rows` has the filled rows under the headings, by their number in the file.

    `above` has the numbers of rows over the headings that look like data, and `beyond` the
    headings of the columns past the limit.
    """

    grid: Grid
    role: str
    columns: list[SheetColumn]
    rows: dict[int, list[Cell]]
    heading_row: list[Cell]
    above: list[int] = field(default_factory=list)
    beyond: list[str] = field(default_factory=list)

    def column(self, name: str) -> SheetColumn | None:
        own = name.partition(":")[0]
        meant = (c for c in self.columns if c.meaning and c.meaning.field.name == own)
        return next((column for column in meant if column.name == name), None)

    def columns_of(self, *fields: str) -> list[SheetColumn]:
        return [column for column in self.columns if column.field in fields]

    @property
    def has_places(self) -> bool:
        names = {column.name for column in self.columns}
        return "place" in names or {"lat", "lon"} <= names or {"x", "y"} <= names

    @property
    def has_addresses(self) -> bool:
        return bool(self.columns_of("address", "street", "postcode", "city"))

    @property
    def in_pounds(self) -> bool:
        """A hint that its other figures and its dates are American too."""
        return any(column.meaning and column.meaning.unit == "lb" for column in self.columns)

    @cached_property
    def planar(self) -> bool:
        return bool(self.column("x") and self.column("y"))


def is_filled(row: list[Cell]) -> bool:
    for cell in row:  # noqa: SIM110  (a generator costs three times as much, on every row)
        if not isinstance(cell, str) or cell.strip():
            return True
    return False
