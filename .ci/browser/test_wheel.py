"""The wheel, with only the dependencies that it declares, does the job far from the checkout."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import harness

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"


def run(*words, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    ended = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The programs of a fresh environment that holds the wheel."""
    folder = tmp_path_factory.mktemp("wheel")
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / "bin"
    run(programs / "pip", "wheel", "--no-deps", ROOT, cwd=folder)
    run(programs / "pip", "install", "--no-compile", *folder.glob("coldroute-*.whl"), cwd=folder)
    return programs


def test_the_command_solves_and_reports(installed, tmp_path):
    code = "from coldroute.inputs.samples import FOLDER; print(FOLDER)"
    assert installed.parent in Path(run(installed / "python", "-c", code, cwd=tmp_path)).parents
    command, case = installed / "coldroute", SHARED / "cases" / "town-25.json"
    run(command, "solve", case, "--generations", "3", "--out", "result.json", cwd=tmp_path)
    checker = SHARED / "tools" / "check_result.py"
    run(sys.executable, checker, "result.json", "--scenario", case, "--all-served", cwd=tmp_path)
    for name in ("report.html", "deck.pptx", "book.xlsx"):
        run(command, "report", "result.json", "--out", name, cwd=tmp_path)
        assert (tmp_path / name).stat().st_size > 5000


def test_the_dashboard_opens_at_a_deep_link_solves_and_shows_every_page(installed, tab, tmp_path):
    options = {"command": [installed / "coldroute"], "COLDROUTE_TILES": "off", "PYTHONPATH": ""}
    with harness.serve(tmp_path, **options) as tab.url:
        tab.open("details")
        expect(tab.page.get_by_text("No plans yet")).to_be_visible()
        assert tab.go_to("Plan").find_plans().drawn_routes()
        theme_colour = tab.page.locator(".stApp").evaluate("(app) => getComputedStyle(app).color")
        assert theme_colour == "rgb(20, 40, 58)"
        job = tab.page.url.partition("?")[2]
        for page in sorted((ROOT / "pages").glob("*_page.py")):
            name = page.stem.removesuffix("_page")
            tab.open(f"{'' if name == 'plan' else name}?{job}")
            for sign in ("a fault of its own", "Page not found", "No plans yet"):
                assert not tab.page.get_by_text(sign).count(), (name, sign)
        assert not tab.outside and not tab.errors
    assert "Traceback" not in (tmp_path / "server.log").read_text()
