"""Cost and CO2 by customer and by group."""

from collections import defaultdict
from collections.abc import Sequence

from coldroute.report.allocation import CO2_METHOD, COST_METHOD, Share
from coldroute.report.document.content import CENTS, TENTHS, WHOLE, Cell, Column, Table
from coldroute.report.text import cost_title

METHOD = f"{CO2_METHOD} {COST_METHOD}"


def customer_table(shares: Sequence[Share], currency: str) -> Table:
    """The most CO2 first."""
    columns = [
        Column("Id", key="id"),
        Column("Customer", key="name"),
        Column("Group", key="group"),
        Column("Direct distance (km)", TENTHS, key="km"),
        *_figure_columns(currency),
    ]
    rows = [
        [s.customer.id, s.customer.label, s.customer.group, s.direct_km, *_figures([s])]
        for s in sorted(shares, key=lambda share: -share.co2_kg)
    ]
    table = Table("By customer", columns, rows, METHOD)
    return table if any(share.customer.group for share in shares) else table.without("group")


def group_table(shares: Sequence[Share], currency: str) -> Table:
    """It has no rows if no customer is in a group."""
    groups: dict[str, list[Share]] = defaultdict(list)
    for share in shares:
        groups[share.customer.group].append(share)
    ranked = sorted(groups, key=lambda name: (not name, -sum(s.co2_kg for s in groups[name])))
    rows = [[name or "In no group", len(groups[name]), *_figures(groups[name])] for name in ranked]
    columns = [Column("Group"), Column("Deliveries", WHOLE, total=True), *_figure_columns(currency)]
    return Table("By group", columns, rows if any(groups) else [], METHOD)


def _figure_columns(currency: str) -> list[Column]:
    return [
        Column("Goods (kg)", WHOLE, total=True, key="kg"),
        Column(cost_title(currency), CENTS, total=True, key="cost"),
        Column("CO₂ (kg)", CENTS, total=True, key="co2"),
        Column("CO₂ a tonne of goods (kg)", TENTHS, key="intensity"),
    ]


def _figures(shares: Sequence[Share]) -> list[Cell]:
    kg, co2_kg = sum(s.customer.goods_kg for s in shares), sum(s.co2_kg for s in shares)
    return [kg, sum(share.cost for share in shares), co2_kg, 1000 * co2_kg / kg if kg else None]
