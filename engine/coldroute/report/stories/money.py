"""Yearly figures as a board reads them, and the slide on where the money goes."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

from coldroute.evaluation.detail import PlanDetail
from coldroute.report import palette, text
from coldroute.report.document.content import Chart, Format, Series
from coldroute.report.figures.details import COST_PART_LABELS

NOTICEABLE = 0.001  # a smaller share of a total counts as no change


@dataclass(frozen=True)
class Year:
    """Turns a day's figures into a year's, in words and charts."""

    days: int
    currency: str

    def money(self, daily: float, digits: int = 2, *, signed: bool = False) -> str:
        return text.round_money(daily * self.days, self.currency, digits, signed=signed)

    def tonnes(self, daily_kg: float, *, signed: bool = False) -> str:
        return text.round_tonnes(daily_kg * self.days, signed=signed)

    def cost_change(self, new: float, old: float) -> str:
        """``saves €12,000 a year``, to follow the name of a plan."""
        if abs(new - old) <= NOTICEABLE * old:
            return "costs the same"
        amount = self.money(abs(new - old))
        return f"saves {amount} a year" if new < old else f"costs {amount} a year more"

    def change(self, cost: tuple[float, float], co2_kg: tuple[float, float]) -> str:
        """``saves €12,000 a year and cuts CO₂ by 20 t``. Each pair is the new, then the old."""
        new_kg, old_kg = co2_kg
        co2 = (
            f"{'cuts' if new_kg < old_kg else 'raises'} CO₂ by {self.tonnes(abs(new_kg - old_kg))}"
        )
        if abs(new_kg - old_kg) <= NOTICEABLE * old_kg:
            return f"{self.cost_change(*cost)} for the same CO₂"
        agree = (cost[0] < cost[1]) == (new_kg < old_kg)
        return f"{self.cost_change(*cost)} {'and' if agree else 'but'} {co2}"

    def money_bars(self, title: str, daily: Mapping[str, float], *, signed: bool = False) -> Chart:
        """Labelled bars of yearly amounts, in thousands or millions."""
        yearly = [value * self.days for value in daily.values()]
        size, unit, shown = money_unit(self.currency, yearly, signed=signed)
        title = text.cost_title(unit, title)
        series = Series(title, [value / size for value in yearly], colour=palette.BLUE)
        return Chart(title, "bar", [series], list(daily), y_format=shown, labelled=True)

    def co2_bars(self, daily_kg: Mapping[str, float]) -> Chart:
        values = [kg * self.days / 1000 for kg in daily_kg.values()]
        series = Series("CO₂ a year (t)", values, colour=palette.GREEN)
        shown = Format(decimals=int(max(values, default=0) < 50))
        return Chart(series.name, "bar", [series], list(daily_kg), y_format=shown, labelled=True)


def money_unit(
    currency: str, amounts: Sequence[float], *, signed: bool = False
) -> tuple[float, str, Format]:
    """The size that a chart shows these amounts in, its name and their format."""
    largest = max(map(abs, amounts), default=0.0)
    size, word = (1e6, "million") if largest >= 5e6 else (1e3, "thousand")
    size, word = (size, word) if largest >= 2e3 else (1, "")
    shown = Format(decimals=int(size > 1 and largest / size < 50), signed=signed)
    return size, f"{currency} {word}".strip(), shown


def cost_parts(detail: PlanDetail, idle_cost: float = 0.0) -> dict[str, float]:
    """A day's cost by the label of each part."""
    parts = asdict(detail.cost_parts)
    parts["fixed"] += idle_cost
    return {COST_PART_LABELS[name]: cost for name, cost in parts.items()}


def largest_part_title(year: Year, parts: Mapping[str, float]) -> str:
    largest, total = max(parts, key=parts.__getitem__), sum(parts.values())
    share = text.round_percent(parts[largest] / (total or 1))
    return f"Of {year.money(total)} a year, {share} goes on {largest.lower()}"


def differences(new: Mapping[str, float], old: Mapping[str, float]) -> dict[str, float]:
    """Each part's change, and then the total's."""
    changes = {part: new[part] - old[part] for part in new if new[part] or old[part]}
    return changes | {"In all": sum(changes.values())}


def main_cause(new: Mapping[str, float], old: Mapping[str, float]) -> str:
    """The part that moves furthest in the direction of the total."""
    sign = 1 if sum(new.values()) > sum(old.values()) else -1
    return max(new, key=lambda part: sign * (new[part] - old[part])).lower()


def cause_line(new: Mapping[str, float], old: Mapping[str, float]) -> str:
    way = "rise" if sum(new.values()) > sum(old.values()) else "fall"
    return f"The largest {way} is in {main_cause(new, old)}."


def parked_line(year: Year, new: PlanDetail, old: PlanDetail) -> list[str]:
    """A truck that is owned costs money in the yard too."""
    fixed, saved = old.cost_parts.fixed - new.cost_parts.fixed, old.cost - new.cost
    if saved <= 0 or fixed < 0.05 * saved:
        return []
    part = "All" if fixed >= saved else year.money(fixed)
    return [f"{part} of the saving is trucks' fixed costs. It is real only if spare trucks go."]


def not_cash_line(year: Year, new: Mapping[str, float], old: Mapping[str, float]) -> list[str]:
    """Spoilage and penalties are the model's prices, which may never reach the accounts."""
    soft = [COST_PART_LABELS[name] for name in ("damage", "penalty")]
    hard_new, hard_old = (sum(c for p, c in each.items() if p not in soft) for each in (new, old))
    total = sum(new.values()) - sum(old.values())
    if abs(total - (hard_new - hard_old)) < 0.05 * abs(total):
        return []
    return [
        "Spoilage and penalties are modelled, and may not show in the accounts. Without them it "
        f"{year.cost_change(hard_new, hard_old)}."
    ]
