"""The servers and extracts that were chosen on this machine, and connecting to one."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from coldroute.model.errors import ColdRouteError
from coldroute.model.travel import RoadSource, Truck
from coldroute.storage.files import write_atomically
from coldroute.travel import cache
from coldroute.travel.osrm.client import OsrmClient, parse_address, server_name
from coldroute.travel.osrm.extract import extract_key, serving
from coldroute.travel.progress import OnProgress


@dataclass(frozen=True)
class _Choice:
    where: str = field(repr=False)  # an address, or the path of an extract
    truck: Truck | None = None  # set for an extract alone


# Stands in for the files under the cache when those cannot be written.
_chosen: dict[str, _Choice] = {}


def choose_server(address: str) -> RoadSource:
    url = parse_address(address)
    key = cache.digest(url.scheme, server_name(url), url.path)  # files must not hint at a password
    _remember(key, _Choice(str(url)))
    return RoadSource(kind="osrm", name=server_name(url), key=key)


def choose_extract(path: Path, truck: Truck) -> RoadSource:
    key = extract_key(path, truck)
    _remember(key, _Choice(str(path.resolve()), truck))
    return RoadSource(kind="osm", name=path.name, key=key, truck=truck)


def extract_path(source: RoadSource) -> Path | None:
    """Where the source's extract is, if it is one and was chosen on this machine."""
    choice = _recall(source.key) if source.key else None
    return Path(choice.where) if choice and choice.truck else None


@contextmanager
def connect(source: RoadSource, on_progress: OnProgress) -> Iterator[OsrmClient]:
    """A client for a source. Only its key is trusted, since the rest may come from any file."""
    choice = _recall(source.key) if source.key else None
    if source.key is None or choice is None:
        raise ColdRouteError(
            f"The roads came from {source.name or 'a source'}, which has not been chosen on this "
            "machine. Choose the same server or extract here once, as the source of roads."
        )
    if choice.truck is None:
        with OsrmClient(choice.where) as client:
            yield client
    else:
        path = Path(choice.where)
        with (
            serving(path, choice.truck, source.key, on_progress) as address,
            OsrmClient(address, f"The road server for {path.name}") as client,
        ):
            yield client


def _file_of(key: str) -> Path:
    return cache.roads_folder() / "chosen" / f"{key}.json"


def _remember(key: str, choice: _Choice) -> None:
    _chosen[key] = choice
    content = {"format": 1, "where": choice.where, "truck": choice.truck and dict(choice.truck)}
    with suppress(ColdRouteError, OSError):
        cache.make_roads_folder()
        write_atomically(_file_of(key), json.dumps(content).encode())


def _recall(key: str) -> _Choice | None:
    if key in _chosen:
        return _chosen[key]
    try:
        saved = json.loads(_file_of(key).read_bytes())
        return _Choice(saved["where"], saved["truck"] and Truck.parse(saved["truck"]))
    except (OSError, ValueError, LookupError, TypeError):
        return None
