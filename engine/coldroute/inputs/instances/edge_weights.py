"""A VRPLIB instance's distances: listed in any of TSPLIB's layouts, or given by a formula."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from coldroute.model.errors import InputError

Matrix = NDArray[np.float64]

UNROUNDED = ("EUC_2D", "EXACT_2D")
_TSPLIB_EARTH_KM, _TSPLIB_PI = 6378.388, 3.141592


def _nearest(lengths: Matrix) -> Matrix:
    return np.floor(lengths + 0.5)


# By the name's first part: the norm, what is then done to it, and that in words.
_FORMULAS: dict[str, tuple[str, Callable[[Matrix], Matrix], str]] = {
    "CEIL": ("euclidean", np.ceil, "straight lines, rounded up"),
    "FLOOR": ("euclidean", np.floor, "straight lines, rounded down"),
    "EUC": ("euclidean", _nearest, "straight lines, rounded to the nearest whole number"),
    "ATT": ("euclidean", lambda d: np.ceil(d / 10**0.5 - 1e-9), "pseudo-Euclidean, rounded up"),
    "MAN": ("cityblock", _nearest, "city blocks, rounded to the nearest whole number"),
    "MAX": ("chebyshev", _nearest, "the longer axis, rounded to the nearest whole number"),
}


def listed(figures: Matrix, layout: str, size: int) -> Matrix:
    """A triangle read by columns is the other triangle read by rows."""
    side, order = layout.partition("_")[0], layout.rpartition("_")[2]
    triangle = side in ("UPPER", "LOWER") and order in ("ROW", "COL")
    if not triangle and layout != "FULL_MATRIX":
        raise InputError(f"The EDGE_WEIGHT_FORMAT {layout} is not supported. Use FULL_MATRIX.")
    gap = int("DIAG" not in layout)
    needed = size * (size + 1) // 2 - gap * size if triangle else size * size
    if len(figures) == needed + 1 and figures[0] == size:  # some files repeat the dimension
        figures = figures[1:]
    if len(figures) != needed:
        raise InputError(
            f"EDGE_WEIGHT_SECTION has {len(figures):,} figures, and a {layout} of {size:,} nodes "
            f"has {needed:,}. Correct it."
        )
    if triangle:
        lower = np.tri(size, k=-gap, dtype=bool)
        matrix = np.zeros((size, size))
        matrix[lower.T if (side == "UPPER") == (order == "ROW") else lower] = figures
        matrix = matrix + matrix.T
    else:
        matrix = figures.reshape(size, size)
    np.fill_diagonal(matrix, 0)  # often a huge figure, to forbid staying put
    return matrix


def by_formula(points: Matrix, kind: str) -> tuple[Matrix, str]:
    """The distances as TSPLIB defines them, and how they were rounded."""
    if kind == "GEO":
        lat, lon = (geo_degrees(points[:, :2]) * _TSPLIB_PI / 180).T
        across = np.outer(np.cos(lat), np.cos(lat)) * np.cos(lon[:, None] - lon)
        angles = np.arccos(np.clip(np.outer(np.sin(lat), np.sin(lat)) + across, -1, 1))
        matrix = np.floor(_TSPLIB_EARTH_KM * angles + 1)
        np.fill_diagonal(matrix, 0)
        return matrix, "great circles, rounded up to the next km"
    if (formula := _FORMULAS.get(kind.split("_")[0])) is None:
        raise InputError(f"The EDGE_WEIGHT_TYPE {kind} is not supported. List the distances.")
    from scipy.spatial.distance import cdist

    norm, rounded, words = formula
    return rounded(cdist(points, points, norm)), words


def geo_degrees(written: Matrix) -> Matrix:
    """GEO writes 52°30' as 52.30."""
    whole = np.trunc(written)
    return whole + (written - whole) * 100 / 60


def laid_out(matrix: Matrix) -> Matrix:
    """Points for the map, placed by their distances from two nodes that lie far apart."""
    even, points = (matrix + matrix.T) / 2, np.zeros((len(matrix), 2))

    def left(node: int, axis: int) -> Matrix:
        used = ((points[:, :axis] - points[node, :axis]) ** 2).sum(axis=1)
        return np.maximum(even[node] ** 2 - used, 0)

    for axis in (0, 1):  # FastMap (Faloutsos and Lin, 1995)
        one = int(left(0, axis).argmax())
        other = int(left(one, axis).argmax())
        if span := left(one, axis)[other]:
            points[:, axis] = (left(one, axis) + span - left(other, axis)) / (2 * span**0.5)
    return points.round(3)
