"""A text file or a workbook as plain grids of cells, before anything is made of them."""

import csv
import re
from collections import Counter
from itertools import islice

from coldroute.inputs.cells.words import Cell
from coldroute.inputs.files.decoding import decode
from coldroute.inputs.files.sheet import MEGABYTE, Grid, Limits, collector_paused
from coldroute.inputs.files.spreadsheets import is_workbook, read_sheets
from coldroute.model.errors import InputError
from coldroute.storage.files import check_size

TABLE_LIMITS = Limits(40 * MEGABYTE, cells=6_000_000, memory_bytes=1024 * MEGABYTE, seconds=60)

_SEPARATORS = "\t;|,，"  # by rank: a comma may be a decimal mark, which a tab never is
_LINE = re.compile(r".*\n|.+")
_LINES_SAMPLED = 100
_CHARACTERS_SAMPLED = 2_000_000
_NOT_A_TABLE = "Save the list as CSV or as an Excel workbook (.xlsx)."


@collector_paused()
def read_grids(
    content: bytes, *, limits: Limits = TABLE_LIMITS, encoding: str | None = None
) -> list[Grid]:
    """One grid for each sheet. The kind of file is told from its content, not from its name."""
    check_size(len(content), limits.size_bytes)
    if is_workbook(content):
        if isinstance(sheets := read_sheets(content, limits), str):
            raise InputError(sheets)
        return sheets
    text, guessed = decode(content, encoding)
    if not text.strip():
        raise InputError("The file is empty. Export or save it again.")
    start = text[:2000].lstrip()
    if start.startswith(("%PDF", "<")) or len(re.findall("[\x01-\x08\x0e-\x19]", start)) > 8:
        raise InputError(f"The file is not a table that can be read. {_NOT_A_TABLE}")
    try:
        return [Grid("", _split(text, limits.cells), guessed_encoding=guessed)]
    except csv.Error:
        raise InputError(
            f"A cell never ends, most likely because a quotation mark is not closed. {_NOT_A_TABLE}"
        ) from None


def _split(text: str, most_cells: int) -> list[list[Cell]]:
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "").rstrip("\x1a")
    if "```" in text:
        text = re.sub(r"(?m)^```\w*$", "", text)  # blanked, so that rows keep their numbers
    stated = re.match(r'(?i)"?sep=([^"\n])"?.*', text)
    separator = stated[1] if stated else _separator(text[:_CHARACTERS_SAMPLED])
    # A row takes as much memory as a few cells do.
    if text.count(separator or " ") + 4 * text.count("\n") > most_cells:
        raise InputError(
            f"The table is over the limit of {most_cells:,} cells. "
            "Split it, or remove the columns that the plan does not need."
        )
    if separator:
        return _rows(text[stated.end() :] if stated else text, separator)
    lines = [line.strip() for line in text.split("\n")]
    aligned = Counter(len(re.split(" {2,}", line)) for line in lines[:_LINES_SAMPLED] if line)
    width, times = aligned.most_common(1)[0] if aligned else (0, 0)
    if width > 2 and times > 0.8 * aligned.total():
        return [list(re.split(" {2,}", line)) for line in lines]
    return _rows("\n".join(lines), " ")


def _rows(text: str, separator: str, most: int | None = None) -> list[list[Cell]]:
    lines = (found[0] for found in _LINE.finditer(text))  # `io.StringIO` would copy the text
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    # An export repeats itself. Equal cells share one text, which every later pass then finds fast.
    shared = dict[Cell, Cell]().setdefault
    return [list(map(shared, row, row)) for row in islice(reader, most)]


def _separator(text: str) -> str | None:
    """The mark that splits most lines, and a line of headings into as many parts."""
    ranked = []
    for rank, separator in enumerate(_SEPARATORS):
        try:
            rows = [row for row in _rows(text, separator, _LINES_SAMPLED) if any(row)]
        except csv.Error:
            continue
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if widths:
            width = max(widths, key=lambda width: (widths[width], width))
            headed = any(
                len(row) >= width and not any(re.match(r"\W*\d", str(cell)) for cell in row)
                for row in rows
            )
            ranked.append((widths.total() >= len(rows) / 2, headed, width, -rank, separator))
    if not ranked:
        return None
    common, headed, width, _, separator = max(ranked)
    return separator if common or (headed and width > 2) else None
