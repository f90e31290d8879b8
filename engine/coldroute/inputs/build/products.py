"""Each customer's temperature tier, from whatever word or temperature the list has for it."""

import re
from collections.abc import Mapping

from coldroute.inputs.cells.words import folded, key_of, meanings
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.fleet import Product

USUAL = "chilled"

_TIERS = meanings(
    frozen="frozen, freezer, deep-frozen, tk, tiefkühl, tiefgekühlt, gefroren, surgelé, surgelés,"
    "congelé, congelado, congelados, diepvries, bevroren, 冷冻",
    chilled="chilled, chill, refrigerated, fresh, cold, cool, gekühlt, kühl, frisch, frais,"
    "réfrigéré, refrigerado, refrigerados, fresco, gekoeld, koel, vers, 冷藏",
    ambient="ambient, dry, room temperature, trocken, ungekühlt, ambiant, sec, ambiente, seco,"
    "droog, ongekoeld, 常温",
)
_CELSIUS = re.compile(r"([+-]?\d+(?:[.,]\d+)?)(?: ?(?:-|–|to|\.\.) ?[+-]?\d+)? ?(?:°c?|c)?")


def settle_products(
    rows: list[SheetRow], products: Mapping[str, Product], findings: Findings
) -> None:
    own = {key_of(name): name for name in products}
    usual = USUAL if USUAL in products else None
    unknown: dict[str, None] = {}
    for row in rows:
        written = row.values.get("product", "")
        name = written if written in products else own.get(key_of(written)) or _tier(written)
        if written and name not in products:
            unknown[written] = None
        row.values["product"] = name if name in products else usual
    if unknown:
        findings.note(
            f"Not a known temperature ({some(products) or 'there are none'}), and so planned as "
            f"{usual or 'plain'} goods: {some(unknown)}."
        )


def _tier(written: str) -> str | None:
    text = folded(written)
    if degrees := _CELSIUS.fullmatch(text):
        celsius = float(degrees[1].replace(",", "."))
        return "frozen" if celsius < -5 else "chilled" if celsius < 12 else "ambient"
    named = {_TIERS.get(key_of(word)) for word in (text, *re.split(r"\W+", text))}
    return next((tier for tier in ("frozen", "chilled", "ambient") if tier in named), None)
