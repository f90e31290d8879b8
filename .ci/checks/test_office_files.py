"""Every deck and workbook for the sample wholesaler, against the Office Open XML schemas."""

import io
import subprocess
import sys

import pptx
import pytest
from openxml_audit import OpenXmlValidator

from coldroute.inputs.samples import load_sample
from coldroute.storage.files import to_json


@pytest.fixture(scope="module")
def coldroute(tmp_path_factory):
    """Runs the command in a folder that has a result, a sweep, a fleet case and a template."""
    folder = tmp_path_factory.mktemp("office")

    def run(words):
        subprocess.run([sys.executable, "-m", "coldroute", *words.split()], cwd=folder, check=True)
        return folder / words.split()[-1]

    (folder / "day.json").write_bytes(to_json(load_sample("wholesaler")))
    pptx.Presentation().save(folder / "own.pptx")
    run("solve day.json --generations 2 --out result.json")
    grid = "--vary ev-share=0.25,1 --vary diesel-price=1.5,2"
    run(f"sweep day.json {grid} --generations 1 --out sweep")
    run("invest day.json --generations 2 --out case")
    return run


@pytest.mark.parametrize(
    "words",
    [
        "result.json --out plan.pptx",
        "result.json --template own.pptx --out own-look.pptx",
        "result.json --study sweep --out with-sweep.pptx",
        "result.json --study case --out with-case.pptx",
        "result.json --study sweep --out plan.xlsx",
        "result.json --customer Daybreak --out statement.pptx",
        "result.json --customer Daybreak --out statement.xlsx",
        "case --out case.xlsx",
    ],
)
def test_the_file_is_valid_and_a_deck_argues_in_ten_slides(coldroute, words):
    file = coldroute(f"report {words}")
    assert [str(error) for error in OpenXmlValidator().validate(file).errors] == []
    if file.suffix == ".pptx" and "--customer" not in words:
        slides = pptx.Presentation(io.BytesIO(file.read_bytes())).slides
        assert [slide.shapes.title.text for slide in slides].index("Appendix") <= 10
