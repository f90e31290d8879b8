"""Currencies as people write them, and rough rates for bringing the euro presets into them."""

# Assumptions, to two digits at most. They are a first offer, never a quotation.
ROUGH_PER_EUR = {
    "EUR": 1.0, "GBP": 0.85, "USD": 1.1, "CNY": 8.0, "CHF": 0.95, "SEK": 11.0, "NOK": 12.0,
    "DKK": 7.5, "PLN": 4.3, "CZK": 25.0, "HUF": 400.0, "RON": 5.0, "CAD": 1.6, "AUD": 1.7,
    "NZD": 1.9, "JPY": 170.0, "INR": 100.0, "BRL": 6.3, "MXN": 21.0, "ZAR": 20.0,
}  # fmt: skip

_SIGNS = {"€": "EUR", "£": "GBP", "$": "USD", "元": "CNY", "zł": "PLN", "kč": "CZK", "₹": "INR"}
_WORDS = {"euro": "EUR", "euros": "EUR", "pounds": "GBP", "rmb": "CNY", "yuan": "CNY"}


def currency_code(written: str) -> str:
    """The ISO code, where a sign or word has a usual one; otherwise the text as it is."""
    text = written.strip()
    code = (_SIGNS | _WORDS).get(text.casefold(), text.upper())
    return code if code in ROUGH_PER_EUR else text


def rough_rate(source: str, target: str) -> float | None:
    """About how many of `target` buy one of `source`; None unless both are known."""
    one, other = (ROUGH_PER_EUR.get(currency_code(name)) for name in (source, target))
    return float(f"{other / one:.3g}") if one and other else None


def euro_rate(currency: str) -> float:
    """What the presets' prices are multiplied by; they stay as they are if no rate is known."""
    return rough_rate("EUR", currency) or 1.0
