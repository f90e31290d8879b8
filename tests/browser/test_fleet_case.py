"""From the sample week to a recommendation and its deck, in a real browser."""

from playwright.sync_api import expect
from pptx import Presentation

from tests.browser.harness import COMPILE_PATIENCE_MS


def test_the_sample_week_gives_a_recommendation_that_outlasts_a_reload_and_a_deck(dashboard):
    page = dashboard.open("invest").page
    dashboard.button("sample-week").click()
    expect(page.get_by_text("6 days of orders")).to_be_visible()
    page.locator(".st-key-most-days input").fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_text("2 of the 6 days stand for the year")).to_be_visible()
    page.locator(".st-key-fleet-case-effort").get_by_text("Quick").click()
    dashboard.settle().button("run").click()
    page.locator(".front-plot[data-selected]").wait_for(timeout=COMPILE_PATIENCE_MS)

    dashboard.settle().button("strategy-green-first").click()
    headline = page.locator(".st-key-verdict h3")
    expect(page.get_by_text("This is the green-first fleet")).to_be_visible()
    said = headline.inner_text().strip()
    assert "electric" in said
    page.reload()
    expect(headline).to_contain_text(said)

    dashboard.settle().button("case-export").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Slides (.pptx)").click()
    decision = Presentation(download.value.path()).slides[1]
    assert decision.shapes.title.text.split() == said.split()
    assert not dashboard.errors
