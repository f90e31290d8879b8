"""Folium maps that need no internet. With it, background tiles cover the packaged backdrop.

A map is an empty base and one layer, so that a page can swap the layer and keep the user's view.
"""

import base64
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import folium
import pydantic_core
from folium.template import Template

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.report import palette, text
from coldroute.report.maps import backdrop
from coldroute.report.maps.features import MapContent, plan_content

_SCRIPTS, _STYLES = ("leaflet.js", "backdrop.js", "map.js"), ("leaflet.css", "map.css")
_OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_OSM_COPYRIGHT = "https://www.openstreetmap.org/copyright"
_OSM_CREDIT = "© OpenStreetMap contributors"


@dataclass(frozen=True)
class Tiles:
    url: str
    credit: str


def configured_tiles() -> Tiles | None:
    """The background that COLDROUTE_TILES names: OpenStreetMap's if unset, none if ``off``."""
    url = os.environ.get("COLDROUTE_TILES", "").strip() or _OSM_TILES
    if url.lower() in ("off", "none"):
        return None
    if not all(part in url for part in ("{z}", "{x}", "y}")):
        raise InputError(
            "COLDROUTE_TILES must be off, or an address with {z}, {x} and {y} in it, "
            f"such as {_OSM_TILES}. Correct it and start ColdRoute again."
        )
    return Tiles(url, os.environ.get("COLDROUTE_TILES_CREDIT", _OSM_CREDIT))


def base_map(
    planar: bool, tiles: Tiles | None = None, link: Callable[[Path], str] | None = None
) -> folium.Map:
    """A map with nothing on it yet. It carries its scripts and styles, or a `link` to each."""
    base = folium.Map(
        location=(0, 0),
        zoom_start=1,
        tiles=None,
        crs="Simple" if planar else "EPSG3857",
        font_size="12px",
        minZoom=-24 if planar else 1,
        maxZoom=18,
        zoomSnap=0.25,
        scrollWheelZoom=False,  # until the map is clicked, the wheel scrolls the page
    )
    link = link or _inline
    base.default_js = [(name, link(_asset(name))) for name in _SCRIPTS]
    base.default_css = [(name, link(_asset(name))) for name in _STYLES]
    base.glyphicons_css = ""  # an icon font, which folium would link from the internet
    if tiles and not planar:
        credit = text.escape_html(tiles.credit) or " "
        if "OpenStreetMap" in tiles.credit:
            credit = f"<a href='{_OSM_COPYRIGHT}' target='_blank' rel='noopener'>{credit}</a>"
        # OpenStreetMap refuses requests without a referrer; the origin alone keeps job ids out.
        folium.TileLayer(tiles.url, attr=credit, referrerPolicy="strict-origin").add_to(base)
    return base


def content_layer(content: MapContent, dark: bool = False) -> folium.FeatureGroup:
    layer = folium.FeatureGroup(control=False)
    layer.add_child(_Drawing(content, dark))
    return layer


def map_document(result: Result, detail: PlanDetail, *, highlight: int | None = None) -> str:
    """A plan's map as a whole HTML document that makes no requests."""
    base = base_map(result.scenario.planar)
    base.add_child(content_layer(plan_content(result, detail, highlight)))
    return base.get_root().render()


class _Drawing(folium.MacroElement):
    """Hands content to `map.js` in base64, which no template or script can mistake for code."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        'drawContent({{ this._parent.get_name() }}, "{{ this.payload }}");'
        "{% endmacro %}"
    )

    def __init__(self, content: MapContent, dark: bool) -> None:
        super().__init__()
        colours = vars(palette.theme(dark)) | {"alert": palette.RED, "accent": palette.BLUE}
        colours |= backdrop.DARK if dark else backdrop.LIGHT
        drawing = {"content": content, "colours": colours, "dark": dark}
        self.payload = base64.b64encode(pydantic_core.to_json(drawing)).decode()


def _asset(name: str) -> Path:
    leaflet = name.startswith("leaflet")
    folder = files("xstatic.pkg.leaflet") / "data" if leaflet else files(__package__) / "assets"
    return Path(str(folder / name))


@cache
def _inline(file: Path) -> str:
    kind = "text/css" if file.suffix == ".css" else "text/javascript"
    return f"data:{kind};charset=utf-8;base64,{base64.b64encode(file.read_bytes()).decode()}"
