"""Tests that build maps with the real OSRM programs, which `.ci/install-osrm` fetches."""

import pytest

from tests.conftest import data_dir, no_stray_jobs, open_page, run_cli
from tests.roads.conftest import roads_cache
from tests.roads.places import write_map

__all__ = ["data_dir", "no_stray_jobs", "open_page", "roads_cache", "run_cli"]


@pytest.fixture(scope="session")
def _map_folder(tmp_path_factory):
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
