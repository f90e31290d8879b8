"""The next day's orders lose nothing that the user has set, on whichever page they are uploaded."""

import pytest

from coldroute.edits.fleet import bar_truck
from coldroute.edits.prices import with_currency, with_tariff
from coldroute.edits.weighting import weighting_of, with_weighting
from coldroute.inputs.editing import template_sheets
from coldroute.inputs.editing.base_edits import add_base
from coldroute.inputs.editing.customer_list import customer_grid
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.editing.writing import write_workbook
from coldroute.model.cautions import cautions_of
from coldroute.model.result import Controls
from coldroute.working import actions, days
from pages.common.session import state
from tests.dashboard.driving import words, work
from tests.inputs.reading import HEADINGS, ROWS, as_text, scenario_of, with_cell
from tests.inputs.week import DATES, FLEET, WEEK

# Other order numbers and weights, for the same shops.
TOMORROW = as_text(
    [HEADINGS, *([f"T{n}", *row[1:4], 60 + n, *row[5:]] for n, row in enumerate(ROWS))]
)


@pytest.fixture(scope="module")
def mine():
    day = add_base(scenario_of([HEADINGS, *ROWS]), depot=True, name="East", lat=52.1, lon=5.3)
    day = with_tariff(with_currency(day, "GBP", 0.85), "diesel", price=1.42)
    day = bar_truck(day, day.vehicle_types[0].id, ["C3"])
    return with_weighting(day, "equal")


def upload(app, content, name="orders.csv", box=0):
    content = content.encode() if isinstance(content, str) else content
    app.file_uploader[box].set_value((name, content, "text/csv")).run()
    assert not app.exception, app.exception[0].value


def click(app, key):
    app.button(key).click().run()
    assert not app.exception, app.exception[0].value


def elsewhere(app, action, *args):
    """As another page would."""
    state.store().change(app.session_state["work-key"], lambda now: now.do(action, *args))
    app.run()


def with_count(day, count):
    first, *others = day.vehicle_types
    return day.replace(vehicle_types=[first.replace(count=count), *others])


def setup_of(day):
    return day.depots, day.vehicle_types, day.currency, day.energy


def test_a_plain_list_on_plan_keeps_fleet_prices_bans_weighting_and_strictness(open_page, mine):
    app = open_page(scenario=mine)
    elsewhere(app, actions.set_controls, Controls(tolerance_min=15))
    upload(app, TOMORROW)
    day = work(app).scenario
    assert (day.customers[0].id, setup_of(day)) == ("T0", setup_of(mine))
    assert [c.vehicle_types for c in day.customers] == [c.vehicle_types for c in mine.customers]
    assert (weighting_of(day), work(app).controls.tolerance_min) == ("equal", 15)
    app.checkbox("upload-keeps-fleet").uncheck().run()
    upload(app, TOMORROW)
    assert (work(app).scenario.currency, work(app).controls) == ("EUR", Controls())


def test_a_file_shows_what_it_would_replace_and_asks(open_page, mine):
    app = open_page("data", scenario=mine)
    sheets = template_sheets.SHEETS | {"Settings": [["Setting", "Value"], ["Currency", "EUR"]]}
    upload(app, write_workbook(sheets), "template.xlsx")
    assert work(app).scenario == mine
    assert "East at 52.1, 5.3" in words(app) and "currency GBP" in words(app)
    click(app, "keep-depots")
    click(app, "use-file-prices")
    day = work(app).scenario
    assert (len(day.customers), len(day.depots), day.currency) == (3, 2, "EUR")
    assert "were in GBP" in " ".join(cautions_of(day))


def test_edits_outlast_a_waiting_row_and_a_new_mapping_and_the_notes_stay(open_page, mine):
    app = open_page("data", scenario=mine)
    rows = with_cell(1, "Demand (kg)", "lots")
    upload(
        app, as_text([[*row, extra] for row, extra in zip(rows, ["Zork", *range(5)], strict=True)])
    )
    elsewhere(app, actions.edit_scenario, with_count(mine, 7))
    click(app, "fix-skip-bad-rows")
    day = work(app).scenario
    assert (len(day.customers), day.vehicle_types[0].count) == (4, 7)
    elsewhere(app, actions.edit_scenario, with_count(day, 9))
    assert "Columns not used: Zork" in words(app)
    next(box for box in app.selectbox if "Zork" in box.label).select("pickup").run()
    day = work(app).scenario
    assert (day.customers[-1].pickup_kg, day.vehicle_types[0].count) == (4, 9)
    upload(app, as_text([[*HEADINGS, "Zork"], [*ROWS[0], 33]]))
    assert work(app).scenario.customers[0].pickup_kg == 33 and "Remembered" in words(app)


def test_a_sample_lends_nothing_and_a_week_keeps_one_fleet_on_every_day(open_page):
    app = open_page("data")
    upload(app, WEEK)
    app.text_input("depot-place").set_value("52.08, 5.05")
    click(app, "use-depot")
    upload(app, FLEET, "fleet.csv")  # into the box for orders
    assert "limit on pallets" in words(app)
    van, box = (
        k.replace(capacity_units={"pallets": 4, "roll cages": 9})
        for k in work(app).scenario.vehicle_types
    )
    elsewhere(app, actions.edit_scenario, work(app).scenario.replace(vehicle_types=[van, box]))
    assert "limit on pallets" not in words(app) and "limited apart" in words(app)
    for date in (DATES[2], DATES[0], DATES[4]):
        app.selectbox("day").select(date).run()
        assert (work(app).scenario.date, work(app).scenario.vehicle_types) == (date, (van, box))
    click(app, "accept-caution-0")
    assert not any(cautions_of(day.scenario) for day in days.period_of(work(app)).days)


def test_an_edited_row_keeps_the_rules_that_were_not_touched():
    day = scenario_of(WEEK, date=DATES[0])
    day = day.replace(customers=[c.replace(ready=333.3, note="Ring") for c in day.customers])
    draft = Draft.of_list(day)
    edited = draft.with_cells(draft.tables[0], {2: {"Delivery (kg)": "77"}}).reading.scenario
    assert edited.customers == (day.customers[0].replace(demand_kg=77), *day.customers[1:])
    again = scenario_of(as_text(customer_grid(day).rows, "\t")).customers[0]
    assert (again.demand_units, again.closed) == (day.customers[0].demand_units, ((720, 780),))
