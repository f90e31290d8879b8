"""One server and one browser for all browser tests, and a fresh tab for each."""

import os

import pytest

from tests.browser import harness


@pytest.fixture(scope="package")
def browser():
    if not harness.find_chromium():
        assert os.environ.get("CI") != "true", "CI must install Chromium"
        pytest.skip("Chromium is not on PATH; install it to run the browser tests")
    with harness.chromium() as started:
        yield started


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """The dashboard's address."""
    unset = {"COLDROUTE_TILES": "", "COLDROUTE_SHARED": ""}
    with harness.serve(
        tmp_path_factory.mktemp("server"), command=harness.AT_FULL_PRIORITY, **unset
    ) as url:
        yield url


@pytest.fixture
def dashboard(browser, server):
    tab = harness.Dashboard(browser, server)
    yield tab
    tab.close()
