"""The algorithms that a search can be asked for, by name."""

from collections.abc import Callable, Sequence
from functools import partial

from coldroute.search.evolution.loop import evolve
from coldroute.search.presets import PRESETS
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Solution

Algorithm = Callable[[SearchContext, Sequence[Solution]], None]


def algorithm_named(name: str) -> Algorithm:
    if name in PRESETS:
        return partial(evolve, preset=PRESETS[name])
    from coldroute.search.baselines import run_baseline  # pymoo is slow to load

    return partial(run_baseline, name=name)
