"""Figures as the rules' sentences give them."""

import math

from coldroute.evaluation.detail import SLACK


def figure(value: float) -> str:
    """``1,200`` or ``3.25``, so that a narrow miss does not look like a tie."""
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def minutes(value: float) -> str:
    """Rounded up, so that a remedy which quotes it is enough."""
    return f"{math.ceil(value - SLACK / 2):,} min"
