"""Short sorted lists of the best options."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.worker import Worker


@kernel
def rank(w: Worker, size: int, most: int, value: float, item: int) -> int:
    """Put an item among the `most` lowest in `w.choices`; returns the list's new size."""
    choices, place = w.choices, min(size, most - 1)
    if size == most and value >= choices[place].value:
        return size
    while place > 0 and choices[place - 1].value > value:
        choices[place] = choices[place - 1]
        place -= 1
    choices[place].value, choices[place].item = value, item
    return min(size + 1, most)
