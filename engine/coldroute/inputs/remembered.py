"""A user's choices about a table's columns, kept for the next file with the same headings."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from coldroute.inputs.cells.words import Cell, key_of, text_of
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.findings import Finding, some
from coldroute.inputs.options import ReadOptions
from coldroute.inputs.tables.layout import MOST_COLUMNS, ROWS_SEARCHED
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.errors import InputError
from coldroute.storage import workspace
from coldroute.storage.files import replace_file

_OF_THE_ORDERS = ("share_floor", "time_zone")


def remember(tables: Sequence[SheetTable], options: ReadOptions) -> None:
    """A table with no choices is forgotten. A folder that cannot be written keeps nothing."""
    by_key = {key_of(heading): choice for heading, choice in options.columns.items()}
    for table in tables:
        settled = (column.heading for column in table.columns if column.settled)
        columns = {
            h: by_key.get(key_of(f"{table.grid.name}!{h}")) or by_key[key_of(h)] for h in settled
        }
        others = options.model_dump(include=set(_OF_THE_ORDERS), exclude_defaults=True)
        choices = ({"columns": columns} if columns else {}) | (
            others if table.role == "customers" else {}
        )
        path = _path(table.heading_row)
        with suppress(OSError):
            if choices:
                replace_file(path, json.dumps(choices | {"role": table.role}).encode())
            else:
                path.unlink(missing_ok=True)


def recall(grids: Sequence[Grid], options: ReadOptions) -> tuple[ReadOptions, list[Finding]]:
    """The options with what is remembered for these grids beneath them, and a note that says so."""
    stated, said = {key_of(heading) for heading in options.columns}, []
    for grid in grids:
        if not (choices := _choices_for(grid)):
            continue
        sheet = "" if choices.pop("role", "") == "customers" else f"{grid.name}!"
        columns = {
            sheet + heading: choice for heading, choice in choices.pop("columns", {}).items()
        }
        columns = {h: choice for h, choice in columns.items() if key_of(h) not in stated}
        others = {n: choices[n] for n in _OF_THE_ORDERS if n in choices and not getattr(options, n)}
        with suppress(InputError):  # written by another version
            options = options.replace(columns=columns | options.columns, **others)
            said += [f"{heading} as {choice}" for heading, choice in columns.items()]
            said += [
                f"the {name.replace('share_', 'shared ').replace('_', ' ')}" for name in others
            ]
    note = Finding(f"Remembered from a file with these headings: {some(said)}.", "", ("column",))
    return options, [note] if said else []


def _choices_for(grid: Grid) -> dict[str, Any]:
    if not _folder().is_dir():
        return {}
    for row in filter(any, grid.rows[: 2 * ROWS_SEARCHED]):
        with suppress(OSError, ValueError):
            return dict(json.loads(_path(row).read_bytes()))
    return {}


def _folder() -> Path:
    return workspace.folder() / "columns"


def _path(headings: list[Cell]) -> Path:
    """The same for the same headings in any order."""
    keys = sorted(filter(None, (key_of(text_of(cell)) for cell in headings[:MOST_COLUMNS])))
    return _folder() / f"{hashlib.sha256(' '.join(keys).encode()).hexdigest()[:32]}.json"
