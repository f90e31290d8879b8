"""A row's time windows put in order, across midnight where they have to be."""

from itertools import pairwise

from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.clock import MINUTES_PER_DAY, clock_text

# A window that would last longer than this is more likely mistyped than overnight.
_LONGEST_NIGHT_MIN = 16 * 60


def settle_windows(rows: list[SheetRow], findings: Findings) -> None:
    overnight = [row.label for row in rows if _settle(row)]
    if overnight:
        findings.note(f"Windows that pass midnight and end the next day: {some(overnight)}.")


def _settle(row: SheetRow) -> bool:
    """Whether an end was moved to the next day."""
    values, moved = row.values, False
    for first, last in (("window_start", "window_end"), ("earliest", "latest")):
        start, end = values.get(first), values.get(last)
        if end == 0 and not start:
            values[last] = MINUTES_PER_DAY
        elif start is not None and end is not None and end < start:
            night_min = end + MINUTES_PER_DAY - start
            if (
                not 0
                < night_min
                <= (MINUTES_PER_DAY if _runs_late(row, end) else _LONGEST_NIGHT_MIN)
            ):
                cause = f"The window ends at {clock_text(end)}, before {clock_text(start)}."
                row.refuse(last, cause, "Swap its ends, or write the time on the 24-hour clock.")
                return False
            values[last] += MINUTES_PER_DAY
            moved = moved or end > 0
    return _nest(row) or moved


def _runs_late(row: SheetRow, end: float) -> bool:
    """Open until midnight, or a depot that works into the small hours."""
    return end == 0 or (row.kind == "depot" and end <= 4 * 60)


def _nest(row: SheetRow) -> bool:
    """Bring the two windows onto the same night, and refuse an acceptable one that is narrower."""
    values, moved = row.values, False
    order = [
        name for name in ("earliest", "window_start", "window_end", "latest") if name in values
    ]
    for before, after in pairwise(order):
        if values[before] - values[after] > _LONGEST_NIGHT_MIN:
            values[after] += MINUTES_PER_DAY
            moved = True
        if values[after] < values[before]:
            row.refuse(
                "earliest" if before == "earliest" else "latest",
                f"The acceptable window does not contain the preferred one: "
                f"{clock_text(values[before])} comes after {clock_text(values[after])}.",
                "Widen the acceptable window.",
            )
            break
    return moved
