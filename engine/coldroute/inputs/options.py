"""What a user can tell the reader about a file, from the page, the command or Python."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal
from zoneinfo import available_timezones

from pydantic import Field, field_validator

from coldroute.inputs.cells.numbers import parse_place
from coldroute.model.errors import InputError
from coldroute.model.record import Positive, Record
from coldroute.travel.addresses.location import Location
from coldroute.travel.progress import OnProgress


class Fix(StrEnum):
    """A repair that is made only when asked for. Its value is also its flag."""

    SWAP = "swap-lat-lon"
    KEEP_FAR = "keep-far-rows"
    SKIP = "skip-bad-rows"
    MERGE = "merge-same-address"
    SPLIT = "split-large-orders"
    VISIBLE = "skip-hidden-rows"
    ONCE = "totals-on-lines"
    GUESSES = "accept-guessed-places"


class Part(StrEnum):
    """What a file may bring that the user has already described."""

    DEPOTS = "depots and chargers"
    FLEET = "fleet"
    PRICES = "prices and settings"


class ReadOptions(Record):
    """`columns` maps a heading to ``field``, ``field:unit`` or ``unused``.

    `depot` is latitude and longitude, or x and y for a planar file. `adapt_seed` adapts a Solomon
    or VRPLIB file to the cold chain. `capacity_kg` is the capacity control, which decides what
    counts as too large an order. `share_floor` says of a measure how many of which other one it
    counts as. `replacing` says of a part whether the file's takes the place of the loaded one.
    `accepted` has the cautions that the user found to be right. A heading of any sheet but the
    customers' may be written ``Sheet!Heading``.

    Addresses are looked up in `address_map`, an OpenStreetMap extract, and then sent to the
    server at `nominatim`, if one is named. `places` has those that are settled, by `Address.key`.
    """

    depot: tuple[float, float] | None = None
    fixes: frozenset[Fix] = frozenset()
    columns: dict[str, str] = Field(default_factory=dict)
    date: str | None = None
    time_zone: str | None = None
    share_floor: dict[str, tuple[Positive, str]] = Field(default_factory=dict)
    replacing: dict[Part, bool] = Field(default_factory=dict)
    accepted: frozenset[str] = frozenset()
    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    adapt_seed: Annotated[int, Field(ge=0)] | None = None
    first_customers: Annotated[int, Field(ge=1)] | None = None
    capacity_kg: Positive | None = None
    address_map: Path | None = None
    nominatim: str | None = Field(default=None, repr=False)
    places: dict[str, Location] = Field(default_factory=dict)
    on_progress: OnProgress | None = Field(default=None, exclude=True)

    @field_validator("time_zone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        if name not in available_timezones():
            raise ValueError(f"{name} is not a time zone; give one such as Europe/Paris")
        return name


def parse_depot(text: str, what: str = "The depot") -> tuple[float, float]:
    try:
        return parse_place(text.replace(",", ", ") if text.count(",") == 1 else text, False)
    except ValueError:
        raise InputError(
            f"{what} “{text}” is not a latitude and a longitude. Write it as 52.08,5.05."
        ) from None
