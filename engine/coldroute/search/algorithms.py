"""The algorithms that a search can be asked for, by name."""

from collections.abc import Callable, Sequence
from functools import partial

from coldroute.model.errors import InputError
from coldroute.search.arena import Arena
from coldroute.search.crew import Found
from coldroute.search.evolution import evolve
from coldroute.search.presets import PRESETS

Algorithm = Callable[[Arena, Sequence[Found]], None]

ALGORITHMS: dict[str, Algorithm] = {
    name: partial(evolve, preset=preset) for name, preset in PRESETS.items()
}


def algorithm_named(name: str) -> Algorithm:
    if name not in ALGORITHMS:
        raise InputError(f"There is no algorithm {name!r}; choose one of {', '.join(ALGORITHMS)}.")
    return ALGORITHMS[name]
