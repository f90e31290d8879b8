"""What a user can tell the reader about a file, from the page, the command or Python."""

from enum import StrEnum
from typing import Annotated, Literal

from pydantic import Field

from coldroute.inputs.cells.numbers import parse_place
from coldroute.model.errors import InputError
from coldroute.model.record import Positive, Record


class Fix(StrEnum):
    """A repair that is made only when asked for. Its value is also its flag."""

    SWAP = "swap-lat-lon"
    KEEP_FAR = "keep-far-rows"
    SKIP = "skip-bad-rows"
    MERGE = "merge-same-address"
    SPLIT = "split-large-orders"


class ReadOptions(Record):
    """`columns` maps a heading to ``field``, ``field:unit`` or ``unused``.

    `depot` is latitude and longitude, or x and y for a planar file. `adapt_seed` adapts a Solomon
    or VRPLIB file to the cold chain. `capacity_kg` is the capacity control, which decides what
    counts as too large an order.
    """

    depot: tuple[float, float] | None = None
    fixes: frozenset[Fix] = frozenset()
    columns: dict[str, str] = Field(default_factory=dict)
    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    adapt_seed: Annotated[int, Field(ge=0)] | None = None
    first_customers: Annotated[int, Field(ge=1)] | None = None
    capacity_kg: Positive | None = None


def parse_depot(text: str) -> tuple[float, float]:
    try:
        return parse_place(text.replace(",", ", ") if text.count(",") == 1 else text, False)
    except ValueError:
        raise InputError(
            f"The depot “{text}” is not a latitude and a longitude. Write it as 52.08,5.05."
        ) from None
