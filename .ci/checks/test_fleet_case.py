"""Fleet cases judged by the reference checker, and their workbook recalculated by LibreOffice."""

import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import coldroute
from coldroute.report.fleet_case.export import export_case, subject_of
from coldroute.studies.fleet_case.judging.appraisal import Appraisal
from coldroute.studies.fleet_case.setup.terms import with_figures

SHARED = Path(__file__).resolve().parents[3] / "shared"
COMMAND = (sys.executable, "-c", "from coldroute.cli.main import main; main()")


def run(*words):
    ended = subprocess.run(words, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr


@pytest.fixture(scope="module", params=["small-week", "wholesale-week"])
def searched(request, tmp_path_factory):
    period, out = SHARED / "periods" / f"{request.param}.json", tmp_path_factory.mktemp("case")
    run(*COMMAND, "invest", period, "--generations", "4", "--out", out)
    return period, out / "case.json"


def test_each_periods_case_passes_the_checker(searched):
    period, path = searched
    run(sys.executable, SHARED / "tools/check_case.py", path, "--period", period)
    case = coldroute.load_case(path)
    assert not any(day.plan.unserved for option in case.options for day in option.days)


def recalculated(workbook, typed, folder):
    """The Summary's figures, with every stored result dropped and some prices typed over."""
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(folder / "a.xlsx", "w") as new,
    ):
        for name in old.namelist():
            content = re.sub(rb"</f><v>[^<]*</v>", b"</f>", old.read(name))
            for before, after in typed.items() if name.endswith("sheet2.xml") else ():
                assert b"<v>%.16G</v>" % before in content
                content = content.replace(b"<v>%.16G</v>" % before, b"<v>%g</v>" % after)
            new.writestr(name, content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    run(
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "ods",
        "--outdir",
        folder,
        folder / "a.xlsx",
    )
    book = CalamineWorkbook.from_path(folder / "a.ods")
    rows = book.get_sheet_by_name("Summary", load_merged_cells=False).to_python()
    return {row[0]: row[1] for row in rows}


def test_the_workbooks_formulas_give_the_engines_money_at_other_prices(searched, tmp_path):
    subject = subject_of(coldroute.load_case(searched[1]), "green-first")
    figures = {"discount_rate": 0.04, "energy.diesel.price": 2.6, "energy.electric.price": 0.15}
    period = with_figures(subject.period, figures)
    typed = {0.07: 0.04, 1.8: 2.6, 0.2: 0.15}
    cells = recalculated(export_case(subject, ".xlsx"), typed, tmp_path)

    found = Appraisal(subject.case.model_copy(update={"period": period}), subject.option)
    assert cells["Today's fleet, cost a year"] == pytest.approx(found.today.yearly_cost)
    assert cells["This fleet, cost a year"] == pytest.approx(found.chosen.yearly_cost)
    assert cells["Money up front"] == pytest.approx(found.up_front)
    assert cells["Payback (years)"] == pytest.approx(found.payback_years)
    assert cells["Net present value"] == pytest.approx(found.net_present_value)
    assert cells["Check: the yearly saving, discounted"] == pytest.approx(found.net_present_value)
