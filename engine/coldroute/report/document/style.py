"""The look that the three formats share, on paper-white."""

from coldroute.report import palette
from coldroute.report.document.content import Marker, Series

FONT = "Arial"  # on every machine that opens an Office file, so text fits as it was measured
INK, MUTED, RULE = palette.LIGHT.text, palette.LIGHT.muted, palette.LIGHT.grid
BRAND = palette.SEQUENTIAL[-1]
ON_BRAND = "#FEFEFE"  # not pure white, so that a template can tell it from text on other fills
MARKED_FILL = "#EAF3FA"
WARNING, WARNING_FILL = "#9A3F00", "#FDF1DF"
MARKERS: tuple[Marker, ...] = ("square", "circle", "diamond", "triangle")  # one for each strategy


def series_colour(series: Series, number: int) -> str:
    return series.colour or palette.SERIES[number % len(palette.SERIES)]


def ink_on(fill: str) -> str:
    """The text colour that reads on a ``#RRGGBB`` fill."""
    red, green, blue = bytes.fromhex(fill.removeprefix("#"))
    return "#000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 128 else "#FFFFFF"
