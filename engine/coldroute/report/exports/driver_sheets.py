"""Drivers' sheets: one small HTML file, which prints a page a trip and reads on a phone."""

import io
import zipfile
from collections.abc import Sequence

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.cautions import cautions_of
from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.report.document.story import file_name
from coldroute.report.document.templating import templates
from coldroute.report.exports.driver_days import DriverDay, driver_days

SUFFIXES = (".html", ".zip")


def driver_sheets(
    scenario: Scenario,
    detail: PlanDetail,
    suffix: str = ".html",
    *,
    truck: int | None = None,
    own_names: Sequence[str] = (),
    notice: str = "",
) -> bytes:
    """Every truck's sheets or one's, in one file. A ``.zip`` has a file for each, to send out."""
    if suffix not in SUFFIXES:
        raise InputError("End the name of drivers' sheets in .html, or in .zip for a file each.")
    if not detail.routes:
        raise InputError("This plan sends out no truck, so it has no drivers' sheets.")
    days = dict(enumerate(driver_days(scenario, detail, own_names)))
    days = days if truck is None else {truck: days[truck]}
    if suffix == ".html":
        return _page(scenario, list(days.values()), notice)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for index, day in days.items():
            name = file_name(f"{index + 1:02d}", day.truck, scenario.date, suffix=".html")
            archive.writestr(name, _page(scenario, [day], notice))
    return file.getvalue()


def _page(scenario: Scenario, days: list[DriverDay], notice: str) -> bytes:
    basis = "Times are planned, without traffic"
    basis += ", on estimated distances." if scenario.travel.estimated else "."
    # The cautions themselves are the planner's, and may name other trucks' customers.
    doubt = "The planner has points to check in these orders." if cautions_of(scenario) else ""
    title = days[0].truck if len(days) == 1 else "Drivers' sheets"
    page = templates().get_template("driver.html")
    return page.render(title=title, days=days, notice=notice, basis=f"{basis} {doubt}").encode()
