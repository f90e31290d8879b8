"""How slow road work reports, and how it is stopped."""

from collections.abc import Callable

# Called often, on the caller's thread, with what is being done and the share done (None when
# that is unknown). An exception that it raises abandons the work cleanly, which is how to stop.
OnProgress = Callable[[str, float | None], None]


def quietly(_doing: str, _share: float | None) -> None:
    """Report nothing."""
