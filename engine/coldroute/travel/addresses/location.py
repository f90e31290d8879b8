"""Where an address was found, and how far that can be trusted."""

import math
from typing import Annotated

from pydantic import Field

from coldroute.model.record import Record
from coldroute.model.sites import GUESSES, Point, Precision
from coldroute.model.travel import EARTH_RADIUS_KM

# The best first.
PRECISIONS: dict[Precision, str] = {
    "picked": "Set by you",
    "house": "At the house",
    "street": "On the street",
    "doubtful": "In doubt",
    "town": "Town only",
}


class Location(Record):
    """`found` is the address as its source has it, and `doubt` says why it may be wrong."""

    lat: Annotated[float, Field(ge=-90, le=90)]
    lon: Annotated[float, Field(ge=-180, le=180)]
    precision: Precision | None = None  # None for coordinates that the user gave
    source: str = ""
    found: str = ""
    doubt: str = ""

    @property
    def point(self) -> Point:
        return self.lat, self.lon

    @property
    def is_exact(self) -> bool:
        return self.precision in ("picked", "house")

    @property
    def is_guess(self) -> bool:
        return self.precision in GUESSES

    @property
    def rank(self) -> int:
        """Lower is better."""
        return list(PRECISIONS).index(self.precision) if self.precision else -1

    def doubted(self, why: str) -> "Location":
        precision = "town" if self.precision == "town" else "doubtful"
        return self.replace(precision=precision, doubt=self.doubt or why)


def km_apart(one: Point, other: Point) -> float:
    """On a flat map, which is quick and good enough for telling near from far."""
    east = ((one[1] - other[1] + 180) % 360 - 180) * math.cos(math.radians(one[0] + other[0]) / 2)
    return EARTH_RADIUS_KM * math.radians(math.hypot(one[0] - other[0], east))
