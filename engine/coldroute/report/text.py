"""Figures as people read them, and users' text made safe for each place that shows it.

The formatters return plain text. A currency is a user's text too, so escape what `money` returns.
"""

import html
import math
import re
import string
from collections.abc import Mapping, Sequence
from datetime import date

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.clock import clock_text
from coldroute.model.result import Result

_SYMBOLS = {"EUR": "€", "GBP": "£", "USD": "$"}
_MINUS = "−"
_NO_BREAK = "\u00a0"
_WORD_JOINER = "\u2060"

# Streamlit rewrites these after Markdown's escapes are gone: icons, arrows, dashes and links.
_REWRITTEN_BY_STREAMLIT = re.compile(r":(?=[\w+/-]+[:\[]|//)|[-<>~](?=[->=])|www(?=\.)|@")
_PLURAL = re.compile(r"(?:(?<=cage)|(?<=case)|(?<=crate)|(?<=place)|(?<=pallet))s$")
_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")


def number(value: float, decimals: int = 0, *, signed: bool = False) -> str:
    """``1,234``; with `signed`, ``+1,234``. What rounds to zero has no sign."""
    digits = f"{abs(value):,.{decimals}f}"
    if not digits.strip("0.,"):
        return digits
    return (_MINUS if value < 0 else "+" if signed else "") + digits


def money(value: float, currency: str, decimals: int | None = None, *, signed: bool = False) -> str:
    """``€1,234`` or ``1,234 CNY``. Amounts under 10 show cents unless `decimals` is given."""
    if decimals is None:
        decimals = 2 if 0.005 <= abs(value) < 9.995 else 0
    text = number(value, decimals, signed=signed)
    if symbol := _SYMBOLS.get(currency):
        return text[0] + symbol + text[1:] if text[0] in f"+{_MINUS}" else symbol + text
    return f"{text} {currency}".rstrip()


def round_money(value: float, currency: str, digits: int = 2, *, signed: bool = False) -> str:
    """As a board reads it, to so many significant digits: ``€0.9 m``, ``€59,000``.

    With more than two digits, for figures that are compared, millions begin at one million.
    """
    value = significant(value, digits)
    if abs(value) < (500_000 if digits <= 2 else 1_000_000):
        return money(value, currency, signed=signed)
    millions = round(value / 1e6, 2)
    shown = money(millions, currency, len(f"{millions:g}".partition(".")[2]), signed=signed)
    if currency in _SYMBOLS or not currency:
        return f"{shown}{_NO_BREAK}m"
    return f"{shown.removesuffix(currency).rstrip()}{_NO_BREAK}m {currency}"


def round_tonnes(value_kg: float, *, signed: bool = False) -> str:
    """``83 t`` or ``4.6 t``."""
    value_t = value_kg / 1000
    value_t = significant(value_t, 3) if abs(value_t) >= 1000 else value_t
    return f"{number(value_t, int(0.05 <= abs(value_t) < 10), signed=signed)}{_NO_BREAK}t"


def round_percent(share: float) -> str:
    """``12%``, with a decimal only where the whole number would mislead."""
    return percent(share, int(0.0005 <= abs(share) < 0.0095 or 0.995 <= share < 0.9995))


def significant(value: float, digits: int = 2) -> float:
    return round(value, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0.0


def listing(parts: Sequence[str]) -> str:
    """``a, b and c``."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def cost_title(currency: str, what: str = "Cost") -> str:
    """An axis or column title such as ``Cost (EUR)``."""
    return f"{what} ({currency})" if currency else what


def km(value: float, *, signed: bool = False) -> str:
    return f"{_rounded(value, signed)} km"


def kg(value: float, *, signed: bool = False) -> str:
    return f"{_rounded(value, signed)} kg"


def kwh(value: float) -> str:
    return f"{_rounded(value, False)} kWh"


def tonnes(value_kg: float, *, signed: bool = False) -> str:
    return f"{number(value_kg / 1000, 1, signed=signed)} t"


def percent(share: float, decimals: int = 1, *, signed: bool = False) -> str:
    """A share in 0..1 as ``93.4%``."""
    return f"{number(100 * share, decimals, signed=signed)}%"


def points(share: float) -> str:
    """A difference between two shares as ``+1.2 points``."""
    return f"{number(100 * share, 1, signed=True)} points"


def duration(minutes: float) -> str:
    """``45 min`` or ``7 h 05 min``."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02d} min" if hours else f"{rest} min"


def long_date(day: date) -> str:
    """``3 March 2026``."""
    return f"{day.day} {day:%B %Y}"


def day_text(label: str) -> str:
    """``Thursday 14 January 2027`` for an ISO date; any other label stays as it is."""
    try:
        day = date.fromisoformat(label) if label.count("-") == 2 else None
    except ValueError:
        day = None
    return f"{day:%A} {long_date(day)}" if day else label


def span(start_min: float, end_min: float) -> str:
    """``08:00–10:00``, ``from 08:00`` or ``at any time``."""
    if math.isinf(end_min):
        return f"from {clock_text(start_min)}" if start_min else "at any time"
    return f"{clock_text(start_min)}–{clock_text(end_min)}"


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    """``1 truck`` or ``12 trucks``."""
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def measures(amounts: Mapping[str, float]) -> str:
    """``12 roll cages, 3.5 m3``, without those that are nil."""
    return ", ".join(
        f"{amount(n)} {_PLURAL.sub('', name) if round(n, 2) == 1 else name}"
        for name, n in amounts.items()
        if round(n, 2)
    )


def goods(weight_kg: float, amounts: Mapping[str, float]) -> str:
    """``640 kg, 3 roll cages``; empty if there is nothing.

    Order lines in thirds of a cage add up to 0.99, which no driver can load. Quarters stay.
    """
    tenths = {name: round(n, 1 if n > 0.9 and n % 0.25 else 2) for name, n in amounts.items()}
    return ", ".join(filter(None, [kg(weight_kg) if weight_kg > 0 else "", measures(tenths)]))


def amount(value: float) -> str:
    """``12`` or ``3.25``."""
    return number(value, 2).rstrip("0").rstrip(".")


def strategy_label(strategy: str) -> str:
    """``cost-first`` as ``Cost-first``; today's, the chosen and the edited plan alike."""
    return strategy.capitalize()


def trucks(how_many: int, electric: int) -> str:
    """``4 diesel trucks`` or ``4 trucks (2 electric)``."""
    if 0 < electric < how_many:
        return f"{how_many:,} trucks ({electric:,} electric)"
    return count(how_many, "electric truck" if electric else "diesel truck")


def unserved_note(result: Result, plan: PlanDetail | None = None) -> str:
    """The sentence that goes beside a result's totals; empty when everyone is served.

    An edited `plan` may leave out fewer than the result.
    """
    left_out, total = len((plan or result).unserved), len(result.scenario.customers)
    if not left_out:
        return ""
    verb = "is" if left_out == 1 else "are"
    return (
        f"{left_out:,} of {count(total, 'customer')} {verb} not served. "
        "Cost and CO₂ leave them out."
    )


def escape_plotly(text: str) -> str:
    """For titles, names and hover text, where Plotly reads tags, ``%{...}`` and ``$...$``."""
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def escape_html(text: str) -> str:
    """For HTML, and for folium, which also expands ``{{...}}`` and runs ``${...}``."""
    return "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in text)


def escape_markdown(text: str) -> str:
    """For whatever Streamlit reads as Markdown: messages, labels, captions and table cells."""
    broken = _REWRITTEN_BY_STREAMLIT.sub(rf"\g<0>{_WORD_JOINER}", text)
    lines = _PUNCTUATION.sub(r"\\\g<0>", broken).splitlines()
    return "  \n".join(line.strip() for line in lines)


def _rounded(value: float, signed: bool) -> str:
    return number(value, 1 if 0.05 <= abs(value) < 9.95 else 0, signed=signed)
