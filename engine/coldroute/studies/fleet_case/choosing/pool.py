"""Every plan found so far for each day, whatever fleet it was made for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.period import Period
from coldroute.model.scenario import Scenario
from coldroute.studies.fleet_case.charging import Schedule, schedules
from coldroute.studies.fleet_case.usage import Usage, usage_of
from coldroute.studies.runner.journal import pack, unpack

_PART = "entries.json"


@dataclass(frozen=True)
class Entry:
    """A plan with the equipment that it needs. Without `nights`, no charger is strong enough."""

    usage: Usage
    day_chargers: dict[str, int]
    nights: tuple[Schedule, ...]  # from the weakest chargers up; kept so that choosing solves none
    share_left_out: float

    @property
    def peak_kw(self) -> dict[str, float]:
        return self.nights[0].peak_kw if self.nights else {}

    @property
    def shortfall(self) -> tuple[float, int, list[str]]:
        """Lower for a plan that serves more, and equal only if it serves the same customers."""
        left_out = self.usage.left_out
        return round(self.share_left_out, 9), len(left_out), sorted(left_out)

    def fits_grid(self, period: Period) -> bool:
        return bool(self.nights) and all(
            kw <= period.grid_at(depot).most_kw + 1e-6 for depot, kw in self.peak_kw.items()
        )


_ENTRIES = TypeAdapter(list[Entry])


def entry_of(period: Period, scenario: Scenario, detail: PlanDetail) -> Entry:
    usage = usage_of(scenario, detail, period.efficiency)
    sizes = [charger.kw for charger in period.chargers]
    least = {
        name: min((size for size in sizes if size >= kw), default=0.0)
        for name, kw in usage.least_charger_kw.items()
    }
    nights = schedules(usage.charging, least, sizes) if all(least.values()) else ()
    shares = zip(scenario.customers, scenario.satisfaction_shares(), strict=True)
    left_out = usage.left_out
    share = sum(share for customer, share in shares if customer.id in left_out)
    return Entry(usage, usage.day_chargers, nights, share)


def pack_entries(entries: list[Entry]) -> bytes:
    return pack({_PART: _ENTRIES.dump_json(entries)})


def unpack_entries(file: Path) -> list[Entry]:
    return _ENTRIES.validate_json(unpack(file, _PART))


class Pool:
    def __init__(self, days: int) -> None:
        self._days: list[dict[object, Entry]] = [{} for _ in range(days)]

    def add(self, day: int, entries: Iterable[Entry]) -> None:
        for entry in entries:
            usage = entry.usage
            figures = (usage.other_cost, usage.litres, usage.kwh, usage.plan.satisfaction)
            same = (*sorted(usage.trucks.items()), *(round(figure, 6) for figure in figures))
            self._days[day].setdefault(same, entry)

    @property
    def days(self) -> list[list[Entry]]:
        return [list(entries.values()) for entries in self._days]


def fullest(entries: Sequence[Entry]) -> list[Entry]:
    """Those that serve the most, which all leave out the same customers."""
    shortfalls = [entry.shortfall for entry in entries]
    least = min(shortfalls, default=None)
    return [entry for entry, short in zip(entries, shortfalls, strict=True) if short == least]
