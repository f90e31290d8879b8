import os

import pytest

from coldroute.model.errors import ColdRouteError
from coldroute.travel import cache, sources
from coldroute.travel.osrm import client
from coldroute.travel.osrm.programs import find_programs
from tests.roads.mock_osrm import MockOsrm
from tests.roads.places import write_map


@pytest.fixture(autouse=True)
def roads_cache(tmp_path, monkeypatch):
    """A machine on which no source was ever chosen. The compiled kernels stay where they are."""
    monkeypatch.setattr(cache, "roads_folder", lambda: tmp_path / "roads")
    monkeypatch.setattr(sources, "_chosen", {})
    monkeypatch.setattr(client, "PAUSES_S", (0.0, 0.0))
    monkeypatch.delenv("COLDROUTE_OSRM", raising=False)
    monkeypatch.delenv("COLDROUTE_OSM", raising=False)
    return tmp_path / "roads"


@pytest.fixture
def server():
    mock = MockOsrm()
    yield mock
    mock.stop()


@pytest.fixture(scope="session")
def _map_folder(tmp_path_factory):
    try:
        find_programs()
    except ColdRouteError as error:
        if os.environ.get("CI") == "true":
            raise
        pytest.skip(str(error))
    folder = tmp_path_factory.mktemp("map")
    write_map(folder / "world.osm")
    (folder / "builds").mkdir()
    return folder


@pytest.fixture
def world(_map_folder, roads_cache):
    """The extract of `places`, for the real OSRM programs. Its builds last for the whole run."""
    roads_cache.mkdir()
    (roads_cache / "maps").symlink_to(_map_folder / "builds", target_is_directory=True)
    return _map_folder / "world.osm"
