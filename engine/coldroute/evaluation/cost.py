"""The prices of time, distance, charging and lateness, and the satisfaction of a start."""

import math

from coldroute.evaluation.detail import SLACK
from coldroute.model.fleet import Tariff, VehicleType
from coldroute.model.scenario import Service
from coldroute.model.sites import Station, Windows

# A window's start and end, and the price of each minute before it and after it.
Band = tuple[float, float, float, float]


def running_cost(
    kind: VehicleType, tariff: Tariff, km: float, shift_min: float, used: float
) -> float:
    """Distance, pay, and the litres or kWh `used`."""
    pay = kind.min_paid_min * kind.cost_per_min
    for after_min, per_min in pay_steps(kind):
        pay += per_min * max(0.0, shift_min - after_min)
    return km * kind.cost_per_km + pay + used * tariff.price


def pay_steps(kind: VehicleType) -> list[tuple[float, float]]:
    """Above the least pay: each length of shift beyond which a further price a minute is due."""
    steps = [(kind.min_paid_min, kind.cost_per_min)]
    if kind.overtime_after_min is not None:
        steps.append((kind.overtime_after_min, kind.overtime_per_min))
    return steps


def charging_premium(charger: Station, tariff: Tariff, kwh: float) -> float:
    """What a charge costs above the tariff, at which all energy used is paid."""
    return kwh * max(0.0, (charger.price_per_kwh or 0.0) - tariff.price)


def spoilt_share(decay_per_h: float, minutes: float) -> float:
    return -math.expm1(-decay_per_h * max(0.0, minutes) / 60)


def satisfaction_at(start: float, windows: Windows, service: Service) -> float:
    """The fuzzy window of Guan et al. (2026), equation 1."""
    if windows.start - SLACK <= start <= windows.end + SLACK:
        return 1.0
    if not windows.earliest < start < windows.latest:
        return 0.0
    if start < windows.start:
        reached = (start - windows.earliest) / (windows.start - windows.earliest)
        return math.pow(reached, service.alpha)
    return math.pow((windows.latest - start) / (windows.latest - windows.end), service.beta)


def satisfaction_band(windows: Windows, worth: float) -> Band:
    """`satisfaction_at` as straight lines, where all of it is worth this much money."""
    earliest, start, end, latest = windows
    late = worth / max(1.0, latest - end) if end < math.inf else 0.0
    return start, end, worth / max(1.0, start - earliest), late


def penalty_bands(windows: Windows, service: Service) -> tuple[Band, Band]:
    return (
        (windows.start, windows.end, service.early_per_min, service.late_per_min),
        (windows.earliest, windows.latest, service.too_early_per_min, service.too_late_per_min),
    )


def penalty_at(start: float, windows: Windows, service: Service) -> float:
    penalty = 0.0
    for opens, closes, before, after in penalty_bands(windows, service):
        penalty += before * max(0.0, opens - start) + after * max(0.0, start - closes)
    return penalty
