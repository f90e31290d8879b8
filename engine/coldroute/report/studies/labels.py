"""How a study's factors, points and measures are named. Everything here is plain text."""

from dataclasses import dataclass

from coldroute.report import text
from coldroute.report.document.content import SHARE, TENTHS, WHOLE, Format
from coldroute.studies.sweep.factors import FACTORS, Factor, Value
from coldroute.studies.sweep.study import Point


@dataclass(frozen=True)
class Measure:
    """A field of `studies.sweep.outcome.Figures` as a chart or a table shows it."""

    field: str
    label: str
    format: Format = SHARE

    def title(self, currency: str) -> str:
        return text.cost_title(currency, self.label) if self.field == "cost" else self.label


COST = Measure("cost", "Cost", WHOLE)
CO2 = Measure("co2_kg", "CO₂ (kg)", TENTHS)
SATISFACTION = Measure("satisfaction", "Satisfaction")
OBJECTIVES = (COST, CO2, SATISFACTION)
OPERATIONS = (
    Measure("on_time_share", "On time"),
    Measure("trucks_used", "Trucks used", WHOLE),
    Measure("electric_used", "Electric trucks used", WHOLE),
    Measure("electric_km_share", "Electric share of km"),
    Measure("charging_share", "Electric trucks that charge"),
    Measure("load_factor", "Load factor"),
)


def unit_of(factor: Factor, currency: str) -> str:
    return factor.unit.format(currency=currency).strip()


def factor_title(factor: Factor, currency: str) -> str:
    """``Diesel price (EUR per litre)``. A share needs no unit: its figures carry the sign."""
    unit = unit_of(factor, currency)
    return factor.label if unit in ("", "%") else f"{factor.label} ({unit})"


def factor_format(factor: Factor, values: tuple[Value, ...]) -> Format:
    """The fewest decimals that show every value in full, up to three."""
    scale = 100 if factor.unit == "%" else 1
    numbers = [value * scale for value in values if not isinstance(value, str)]
    decimals = next((d for d in range(3) if all(abs(round(n, d) - n) < 1e-9 for n in numbers)), 3)
    if factor.name.endswith("-price"):
        decimals = max(decimals, 2)
    return Format("share" if factor.unit == "%" else "number", decimals)


def value_text(factor: Factor, value: Value, currency: str) -> str:
    """``50%``, ``110 kWh``, ``€1.80 per litre`` or ``heat wave``."""
    if isinstance(value, str):
        return value.replace("-", " ")
    shown = factor_format(factor, (value,))
    if factor.unit == "%":
        return shown.text(value)
    if factor.name == "fleet-size":
        return text.count(round(value), "truck")
    if "{currency}" in factor.unit:
        return f"{text.money(value, currency, shown.decimals)} {unit_of(factor, '')}"
    return f"{shown.text(value)} {factor.unit}"


def setting_text(factor: Factor, value: Value, currency: str) -> str:
    """A value with enough words to stand in a sentence: ``50% electric``."""
    shown = value_text(factor, value, currency)
    if factor.name == "ev-share":
        return f"{shown} electric"
    if factor.name == "fleet-size":
        return shown
    return f"{shown} weather" if factor.words else f"{factor.noun} {shown}"


def point_text(point: Point, currency: str) -> str:
    values = point.values.items()
    return " with ".join(setting_text(FACTORS[name], value, currency) for name, value in values)


def point_mark(point: Point) -> str:
    """Why a point cannot be set against the others as it stands; empty if it can."""
    if point.outcome.unserved:
        return f"{point.outcome.unserved:,} unserved"
    return "" if point.outcome.reaches_floor else "below the service floor"


def marked(label: str, point: Point) -> str:
    return f"{label} ({mark})" if (mark := point_mark(point)) else label


def sentence_case(phrase: str) -> str:
    return phrase[:1].upper() + phrase[1:]


def time_text(seconds: float) -> str:
    """An expected time, no finer than it can be known."""
    return f"{max(5, 5 * round(seconds / 5))} s" if seconds < 90 else text.duration(seconds / 60)
