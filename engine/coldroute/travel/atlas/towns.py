"""The world's towns of about 500 people or more, from GeoNames. `pack_towns` writes the file."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

CREDIT = "Towns: GeoNames (CC BY 4.0)"
FILE = Path(__file__).with_name("towns.npz")
STEPS_PER_DEGREE = 1000

_WITHOUT_A_BASE_LETTER = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae"})


class Town(NamedTuple):
    name: str
    lat: float
    lon: float
    country: str  # ISO 3166, such as NL
    population: int


def fold(name: str) -> str:
    """A name without case, accents, spaces or punctuation, so that its spellings compare equal."""
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_WITHOUT_A_BASE_LETTER))
    return re.sub(r"[\W_]+", "", letters)


@lru_cache(maxsize=10_000)
def named(name: str) -> list[Town]:
    """The towns of that name, largest first. Larger towns are known in other languages too."""
    wanted = re.escape(fold(name).encode())
    if not wanted:
        return []
    spellings, line_ends = _lines("spellings")
    places = [found.start() for found in re.finditer(b" " + wanted + b"(?= )", spellings)]
    return _towns(np.searchsorted(line_ends, places))


def within(south: float, west: float, north: float, east: float, most: int) -> list[Town]:
    """The largest towns in a box, largest first."""
    lat, lon = _degrees()
    inside = np.flatnonzero((south <= lat) & (lat <= north) & (west <= lon) & (lon <= east))
    return _towns(inside[np.argsort(-_column("population")[inside], kind="stable")[:most]])


def _towns(rows: Iterable[int]) -> list[Town]:
    (names, line_ends), (lat, lon) = _lines("names"), _degrees()
    towns = [
        Town(
            names[line_ends[row - 1] + 1 if row else 0 : line_ends[row]].decode(),
            float(lat[row]),
            float(lon[row]),
            _column("country")[row].decode(),
            int(_column("population")[row]),
        )
        for row in rows
    ]
    return sorted(towns, key=lambda town: -town.population)


@cache
def _degrees() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    lat, lon = (np.cumsum(_column(name)) / STEPS_PER_DEGREE for name in ("lat_steps", "lon_steps"))
    return lat, lon


@cache
def _lines(name: str) -> tuple[bytes, NDArray[np.intp]]:
    """A text with a line for each town, and where each line ends."""
    with np.load(FILE) as columns:
        letters = columns[name]
    return letters.tobytes(), np.flatnonzero(letters == ord("\n"))


@cache
def _column(name: str) -> NDArray[Any]:
    with np.load(FILE) as columns:
        return columns[name]
