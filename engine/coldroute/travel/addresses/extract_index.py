"""An extract's houses, streets, settlements and boundaries, put once into a file for look-up."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import numpy as np

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.travel import cache
from coldroute.travel.addresses.spelling import name_key, number_key
from coldroute.travel.osrm.extract import check_extract
from coldroute.travel.progress import OnProgress

# How far a settlement of each kind reaches where the map has no boundary for it.
REACH_KM = {
    "city": 12.0, "town": 5.0, "village": 3.0, "suburb": 2.5, "quarter": 1.5, "hamlet": 1.5
}  # fmt: skip

_VERSION = 1  # raise it when the tables or the keys change
_INDEXES_KEPT = 5
_NAMES = ("name", "alt_name", "official_name", "old_name", "name:en")
_TABLES = """
CREATE TABLE spots (key, street, number, lat, lon, town, postcode);  -- a road has no number
CREATE TABLE settlements (key, name, kind, lat, lon);
CREATE TABLE areas (key, level, ring);
"""
_INDEXES = """
CREATE INDEX by_street ON spots (key, lat);
CREATE INDEX by_area ON areas (key);
CREATE TABLE streets AS SELECT DISTINCT key, street FROM spots;
CREATE TABLE postcodes AS SELECT postcode, town, count(*) AS houses, avg(lat) AS lat,
    avg(lon) AS lon FROM spots WHERE postcode != '' OR town != '' GROUP BY postcode, town;
"""


def index_of(path: Path, on_progress: OnProgress) -> Path:
    """The extract's index under the cache, built if this version of the file has none yet."""
    check_extract(path)
    status = path.stat()
    name = cache.digest(_VERSION, path.resolve(), status.st_size, status.st_mtime_ns)
    index = cache.roads_folder() / f"addresses-{name}.sqlite"
    if not index.exists():
        try:
            with tempfile.TemporaryDirectory(dir=cache.make_roads_folder()) as folder:
                _build(path, Path(folder) / "draft", on_progress)
                (Path(folder) / "draft").replace(index)
        except (OSError, sqlite3.Error) as error:
            raise ColdRouteError(
                f"The addresses of {path.name} cannot be kept ({error}). Free some disk space, or "
                "set COLDROUTE_CACHE_DIR to another folder."
            ) from None
        with suppress(OSError):
            every = sorted(index.parent.glob("addresses-*.sqlite"), key=os.path.getmtime)
            for old in every[:-_INDEXES_KEPT]:
                old.unlink()
    return index


def _build(path: Path, index: Path, on_progress: OnProgress) -> None:
    doing = f"Listing the addresses in {path.name}"
    on_progress(doing, None)
    with closing(sqlite3.connect(index)) as database, database:
        database.executescript(_TABLES)
        for count, (table, row) in enumerate(_rows(path), 1):
            database.execute(f"INSERT INTO {table} VALUES ({','.join('?' * len(row))})", row)
            if count % 20_000 == 0:
                on_progress(doing, None)
        database.executescript(_INDEXES)


def _rows(path: Path) -> Iterator[tuple[str, tuple[Any, ...]]]:
    import osmium
    from osmium.filter import KeyFilter

    wanted = KeyFilter("addr:housenumber", "name")
    outlined = KeyFilter("addr:housenumber", "admin_level")
    try:
        reader: Any = osmium.FileProcessor(path)
        for thing in reader.with_areas(outlined).with_filter(wanted):
            if thing.is_area() and not thing.from_way():
                yield from _areas(thing)
                yield from _spots(thing, next(iter(thing.outer_rings()), ()))
            elif thing.is_way():
                yield from _spots(thing, thing.nodes)
            elif thing.is_node():
                yield from _spots(thing, [thing])
                yield from _settlements(thing)
    except RuntimeError as error:
        raise InputError(f"{path.name} cannot be read ({error}). Download it again.") from None


def _spots(thing: Any, nodes: Any) -> Iterator[tuple[str, tuple[Any, ...]]]:
    tags = thing.tags
    street = tags.get("addr:street") or tags.get("addr:place")
    numbers = tags.get("addr:housenumber", "").replace(",", ";").split(";")
    is_house = street and any(map(number_key, numbers))
    is_road = thing.is_way() and "highway" in tags and "name" in tags
    if not (is_house or is_road):
        return
    points = [(node.lat, node.lon) for node in nodes if node.location.valid()]
    if points and is_house:
        lat, lon = ((min(axis) + max(axis)) / 2 for axis in zip(*points, strict=True))
        where = (lat, lon, tags.get("addr:city", ""), tags.get("addr:postcode", ""))
        for number in filter(None, map(number_key, numbers)):
            yield "spots", (name_key(street, bare=True), street, number, *where)
    elif points:
        for name in _names(tags):
            yield "spots", (name_key(name, bare=True), name, "", *points[len(points) // 2], "", "")


def _settlements(node: Any) -> Iterator[tuple[str, tuple[Any, ...]]]:
    if (kind := node.tags.get("place")) in REACH_KM and "name" in node.tags:
        for key in set(map(name_key, _names(node.tags))):
            yield "settlements", (key, node.tags["name"], kind, node.lat, node.lon)


def _areas(area: Any) -> Iterator[tuple[str, tuple[Any, ...]]]:
    level = area.tags.get("admin_level", "")
    if area.tags.get("boundary") == "administrative" and level.isdecimal():
        for outer in area.outer_rings():
            for ring in (outer, *area.inner_rings(outer)):
                corners = np.array([(node.lat, node.lon) for node in ring]).tobytes()
                for key in set(map(name_key, _names(area.tags))):
                    yield "areas", (key, int(level), corners)


def _names(tags: Any) -> set[str]:
    return {name for tag in _NAMES for name in tags.get(tag, "").split(";") if name}
