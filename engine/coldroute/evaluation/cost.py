"""The prices of time, distance, charging and lateness, and the satisfaction of a start."""

import math

from coldroute.evaluation.detail import SLACK
from coldroute.model.fleet import Tariff, VehicleType
from coldroute.model.scenario import Service
from coldroute.model.sites import Station, Windows


def running_cost(
    kind: VehicleType, tariff: Tariff, km: float, shift_min: float, used: float
) -> float:
    """Distance, pay, and the litres or kWh `used`."""
    pay = kind.paid_min(shift_min) * kind.cost_per_min
    overtime = kind.overtime_min(shift_min) * kind.overtime_per_min
    return km * kind.cost_per_km + pay + overtime + used * tariff.price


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


def penalty_at(start: float, windows: Windows, service: Service) -> float:
    return (
        service.too_early_per_min * max(0.0, windows.earliest - start)
        + service.early_per_min * max(0.0, windows.start - start)
        + service.late_per_min * max(0.0, start - windows.end)
        + service.too_late_per_min * max(0.0, start - windows.latest)
    )
