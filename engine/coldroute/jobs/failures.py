"""What a user is told when work fails."""

import logging
import secrets

from coldroute.model.errors import ColdRouteError

_log = logging.getLogger(__name__)


def describe_failure(error: BaseException) -> str:
    """What to tell the user. A fault that they cannot put right goes to the log in full."""
    if isinstance(error, ColdRouteError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs, or plan fewer customers."
    reference = secrets.token_hex(4)
    _log.error("Fault %s", reference, exc_info=error)
    return (
        "ColdRoute ran into a fault of its own. Your data and earlier plans are unchanged. "
        f"Try again; if it recurs, the server's log has the details under {reference}."
    )
