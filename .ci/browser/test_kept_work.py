"""What the user set is still there, and still on show, in a real browser."""

import csv
import io
import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from coldroute.storage.files import to_json
from tests.browser import harness


def test_work_outlives_a_reload_and_a_server_that_is_killed_under_an_open_tab(
    tab, town_result, tmp_path
):
    def everything_is_there():
        expect(page.get_by_label("Working days a year", exact=True)).to_have_value("300")
        expect(page.get_by_label("CO₂ at most (kg a day)")).to_have_value("5000")
        expect(page.locator(".matrix thead")).to_contain_text("Edited")
        expect(page.locator(".matrix thead")).to_contain_text("Chosen")

    edited = town_result.replace(edited=town_result.plans[0])
    (file := tmp_path / "result.json").write_bytes(to_json(edited))
    with harness.serve(tmp_path) as tab.url:
        page = tab.open().upload(file).wait_for_plans().page
        tab.go_to("Trade-offs").type_into("CO₂ at most (kg a day)", "5000")
        tab.type_into("Working days a year", "300")
        expect(tab.front).to_have_attribute("data-selected", re.compile(r"\d"))
        while (chosen := tab.selected_plan()) in town_result.picks.values():
            tab.press(tab.front, "ArrowRight")
            expect(tab.front).not_to_have_attribute("data-selected", str(chosen))
        tab.reload()
        everything_is_there()
        expect(tab.front).to_have_attribute("data-selected", str(chosen))
        tab.kept_work(tmp_path, lambda work: (work.selected, work.working_days) == (chosen, 300))

    # The tab reconnects to a server that does not know it, as it does after a long sleep.
    expect(page.locator("[data-test-connection-state=CONNECTED]")).to_have_count(0)
    asked = tab.runs.asked
    with harness.serve(tmp_path, port=urlsplit(tab.url).port):
        tab.until(lambda: tab.runs.asked > asked)
        tab.settle()
        everything_is_there()
        tab.click("undo")
        expect(page.get_by_label("Working days a year", exact=True)).to_have_value("250")

        tab.open("decide").click(page.get_by_role("link", name="Continue your earlier work"))
        expect(page.get_by_label("CO₂ at most (kg a day)")).to_have_value("5000")


def test_the_cheapest_plan_with_95_percent_is_still_the_one_after_a_longer_search(
    dashboard, plans_file
):
    page = dashboard.open().upload(plans_file).wait_for_plans().go_to("Trade-offs").page
    dashboard.click(page.get_by_role("button", name="Cheapest with 95% satisfaction"))
    dashboard.go_to("Plan").find_plans(button="search-longer").go_to("Trade-offs")
    best = page.get_by_text("within the limits. The cheapest costs").inner_text()
    cost, satisfaction = re.search(r"costs (\S+) a day.* has (\S+)%", best).groups()
    assert float(satisfaction) >= 95

    headline = dashboard.go_to("Present and export").page.locator(".headline")
    expect(headline).to_contain_text(re.compile(f"{cost} and .* at {satisfaction}% satisfaction"))
    name = re.match(r"Run the (\S+) plan", headline.inner_text())[1]
    dashboard.open_popover("Export")
    rows = csv.DictReader(io.StringIO(dashboard.download("Stops (.csv)").read_text("utf-8-sig")))
    assert next(rows)["plan"] == name
