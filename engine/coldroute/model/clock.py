"""Minutes since midnight as people read them."""

import math

MINUTES_PER_DAY = 1440


def clock_text(minutes: float) -> str:
    """``08:30``, or ``01:00 +1d`` on the day after the planning day."""
    if not math.isfinite(minutes):
        return "any time"
    days, of_day = divmod(round(minutes), MINUTES_PER_DAY)
    return f"{of_day // 60:02d}:{of_day % 60:02d}" + (f" {days:+d}d" if days else "")
