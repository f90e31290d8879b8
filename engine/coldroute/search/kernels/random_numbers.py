"""Random numbers from the task's own seed, so that a task gives one answer on any thread."""

from typing import Any

import numpy as np

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.worker import Worker

_GOLDEN = -7046029254386353131  # 2^64 over the golden ratio, as a signed integer
_LOW_32, _LOW_53 = 2**32 - 1, 2**53 - 1


@kernel
def mix(key: int, value: int) -> int:
    """A 64-bit hash of both."""
    word: Any = (np.int64(key) ^ value) * _GOLDEN  # wraps round when interpreted, too
    return word ^ ((word >> 32) & _LOW_32)


@kernel
def uniform(w: Worker) -> float:
    """From 0 up to, but not, 1."""
    w.state.chance += _GOLDEN
    return (mix(mix(w.state.chance, w.state.chance >> 29), 0) & _LOW_53) / 2.0**53


@kernel
def below(w: Worker, count: int) -> int:
    return int(uniform(w) * count)
