"""Minutes since midnight as people read them."""

import math
import re

from coldroute.model.errors import InputError

MINUTES_PER_DAY = 1440

_CLOCK = re.compile(r"([01]?\d|2[0-4])(?:[:.]?([0-5]\d))?\s*(?:\+(\d{1,3})\s*d)?")


def clock_text(minutes: float) -> str:
    """``08:30``, or ``01:00 +1d`` on the day after the planning day."""
    if not math.isfinite(minutes):
        return "any time"
    days, of_day = divmod(round(minutes), MINUTES_PER_DAY)
    return f"{of_day // 60:02d}:{of_day % 60:02d}" + (f" {days:+d}d" if days else "")


def clock_minutes(text: str) -> int:
    """The reverse of `clock_text`, which also takes ``8``, ``830`` and ``8.30``."""
    found = _CLOCK.fullmatch(text.strip())
    if not found:
        raise InputError("Type a 24-hour time such as 05:30, or 01:00 +1d for the next day.")
    hours, minutes, days = (int(part or 0) for part in found.groups())
    return days * MINUTES_PER_DAY + hours * 60 + minutes
