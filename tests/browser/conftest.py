"""A browser, and a fresh tab for each test."""

import os

import pytest

from tests.browser import harness


@pytest.fixture(scope="module")
def browser():
    if not harness.find_chromium():
        assert os.environ.get("CI") != "true", "CI must install Chromium"
        pytest.skip("Chromium is not on PATH; install it to run the browser tests")
    with harness.chromium() as started:
        yield started


@pytest.fixture
def tab(browser):
    """It has no server yet: give it a `url`, or a document."""
    opened = harness.Dashboard(browser)
    yield opened
    opened.close()
