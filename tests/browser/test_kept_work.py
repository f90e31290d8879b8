"""What the user set is still there, and still on show, in a real browser."""

import csv
import io
import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from coldroute.storage.files import to_json
from coldroute.working.store import WorkStore
from tests.browser import harness


def with_plans(tab, result, folder):
    (folder / "result.json").write_bytes(to_json(result))
    return tab.open().upload(folder / "result.json").wait_for_plans()


def test_work_outlives_a_reload_and_a_server_that_is_killed_under_an_open_tab(
    browser, town_result, tmp_path
):
    def everything_is_there():
        expect(page.get_by_label("Working days a year", exact=True)).to_have_value("300")
        expect(page.get_by_label("CO₂ at most (kg a day)")).to_have_value("5000")
        expect(page.locator(".matrix thead")).to_contain_text("Edited")
        expect(page.locator(".matrix thead")).to_contain_text("Chosen")

    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url)
        page = with_plans(tab, town_result.replace(edited=town_result.plans[0]), tmp_path).page
        tab.go_to("Trade-offs").type_into("CO₂ at most (kg a day)", "5000")
        tab.type_into("Working days a year", "300")
        while tab.selected_plan() in town_result.picks.values():
            before = tab.selected_plan()
            tab.front.press("ArrowRight")
            expect(tab.front).not_to_have_attribute("data-selected", str(before))
        chosen = tab.settle().selected_plan()
        page.reload()
        everything_is_there()
        expect(tab.front).to_have_attribute("data-selected", str(chosen))
        (key,) = parse_qs(urlsplit(page.url).query)["work"]
        assert WorkStore(tmp_path / "working").get(key).work.selected == chosen

    # The tab reconnects to a server that does not know it, as it does after a long sleep.
    expect(page.locator("[data-test-connection-state=CONNECTED]")).to_have_count(0)
    tab.watch_for_a_run()
    with harness.serve(tmp_path, port=urlsplit(url).port):
        page.wait_for_function("window.hasRun")
        tab.settle()
        everything_is_there()
        tab.button("undo").click()
        expect(page.get_by_label("Working days a year", exact=True)).to_have_value("250")

        tab.open("decide").page.get_by_role("link", name="Continue your earlier work").click()
        expect(page.get_by_label("CO₂ at most (kg a day)")).to_have_value("5000")
        tab.close()


def test_the_cheapest_plan_with_95_percent_is_still_the_one_after_a_longer_search(
    dashboard, town_result, tmp_path
):
    page = with_plans(dashboard, town_result, tmp_path).go_to("Trade-offs").page
    page.get_by_role("button", name="Cheapest with 95% satisfaction").click()
    dashboard.settle().go_to("Plan").find_plans(button="search-longer").go_to("Trade-offs")
    best = page.get_by_text("within the limits. The cheapest costs").inner_text()
    cost, satisfaction = re.search(r"costs (\S+) a day.* has (\S+)%", best).groups()
    assert float(satisfaction) >= 95

    headline = dashboard.go_to("Present and export").page.locator(".headline")
    expect(headline).to_contain_text(re.compile(f"{cost} and .* at {satisfaction}% satisfaction"))
    name = re.match(r"Run the (\S+) plan", headline.inner_text())[1]
    page.get_by_test_id("stPopoverButton").filter(has_text="Export").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Stops (.csv)").click()
    rows = csv.DictReader(io.StringIO(download.value.path().read_text("utf-8-sig")))
    assert next(rows)["plan"] == name
