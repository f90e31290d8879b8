"""Parsing JSON whose travel matrices are large, one row at a time.

Parsed whole, the two matrices of 5,000 sites become 50 million Python floats and take 2 GB more
than the arrays that they end up as.
"""

import re
from typing import Any

import numpy as np
import pydantic_core
from numpy.typing import NDArray

_MATRIX = re.compile(rb'"(distance_km|duration_min)"\s*:\s*(\[)\s*(?=\[)')
_AFTER_ROW = re.compile(rb"\s*(?:,\s*(?=\[)|(\]))")


def loads(content: bytes) -> Any:
    """Parse JSON, giving a scenario's matrices as arrays with infinity for null."""
    try:
        return _loads_by_row(content)
    except (ValueError, TypeError, LookupError, OverflowError):
        # Whatever is irregular goes the plain way, whose errors say where the fault is.
        return pydantic_core.from_json(content)


def _loads_by_row(content: bytes) -> Any:
    matrices: dict[str, Any] = {}
    rest, done = [], 0
    while len(matrices) < 2 and (found := _MATRIX.search(content, done)):
        name = found[1].decode()
        if name in matrices:
            raise ValueError("a matrix is given twice")
        rest += [content[done : found.start(2)], b"true"]
        matrices[name], done = _read_matrix(content, found.end())
    data = pydantic_core.from_json(b"".join([*rest, content[done:]]) if rest else content)
    for name, matrix in matrices.items():
        travel = (data["scenario"] if "plans" in data else data)["travel"]
        if travel[name] is not True:
            raise ValueError("the table is not the scenario's matrix")
        travel[name] = matrix
    return data


def _read_matrix(content: bytes, start: int) -> tuple[NDArray[np.float64], int]:
    """The matrix whose first row opens at `start`, and the position after its end."""
    matrix, rows = np.empty((0, 0)), 0
    while True:
        end = content.index(b"]", start) + 1
        text = content[start:end]
        row = np.array(pydantic_core.from_json(text, allow_inf_nan=False), dtype=np.float64)
        if not rows and 2 * len(row) ** 2 <= len(content):  # a cell takes two bytes at least
            matrix = np.empty((len(row), len(row)))
        after = _AFTER_ROW.match(content, end)
        if len(row) != len(matrix) or b'"' in text or np.isinf(row).any() or not after:
            raise ValueError("not a row of this matrix")
        matrix[rows] = np.where(np.isnan(row), np.inf, row)
        rows, start = rows + 1, after.end()
        if after[1]:
            return matrix[:rows], start
