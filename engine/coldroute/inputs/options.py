"""What a user can tell the reader about a file, from the page, the command or Python."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class Fix(StrEnum):
    """A repair that is made only when asked for. Its value is also its flag."""

    SWAP = "swap-lat-lon"
    KEEP_FAR = "keep-far-rows"
    SKIP = "skip-bad-rows"
    MERGE = "merge-same-address"
    SPLIT = "split-large-orders"


@dataclass(frozen=True)
class ReadOptions:
    """`columns` maps a heading to ``field``, ``field:unit`` or ``unused``.

    `depot` is latitude and longitude, or x and y for a planar table. `adapt_seed` adapts a
    Solomon or VRPLIB file to the cold chain.
    """

    depot: tuple[float, float] | None = None
    fixes: frozenset[Fix] = frozenset()
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    adapt_seed: int | None = None
