"""From the sample week to a recommendation and its deck, in a real browser."""

from playwright.sync_api import expect
from pptx import Presentation

from tests.browser.harness import COMPILE_PATIENCE_MS


def test_the_sample_week_gives_a_recommendation_that_outlasts_a_reload_and_a_deck(dashboard):
    page = dashboard.open("invest").page
    dashboard.click("sample-week")
    expect(page.get_by_text("6 days of orders")).to_be_visible()
    dashboard.type_into("Days that stand for the year", "2")
    expect(page.get_by_text("2 of the 6 days stand for the year")).to_be_visible()
    dashboard.set_effort("Short", key="fleet-case-effort").click("run")
    page.locator(".st-key-verdict").wait_for(timeout=COMPILE_PATIENCE_MS)

    dashboard.settle().click("strategy-green-first")
    headline = page.locator(".st-key-verdict h3")
    expect(page.get_by_text("This is the green-first fleet")).to_be_visible()
    said = headline.inner_text().strip()
    assert "electric" in said
    dashboard.reload()
    expect(headline).to_contain_text(said)
    expect(page.locator(".front-plot[data-selected]")).to_be_visible()

    dashboard.settle().button("case-export").click()
    decision = Presentation(dashboard.download("Slides (.pptx)")).slides[1]
    assert decision.shapes.title.text.split() == said.split()
    assert not dashboard.errors
