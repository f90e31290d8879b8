"""Frozen, chilled or ambient, from a word or a temperature."""

import re

from coldroute.inputs.cells.words import Cell, folded, key_of, meanings

TIERS = ("frozen", "chilled", "ambient")  # the coldest first
TIER_WORDS = meanings(
    frozen="frozen, freezer, deep-frozen, frz, fz, tk, tiefkühl, tiefgekühlt, gefroren, surgelé,"
    "surgelés, congelé, congelado, congelados, surgelato, surgelati, congelato, diepvries, vries,"
    "bevroren, dv, 冷冻, κατάψυξη, κατεψυγμένα",
    chilled="chilled, chill, chl, refrigerated, fresh, cold, cool, cooler,"
    " gekühlt, kühl, frisch, frische,"
    "frais, réfrigéré, refrigerado, refrigerados, resfriado, refrigerato, fresco, gekoeld, koel,"
    "vers, 冷藏, ψυγείο, ψύξη, νωπά",
    ambient="ambient, amb, dry, room temperature, trocken, ungekühlt, ambiant, sec, ambiente, seco,"
    "secco, droog, ongekoeld, dkw, 常温, ξηρά, ξηρό",
)
_DEGREES = re.compile(
    r"([+-]?\d+(?:[.,]\d+)?) ?(?:°?[cf]|°)?(?: ?(?:-|–|to|\.\.|/|~) ?[+-]?\d+)?"
    r" ?(?:°|deg)? ?([cf]?)"
)


def degrees_in(cell: Cell) -> tuple[float, str] | None:
    """The temperature, or the first of a range, and ``c``, ``f`` or nothing."""
    found = _DEGREES.fullmatch(folded(cell))
    return (float(found[1].replace(",", ".")), found[2]) if found else None


def tier_of(cell: Cell, fahrenheit: bool = False) -> str | None:
    if degrees := degrees_in(cell):
        value, scale = degrees
        celsius = (value - 32) / 1.8 if scale == "f" or (fahrenheit and not scale) else value
        return "frozen" if celsius < -5 else "chilled" if celsius < 12 else "ambient"
    text = folded(cell)
    named = {TIER_WORDS.get(key_of(word)) for word in (text, *re.split(r"[\W_]+", text))}
    return next((tier for tier in TIERS if tier in named), None)


def is_tier(cell: Cell) -> bool:
    """Whether the cell is a tier's name and nothing more."""
    return key_of(folded(cell)) in TIER_WORDS
