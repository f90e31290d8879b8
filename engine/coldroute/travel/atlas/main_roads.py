"""The main roads of an OpenStreetMap extract. They are read once, and kept in the cache."""

import io
import zipfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from coldroute.model.errors import ColdRouteError
from coldroute.model.travel import RoadSource
from coldroute.storage.files import write_atomically
from coldroute.travel import cache
from coldroute.travel.atlas.shapes import GAP, Box, Points, lines_within

CREDIT = "Roads: © OpenStreetMap contributors"

# By importance. A wide view has room only for the first few.
_CLASSES = ("motorway", "trunk", "primary", "secondary", "tertiary")
_MOST_POINTS = 15_000
_NOWHERE = (np.nan, np.nan)


def main_roads(source: RoadSource | None, box: Box) -> tuple[list[Points], list[Points]]:
    """Motorways and trunk roads, then lesser ones. Both are empty without the extract."""
    if source is None or source.kind != "osm" or source.key is None:
        return [], []
    from coldroute.travel.sources import extract_path  # loads httpx

    major: list[Points] = []
    minor: list[Points] = []
    for rank, points in enumerate(_kept(source.key, extract_path(source))):
        lines = lines_within(points, box)
        if rank and sum(map(len, (*major, *minor, *lines))) > _MOST_POINTS:
            break
        (major if rank < 2 else minor).extend(lines)
    return major, minor


@lru_cache(maxsize=2)
def _kept(key: str, extract: Path | None) -> list[Points]:
    file = cache.roads_folder() / "main-roads" / f"{cache.digest(key)}.npz"
    with (
        suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile),
        np.load(file) as kept,
    ):
        return [kept[name] for name in _CLASSES]
    try:
        roads = _read(extract) if extract else []
    except RuntimeError:  # osmium's word for a missing or damaged file; the map does without
        return []
    if roads:
        content = io.BytesIO()
        np.savez(content, allow_pickle=False, **dict(zip(_CLASSES, roads, strict=True)))
        with suppress(ColdRouteError, OSError):
            cache.make_roads_folder()
            write_atomically(file, content.getvalue())
    return roads


def _read(extract: Path) -> list[Points]:
    """In two passes, so that only the places of these roads' nodes are ever held."""
    import osmium

    ways: dict[str, list[list[int]]] = {name: [] for name in _CLASSES}
    wanted = osmium.filter.TagFilter(*(("highway", name) for name in _CLASSES))
    for way in osmium.FileProcessor(extract, osmium.osm.WAY).with_filter(wanted):
        if isinstance(way, osmium.osm.Way) and len(way.nodes) > 1:
            ways[way.tags["highway"]].append([node.ref for node in way.nodes])
    # Editors give new nodes negative ids, which osmium's filter does not take.
    ids = {ref for group in ways.values() for way in group for ref in way}
    nodes = osmium.FileProcessor(extract, osmium.osm.NODE)
    if min(ids, default=0) >= 0:
        nodes = nodes.with_filter(osmium.filter.IdFilter(ids))
    places = {n.id: (n.lat, n.lon) for n in nodes if isinstance(n, osmium.osm.Node)}

    def points(group: list[list[int]]) -> Points:
        lines = ([*(places.get(ref, _NOWHERE) for ref in way), _NOWHERE] for way in _joined(group))
        return np.vstack([GAP, *lines])

    return [points(ways[name]) for name in _CLASSES]


def _joined(ways: list[list[int]]) -> list[list[int]]:
    """Ways end at every bridge and sign. End to end they take far fewer points to draw."""
    starting: dict[int, list[list[int]]] = {}
    for way in ways:
        starting.setdefault(way[0], []).append(way)
    joined = []
    for waiting in starting.values():
        while waiting:
            line = waiting.pop()
            while onward := starting.get(line[-1]):
                line += onward.pop()[1:]
            joined.append(line)
    return joined
