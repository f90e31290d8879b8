"""Prices, currency and rules from a Settings sheet, and products from theirs."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from coldroute.defaults import presets
from coldroute.defaults.currencies import ROUGH_PER_EUR, currency_code, euro_rate, rough_rate
from coldroute.edits.prices import at_rate
from coldroute.inputs.cells.numbers import decimal_mark, parse_number
from coldroute.inputs.cells.units import FACTORS
from coldroute.inputs.cells.words import Cell, folded, key_of, quoted, text_of
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.findings import Finding, Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.fleet import Product, Tariff
from coldroute.model.scenario import Service

RATE = "per_euro"
# Each setting's label, and where it goes in a scenario.
SETTINGS = {
    "Name": "name",
    "Currency": "currency",
    "Exchange rate (your currency for 1 EUR)": RATE,
    "Diesel price per litre": "energy.diesel.price",
    "Diesel CO2 (kg per litre)": "energy.diesel.co2_kg",
    "Electricity price per kWh": "energy.electric.price",
    "Electricity CO2 (kg per kWh)": "energy.electric.co2_kg",
    "Speed (km/h)": "travel.speed_kmh",
    "Detour factor": "travel.detour",
    "Early penalty per minute": "service.early_per_min",
    "Late penalty per minute": "service.late_per_min",
    "Windows (hard or soft)": "rules.windows",
    "Return to (origin or nearest)": "rules.return_to",
    "Departure (free or fixed)": "rules.departure",
}

_PATHS = {
    key_of(name): path
    for label, path in SETTINGS.items()
    for name in (label, label.split("(")[0], label.split(" per ")[0], path)
}
_MONEY = re.compile(r"\.price$|_per_min$")
_EURO_PRICES = {f"energy.{power}.price": tariff.price for power, tariff in presets.ENERGY}
_FIGURE = re.compile(
    r"(?P<before>[^\d.,+-]*?)\s*(?P<number>[+-]?[\d.,]*\d(?:[ '’]\d[\d.,]*)*(?:e-\d+)?)\s*"
    r"(?P<after>\D*?)\s*(?:(?:/|per )\s*(?:l|litre|liter|kwh|min|minute|h))?"
)
_HUNDREDTHS = ("p", "c", "ct", "cent", "cents", "pence")
_OTHER_UNITS = ("", "kg", "km", "kmh", "kr", "kr.", "r", "r$", "¥", "ft", "lei", "fr", "fr.")


class _Setting(NamedTuple):
    path: str
    value: Any
    currency: str = ""  # as its cell writes it
    label: str = ""


def apply_settings(grids: Sequence[Grid], parts: dict[str, Any], findings: Findings) -> float:
    """Write the sheets' values into a scenario's `parts`, which are plain data.

    The prices that they leave out are converted to their currency. Returns how many of that
    currency one euro is taken to be, for the presets that are still to come.
    """
    given = {setting.path: setting for grid in grids for setting in _read(grid, findings)}
    was = parts["currency"]
    named = next((setting.currency for setting in given.values() if setting.currency), was)
    currency = currency_code(given.pop("currency").value if "currency" in given else named)
    rate = _per_euro(currency, given, findings) if grids else euro_rate(currency)
    if currency != currency_code(was):
        _convert(parts, rate / euro_rate(was))
        parts["currency"] = currency
    for setting in given.values():
        *outer, name = setting.path.split(".")
        part = parts
        for step in outer:
            part = part[step]
        part[name] = _in_currency(setting, currency, rate, findings)
    return rate


def read_products(rows: list[SheetRow], rate: float) -> dict[str, Product]:
    usual = {name: at_rate(product, rate) for name, product in presets.PRODUCTS.items()}
    products = dict(usual)
    for row in rows:
        name = key_of(row.label) if key_of(row.label) in products else row.label
        given = {field: value for field, value in row.values.items() if field != "id"}
        given["max_aboard_min"] = given.pop("max_aboard", None)
        products[name] = usual.get(name, usual["chilled"]).replace(**given)
    return products


def _read(grid: Grid, findings: Findings) -> Iterator[_Setting]:
    decimal = decimal_mark(
        found["number"] for row in grid.rows for cell in row if (found := _figure_in(cell))
    )
    unknown, value_at = [], None
    for number, row in enumerate(grid.rows, 1):
        keys = [key_of(text_of(cell)) for cell in row]
        if {"setting", "value"} <= set(keys):
            value_at = keys.index("value")  # what stands beyond it only explains
            continue
        cells = row if value_at is None else row[: value_at + 1]
        label, value, *_ = [cell for cell in cells if text_of(cell)] + ["", ""]
        if value == "":
            continue
        if (path := _PATHS.get(key_of(text_of(label)))) is None:
            unknown += [text_of(label)] * (key_of(text_of(label)) != "setting")
            continue
        try:
            yield _parsed(path, value, decimal)._replace(label=text_of(label))
        except ValueError as error:
            cause, remedy = f"{quoted(value)} {error}.", "Type the number alone."
            findings.problems.append(
                Finding(cause, remedy, sheet=grid.name, row=number, column=text_of(label))
            )
    if unknown:
        findings.note(f"Settings not known, and not used: {some(unknown)}.")


def _figure_in(cell: Cell) -> re.Match[str] | None:
    return _FIGURE.fullmatch(folded(cell)[:60]) if isinstance(cell, str) else None


def _parsed(path: str, cell: Cell, decimal: str | None) -> _Setting:
    if path in ("name", "currency"):
        return _Setting(path, text_of(cell))
    if path.startswith("rules."):
        return _Setting(path, folded(cell))
    if not (found := _figure_in(cell)):
        return _Setting(path, parse_number(cell, decimal))
    # 1.429 a litre and 0,213 a kWh have three decimals: no setting here runs to thousands.
    marks = re.findall("[.,]", found["number"])
    figure = parse_number(found["number"], decimal or (marks[0] if len(marks) == 1 else None))
    unit = found["before"] + found["after"]
    if currency_code(unit) in ROUGH_PER_EUR:
        return _Setting(path, figure, unit if _MONEY.search(path) else "")
    if unit in _HUNDREDTHS and _MONEY.search(path):
        return _Setting(path, figure / 100, "GBP" if unit.startswith("p") else "")
    if unit == "mph" and path == "travel.speed_kmh":
        return _Setting(path, figure * FACTORS["length"]["mi"])
    if unit not in _OTHER_UNITS:
        raise ValueError("is not a number in a known unit")
    return _Setting(path, figure)


def _per_euro(currency: str, given: dict[str, _Setting], findings: Findings) -> float:
    stated = given.pop(RATE, None)
    if stated and stated.value > 0 and currency != "EUR":
        return stated.value
    rough = rough_rate("EUR", currency)
    presets_are = "Costs that the file leaves out are presets in euros"
    remedy = "Give your own on the Settings sheet, under Exchange rate."
    if rough and rough != 1:
        findings.note(f"{presets_are}, at a rough {rough:g} {currency} a euro. {remedy}")
    elif not rough and currency:
        findings.caution(f"{presets_are}, and no rate to {currency} is known. {remedy}")
    return rough or 1.0


def _convert(parts: dict[str, Any], rate: float) -> None:
    energy = parts["energy"]
    for power in energy:
        energy[power] = dict(at_rate(Tariff.parse(energy[power]), rate))
    parts["service"] = dict(at_rate(Service.parse(parts["service"]), rate))
    parts["products"] = {name: at_rate(each, rate) for name, each in parts["products"].items()}


def _in_currency(setting: _Setting, currency: str, rate: float, findings: Findings) -> Any:
    own = currency_code(setting.currency)
    if setting.currency == "$" and currency.endswith(("D", "MXN")):  # many dollars share the sign
        own = currency
    # Earlier templates came with the euro prices filled in, and people change only the currency.
    if not own and setting.value == _EURO_PRICES.get(setting.path) and rate > 2:
        own = "EUR"
    if own in ("", currency):
        return setting.value
    value = setting.value * rate / euro_rate(own)
    findings.caution(
        f"{setting.label} was taken to be in {own}, and counts as {value:,.3g} {currency}. "
        "If that is wrong, correct it or the currency."
    )
    return value
