"""What owning things costs by the year, and the cash that changing them moves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from coldroute.model.period import Asset

_WHOLE_YEAR = 1e-9


def annuity(rate: float, years: float) -> float:
    """Today's worth of 1 paid at the end of each year."""
    return (1 - (1 + rate) ** -years) / rate if rate else years


def capital_cost(asset: Asset, rate: float) -> float:
    """The even yearly payment that covers the outlay, less what comes back at the end."""
    comes_back = asset.residual / (1 + rate) ** asset.life_years
    return (asset.outlay - comes_back) / annuity(rate, asset.life_years)


def owning_cost(asset: Asset, rate: float) -> float:
    """A year of having the asset, whether it runs or not."""
    return capital_cost(asset, rate) + asset.yearly_cost


@dataclass(frozen=True)
class Year:
    """One row of a cash-flow table. Money coming in is positive."""

    year: int
    up_front: float
    running: float
    renewals: float
    end_value: float
    discount: float

    @property
    def net(self) -> float:
        return self.up_front + self.running + self.renewals + self.end_value

    @property
    def present_value(self) -> float:
        return self.net * self.discount


def cash_flow(
    changes: Sequence[tuple[Asset, float]],
    up_front: float,
    running_saving: float,
    rate: float,
    years: int,
) -> list[Year]:
    """The cash of owning so many more (or fewer) of each asset than today.

    Assets last for different times, so each is renewed like for like when its life ends, and is
    credited with its remaining worth in the last year. A yearly owning cost assumes just that,
    which is why the present values add up to the yearly saving times the annuity.
    """
    # Chargers that today's trucks already have count in the yearly cost but bring no money.
    not_in_cash = up_front - sum(change * asset.outlay for asset, change in changes)
    rows = [Year(0, -up_front, 0.0, 0.0, 0.0, 1.0)]
    for year in range(1, years + 1):
        renewals = -sum(change * _renewals(asset, rate, year, years) for asset, change in changes)
        end_value = 0.0
        if year == years:
            end_value = sum(change * worth_after(asset, rate, years) for asset, change in changes)
            end_value += not_in_cash * (1 + rate) ** years
        rows.append(Year(year, 0.0, running_saving, renewals, end_value, (1 + rate) ** -year))
    return rows


def payback_years(rows: Sequence[Year]) -> float | None:
    """When the cash so far turns positive for good, undiscounted; None if it never does.

    What the assets are worth at the end is left out, since it is not cash while they run.
    """
    total = rows[0].net
    paid_back = 0.0 if total >= 0 else None
    for row in rows[1:]:
        before, total = total, total + row.running + row.renewals
        if total < 0:
            paid_back = None
        elif paid_back is None:
            # Savings come evenly through the year, and renewals at its end.
            share = -before / row.running if row.running >= -before else 1.0
            paid_back = row.year - 1 + share
    return paid_back


def _lives_begun(asset: Asset, years: float) -> int:
    return math.ceil(years / asset.life_years - _WHOLE_YEAR)


def _renewals(asset: Asset, rate: float, year: int, horizon: int) -> float:
    """What replacing the asset costs in a year, carried to that year's end."""
    times = (life * asset.life_years for life in range(1, _lives_begun(asset, horizon)))
    due = [time for time in times if math.ceil(time - _WHOLE_YEAR) == year]
    return sum((asset.outlay - asset.residual) * (1 + rate) ** (year - time) for time in due)


def worth_after(asset: Asset, rate: float, years: int) -> float:
    """What is left of the asset, or of the one that has replaced it."""
    left = max(0.0, _lives_begun(asset, years) * asset.life_years - years)
    return capital_cost(asset, rate) * annuity(rate, left) + asset.residual / (1 + rate) ** left
