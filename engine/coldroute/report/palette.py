"""One colour-blind-safe palette, and the look that every chart shares.

The hues are Okabe and Ito's. They read on light and on dark, so only text, grid and background
change with the theme, and a figure is themed by its template alone.
"""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import plotly.graph_objects as go

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
PINK = "#CC79A7"
SKY = "#56B4E9"
RED = "#D55E00"
GREY = "#8494A3"

SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY)
SEQUENTIAL = ("#DCEEF9", "#9CD0F0", SKY, BLUE, "#003F66")

STRATEGY_COLOURS = {
    "cost-first": BLUE,
    "balanced": PINK,
    "green-first": GREEN,
    "service-first": ORANGE,
}
# Shapes that Plotly draws in both 2D and 3D, so that colour is never the only cue.
STRATEGY_SYMBOLS = {
    "cost-first": "square",
    "balanced": "circle",
    "green-first": "diamond",
    "service-first": "cross",
}
POWER_COLOURS = {"diesel": RED, "electric": SKY}
COST_PART_COLOURS = {
    "fixed": BLUE,
    "variable": SKY,
    "refrigeration": GREEN,
    "damage": PINK,
    "penalty": ORANGE,
}

# A fleet has more trucks than any palette has safe hues: the last three differ in lightness,
# and maps number the trucks too.
_TRUCK_COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, "#6A51A3", "#8C6D31", "#66788A")

FONT = '"Source Sans", "Source Sans Pro", "Segoe UI", Helvetica, Arial, sans-serif'

PLOTLY_CONFIG: dict[str, Any] = {
    "displaylogo": False,
    "showSendToCloud": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["lasso2d", "select2d", "autoScale2d", "resetCameraLastSave3d"],
}


@dataclass(frozen=True)
class Theme:
    """The colours that are not data. They match `.streamlit/config.toml`."""

    background: str
    panel: str
    text: str
    muted: str
    grid: str


LIGHT = Theme("#FFFFFF", "#F2F6F9", "#14283A", "#566A7C", "#DCE4EB")
DARK = Theme("#0F1922", "#182633", "#E6EEF5", "#9DB0C1", "#2C3E4E")


def theme(dark: bool = False) -> Theme:
    return DARK if dark else LIGHT


def truck_colour(route_index: int) -> str:
    """The colour of a plan's route, counted from 0, in every map and chart."""
    return _TRUCK_COLOURS[route_index % len(_TRUCK_COLOURS)]


def translucent(colour: str, opacity: float) -> str:
    """A ``#RRGGBB`` colour as ``rgba(...)``."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity:g})"


@cache
def template(dark: bool = False) -> "go.layout.Template":
    """The Plotly template. Every figure names it, or Streamlit's turns exported figures black."""
    import plotly.graph_objects as go

    colours = theme(dark)
    axis = {
        "gridcolor": colours.grid,
        "linecolor": colours.grid,
        "zerolinecolor": colours.grid,
        "tickfont": {"color": colours.muted, "size": 12},
        "title": {"font": {"color": colours.muted, "size": 13}},
        "separatethousands": True,
        "exponentformat": "none",
    }
    wall = axis | {"showbackground": True, "backgroundcolor": colours.panel, "showspikes": False}
    return go.layout.Template(
        layout={
            "font": {"family": FONT, "color": colours.text, "size": 13},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "colorway": SERIES,
            "colorscale": {"sequential": SEQUENTIAL},
            "margin": {"l": 8, "r": 8, "t": 32, "b": 8},
            "xaxis": axis | {"automargin": True},
            "yaxis": axis | {"automargin": True},
            "scene": {"xaxis": wall, "yaxis": wall, "zaxis": wall},
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
            "hoverlabel": {
                "bgcolor": colours.background,
                "bordercolor": colours.grid,
                "font": {"family": FONT, "color": colours.text},
                "align": "left",
            },
            "modebar": {
                "bgcolor": "rgba(0,0,0,0)",
                "color": colours.muted,
                "activecolor": colours.text,
            },
        }
    )
