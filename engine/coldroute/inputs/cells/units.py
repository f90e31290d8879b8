"""The units that a heading or a cell may state, for each kind of figure."""

from coldroute.inputs.cells.words import Cell, key_of, keys_of, meanings, text_of

# Each unit's size in the model's own unit, and its spellings. The first is the default.
_UNITS: dict[str, dict[str, tuple[float, str]]] = {
    "mass": {
        "kg": (1, "kgs, kilo, kilos, kilogram, kilograms, kilogramm, 千克, 公斤, κιλά"),
        "t": (
            1000,
            "ton, tons, tonne, tonnes, tonnen, toneladas, tonnellate, tn, metric tons, mt, 吨",
        ),
        "lb": (0.45359237, "lbs, pound, pounds, 磅"),
        "g": (0.001, "gram, grams, gramm, 克"),
    },
    "duration": {
        "min": (1, "m, mn, mins, minute, minutes, minuten, minutos, minuti, 分, 分钟, λεπτά"),
        "h": (60, "hr, hrs, hour, hours, std, stunden, heures, horas, uur, 时, 小时"),
        "s": (
            1 / 60,
            "sec, secs, second, seconds, sek, sekunden, secondes, segundos, secondi, seg, 秒",
        ),
    },
    "length": {
        "km": (1, "kilometres, kilometers, 千米, 公里"),
        "m": (0.001, "metres, meters, meter, 米"),
        "mi": (1.609344, "miles"),
    },
    "volume": {
        "m3": (1, "cbm, cubic metres, cubic meters, cubic m, 立方米"),
        "l": (0.001, "litre, litres, liter, liters, ltr, litros, dm3, 升"),
        "ft3": (0.028316846592, "cuft, cft, cubic feet, cubic ft"),
        "cm3": (1e-6, "cc"),
    },
    "consumption": {
        "per km": (1, "l/km, kwh/km, l or kwh per km, km"),
        "per 100 km": (0.01, "l/100 km, kwh/100 km, l or kwh per 100 km, 100 km"),
    },
    "wage": {"per h": (1 / 60, "per hour, h, hour, eur/h"), "per min": (1, "per minute, eur/min")},
    "percent": {"%": (0.01, "percent"), "share": (1, "")},
}
FACTORS = {
    kind: {unit: size for unit, (size, _) in units.items()} for kind, units in _UNITS.items()
}
_SPELLINGS = {
    kind: {key: unit for unit, (_, words) in units.items() for key in keys_of(f"{unit},{words}")}
    for kind, units in _UNITS.items()
}
UNIT_WORDS = frozenset(key for kind in ("mass", "duration") for key in _SPELLINGS[kind])

# Order systems' codes, which in a heading would be taken for other words.
_CODES = meanings(
    kg="kgm", t="to, tne", g="gr, grm", lb="lbr", m3="mtq", l="cdm, cd3, dmq, lt", cm3="ccm, cmq"
)

# How a bare number in a column of times is read.
TIME_STYLES = {
    "hhmm": "hours and minutes (830 is 08:30)",
    "h": "hours (8.5 is 08:30)",
    "h.mm": "hours and minutes (8.30 is 08:30)",
    "min": "minutes since midnight (510 is 08:30)",
    "s": "seconds since midnight (30600 is 08:30)",
    "day": "fractions of a day (0.5 is 12:00)",
    "unix": "Unix time",
}
# For kinds that have no unit, the ways in which their cells can be read.
WAYS = {
    "time": TIME_STYLES,
    "window": TIME_STYLES,
    "place": {"lat,lon": "latitude first", "lon,lat": "longitude first"},
    "priority": {"high-first": "a higher number matters more", "low-first": "1 matters most"},
    "temperature": {"C": "numbers are °C", "F": "numbers are °F"},
    "date": {"day-first": "day first (31/12)", "month-first": "month first (12/31)"},
}

# These may follow a heading or a figure, and change nothing.
_REMARKS = keys_of(
    "optional, required, total, net, gross, netto, brutto, text, number, time, date, hh:mm, h:mm,"
    "hh:mm:ss, 24h, uhr, local, deg, degrees, decimal, dd, wgs84, gps, 度, kw, kwh, km/h, l/h,"
    "eur, usd, gbp, cny, chf, 元, eur/km, eur/kwh, eur/day, per day, c, value, unit, units"
)


def units_of(kind: str) -> tuple[str, ...]:
    """The units that a user may choose from."""
    return tuple(WAYS.get(kind) or FACTORS.get(kind, ()))


def unit_named(kind: str, text: str) -> str | None:
    if kind == "percent" and text.strip() == "%":
        return "%"
    if kind == "place":
        return {"latl": "lat,lon", "lonl": "lon,lat", "lngl": "lon,lat"}.get(key_of(text)[:4])
    if kind == "temperature":
        return {"c": "C", "celsius": "C", "f": "F", "fahrenheit": "F"}.get(
            key_of(text).removeprefix("deg")
        )
    spellings = _SPELLINGS.get("duration" if kind in ("time", "window") else kind, {})
    key = key_of(text)
    return spellings.get(key) or spellings.get(key.removeprefix("in").removeprefix("en"))


def unit_in_cell(kind: str, cell: Cell) -> str | None:
    """For a column that holds the unit of each row's figure."""
    text = text_of(cell)
    return unit_named(kind, _CODES.get(key_of(text), text))


def is_remark(text: str) -> bool:
    return not key_of(text) or key_of(text) in _REMARKS


def is_unit(text: str) -> bool:
    return is_remark(text) or any(unit_named(kind, text) for kind in _UNITS)
