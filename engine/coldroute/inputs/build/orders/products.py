"""Each customer's temperature tier, from whatever word or temperature the list has for it."""

from collections.abc import Mapping
from functools import cache

from coldroute.inputs.cells.tiers import tier_of
from coldroute.inputs.cells.words import key_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.fleet import Product

USUAL = "chilled"


def settle_products(
    rows: list[SheetRow], products: Mapping[str, Product], findings: Findings
) -> None:
    own = {key_of(name): name for name in products}
    usual = USUAL if USUAL in products else None
    column = rows[0].table.column("product") if rows else None
    unknown = []

    @cache
    def product(written: str) -> str | None:
        name = written if written in products else own.get(key_of(written))
        name = name or tier_of(written, fahrenheit=bool(column and column.read_as == "F"))
        if written and name not in products:
            unknown.append(written)
        return name if name in products else usual

    for row in rows:
        row.values["product"] = product(row.values.get("product", ""))
    if unknown:
        sure = column and column.meaning and not column.meaning.weak
        (findings.caution if sure else findings.note)(
            f"Not a known temperature ({some(products) or 'there are none'}), and so planned as "
            f"{usual or 'plain'} goods: {some(unknown)}."
        )
