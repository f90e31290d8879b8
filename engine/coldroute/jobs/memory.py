"""How much memory a value holds, roughly and quickly."""

import gc
import sys
from types import FunctionType, ModuleType

import numpy as np

_SAMPLED = 16  # a result has up to 200,000 stops, and walking them all would stall the pages


def held_bytes(value: object) -> int:
    """The size of a value and all that it refers to. A long list is judged by a sample."""
    total, seen = 0.0, set()
    waiting: list[tuple[object, float]] = [(value, 1.0)]
    while waiting:
        item, times = waiting.pop()
        if id(item) in seen or isinstance(item, type | ModuleType | FunctionType):
            continue
        seen.add(id(item))
        if isinstance(item, np.ndarray):
            total += times * item.nbytes
            continue
        total += times * sys.getsizeof(item)
        parts = gc.get_referents(item)
        if isinstance(item, list | tuple) and len(parts) > _SAMPLED:
            sample = parts[:: len(parts) // _SAMPLED]
            parts, times = sample, times * len(parts) / len(sample)
        waiting += [(part, times) for part in parts]
    return round(total)
