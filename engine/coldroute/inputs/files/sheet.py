"""A grid of cells, and the limits within which one is read. Needs only the standard library."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from coldroute.inputs.cells.words import Cell

MEGABYTE = 1024**2
UNCALCULATED = "#UNCALCULATED!"  # stands for a formula that was saved without its value


@dataclass(frozen=True)
class Grid:
    """`rows[0]` is the file's row 1, and a blank cell is "". Rows may be ragged.

    `merged` has the column's index and the first and last row number of cells merged downwards.
    `role` is set where the user said what the grid holds.
    """

    name: str
    rows: list[list[Cell]]
    hidden: bool = False
    guessed_encoding: str | None = None
    hidden_rows: frozenset[int] = frozenset()
    merged: tuple[tuple[int, int, int], ...] = ()
    errors_unseen: bool = False
    role: str = ""


@dataclass(frozen=True)
class Limits:
    """For a whole file, however many sheets it has."""

    size_bytes: int
    cells: int
    memory_bytes: int
    seconds: float

    @property
    def unpacked_bytes(self) -> int:
        return 5 * self.size_bytes


class UnreadableError(Exception):
    """A workbook that cannot be read, with the cause and the remedy for the user."""


class CellBudget:
    def __init__(self, limits: Limits) -> None:
        self.most = self.left = limits.cells

    def spend(self, cells: int, sheet: str, height: int, width: int) -> None:
        self.left -= cells
        if self.left < 0:
            raise UnreadableError(
                f"The sheet {sheet} reaches to row {height:,} and column "
                f"{column_letters(max(width, 1) - 1)}, which takes the workbook over the limit of "
                f"{self.most:,} cells. Delete what lies outside the tables."
            )


@contextmanager
def collector_paused() -> Iterator[None]:
    """Python would scan every row again and again for cycles, and rows have none."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.freeze()  # with the next line, files what was made as old, without a scan
            gc.unfreeze()
            gc.enable()


def column_letters(index: int) -> str:
    """0 is A and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def zero_padded(number: float, format_code: str) -> str | None:
    """What a format such as 00000 or "K-"0000 shows, as used for ids; None for other formats."""
    prefix, _, zeros = format_code.replace("\\", "").rpartition('"')
    digits = zeros.count("0")
    if digits < 2 or zeros.strip("0 -") or number < 0 or not float(number).is_integer():
        return None
    text = f"{int(number):0{digits}d}"
    own = iter([text[: len(text) - digits + 1], *text[len(text) - digits + 1 :]])
    return prefix.replace('"', "") + "".join(next(own) if mark == "0" else mark for mark in zeros)
