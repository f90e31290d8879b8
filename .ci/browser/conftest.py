"""Whole journeys in Chromium, one at a time. Most share a server."""

import pytest

from tests.browser import harness
from tests.browser.conftest import browser, tab
from tests.conftest import data_dir, town, town_result

__all__ = ["browser", "data_dir", "tab", "town", "town_result"]


@pytest.fixture(scope="session")
def server_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="session")
def server(server_dir):
    """The dashboard's address."""
    unset = {"COLDROUTE_TILES": "", "COLDROUTE_SHARED": ""}
    with harness.serve(server_dir, command=harness.TEST_COMMAND, **unset) as url:
        yield url


@pytest.fixture
def dashboard(tab, server):
    tab.url = server
    return tab


@pytest.fixture
def plans_file(town_result, tmp_path):
    """Plans that are the same on every machine."""
    from coldroute.storage.files import to_json

    (path := tmp_path / "result.json").write_bytes(to_json(town_result))
    return path
